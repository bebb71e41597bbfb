package io.smal.internal.inner.barrier;

import io.smal.internal.atom.Balls;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Simplex;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.Submatrix;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem as blocks and expansions, in the given variables and some auxiliary ones. CVaR and the
 * maximum become {@code t + sum cap max(0, z - t)}, with a new variable t.
 */
final class Lifting implements AutoCloseable {
  /** A sparse matrix with fewer entries is quicker in plain loops than on a backend. */
  private static final int FEWEST_ENTRIES_ON_BACKEND = 100_000;

  /** A cap of one never binds. A larger one leaves the set of duals an interior. */
  private static final double IDLE_CAP = 2;

  final BarrierProblem problem;
  final Engine engine;
  final List<Block> blocks = new ArrayList<>();
  final List<Expansion> expansions = new ArrayList<>();

  /** Those of the expansions that are not polynomials. */
  final List<EvaluatedTerm> evaluated = new ArrayList<>();

  /** The variables of the point. Those after them belong to a step alone. */
  final int moving;

  /** A size for every variable. */
  final double[] sizes;

  /** The block of each of the problem's terms, or null for a linear one. */
  final @Nullable Block[] blockOf;

  private final List<Products> loaded = new ArrayList<>();
  private int nextThreshold;
  private int nextGroup;

  Lifting(BarrierProblem problem, Engine engine) {
    this.problem = problem;
    this.engine = engine;
    nextThreshold = problem.variables();
    int thresholds = 0;
    int groups = 0;
    for (BarrierProblem.Rows rows : problem.rows()) {
      thresholds += rows.atom() instanceof Simplex ? 1 : 0;
      groups += rows.atom() instanceof Balls balls ? balls.groups() : 0;
    }
    moving = nextGroup = nextThreshold + thresholds;
    sizes = Arrays.copyOf(problem.sizes(), moving + groups);
    blockOf = new Block[problem.rows().size()];
    for (int t = 0; t < blockOf.length; t++) {
      Block block = lift(problem.rows().get(t));
      blockOf[t] = block;
      if (block != null) {
        blocks.add(block);
      }
    }
    problem.losses().forEach(loss -> evaluated.add(new EvaluatedTerm(loss.term(), loss.band())));
    expansions.addAll(evaluated);
    for (BarrierProblem.Form form : problem.forms()) {
      double[] slope = times(form.weight(), form.slope());
      Matrix q = form.curvature();
      expansions.add(
          new Polynomial(
              form.function(),
              0,
              Maps.range(slope.length),
              slope,
              form.weight(),
              q,
              load(q, null, null)));
    }
  }

  private @Nullable Block lift(BarrierProblem.Rows rows) {
    int function = rows.function();
    double[] offsets = rows.map().offsets();
    double[] weights = times(rows.weight(), rows.weights());
    if (offsets.length == 0) {
      return null;
    }
    if (rows.atom() instanceof Simplex simplex) {
      return liftSimplex(rows, simplex);
    }
    RowMap map = open(rows.map(), rows.onBackend(), rows.columns());
    if (rows.atom() instanceof Balls balls) {
      int first = nextGroup;
      nextGroup += balls.groups();
      Arrays.fill(sizes, first, nextGroup, rowSize(map));
      GroupedRows grouped = new GroupedRows(map, balls.starts(), first);
      return new BallBlock(function, balls.starts(), grouped, first, offsets, weights);
    }
    if (!(rows.atom() instanceof Interval interval)) {
      return new SmoothBlock(function, rows.atom(), map, offsets, weights);
    }
    if (!interval.smooth()) {
      return new IntervalBlock(function, interval, map, offsets, weights);
    }
    double[] y = times(interval.upper(), weights);
    int[] support = map.support();
    double[] slope = new double[support.length == 0 ? 0 : support[support.length - 1] + 1];
    map.addTransposed(y, slope);
    expansions.add(
        new Polynomial(
            function, Vectors.dot(y, offsets, y.length), support, Maps.pick(slope, support)));
    return null;
  }

  /** Rows that count by size are taken twice, once with each sign. */
  private Block liftSimplex(BarrierProblem.Rows rows, Simplex simplex) {
    int count = rows.map().rows();
    AffineMap map = rows.map();
    if (simplex.absolute()) {
      map = Maps.selectRows(map, IntStream.range(0, 2 * count).map(i -> i % count).toArray());
      for (int i = count; i < 2 * count; i++) {
        map.signs()[i] *= -1;
        map.offsets()[i] *= -1;
      }
    }
    RowMap base = open(map, simplex.absolute() ? null : rows.onBackend(), rows.columns());
    int threshold = nextThreshold++;
    sizes[threshold] = rowSize(base);
    GroupedRows grouped = new GroupedRows(base, new int[] {0, map.rows()}, threshold);
    Arrays.fill(grouped.coupling, -1);
    double[] weights = new double[map.rows()];
    double[] caps = simplex.caps();
    Arrays.setAll(weights, i -> rows.weight() * (caps[i % count] < 1 ? caps[i % count] : IDLE_CAP));
    expansions.add(
        new Polynomial(rows.function(), 0, new int[] {threshold}, new double[] {rows.weight()}));
    // These duals sum to one, as the threshold needs.
    double even = Math.min(0.5, rows.weight() / Vectors.sum(weights));
    return new IntervalBlock(
        rows.function(), Interval.HINGE, grouped, map.offsets(), weights, even);
  }

  /**
   * Takes the shortest move, in sizes, onto each equality that is a term of its own, such as a
   * portfolio's budget. Off it, a loss may have every row at its kink. A programme has no such
   * loss.
   */
  void meetEqualities(double[] x) {
    if (evaluated.isEmpty() && moving == problem.variables()) {
      return;
    }
    for (Block block : blocks) {
      if (block.isRigid() && block.z.length == 1) {
        double[] row = new double[x.length];
        block.map.addTransposed(new double[] {1}, row);
        double[] move = new double[x.length];
        Arrays.setAll(move, j -> row[j] * sizes[j] * sizes[j]);
        double reach = Vectors.dot(row, move, x.length);
        block.moveTo(x);
        for (int j = 0; reach > 0 && j < x.length; j++) {
          x[j] -= block.z[0] / reach * move[j];
        }
      }
    }
  }

  /**
   * Moves each threshold t from zero to its best value. The blocks must be at x, and stay there.
   */
  void placeThresholds(double[] x) {
    for (int t = 0, threshold = problem.variables(); t < blockOf.length; t++) {
      Block block = blockOf[t];
      BarrierProblem.Rows rows = problem.rows().get(t);
      if (block != null && rows.atom() instanceof Simplex) {
        x[threshold++] = Simplex.boundary(block.z, times(1 / rows.weight(), block.weights), false);
        block.moveTo(x);
      }
    }
  }

  /** Returns about how far a move of one size in all takes a row. */
  private double rowSize(RowMap map) {
    double[] probe = new double[problem.variables()];
    Arrays.setAll(probe, j -> sizes[j] * Math.sin(j + 1.0));
    double[] z = new double[map.rows()];
    map.multiply(probe, z);
    double size = Vectors.length(z) / Math.sqrt((double) z.length * probe.length);
    return size > 0 ? size : 1;
  }

  private RowMap open(AffineMap map, @Nullable Products onBackend, int @Nullable [] columns) {
    boolean plain =
        map.matrix() instanceof SparseMatrix
            && map.intercept() < 0
            && (Maps.isSmall(map) || map.matrix().entries() < FEWEST_ENTRIES_ON_BACKEND);
    return plain
        ? SparseRows.of(map)
        : new DataRows(map, load(map.matrix(), onBackend, columns), engine);
  }

  /** A device gathers some columns from its own copy of them all. */
  private Products load(Matrix matrix, @Nullable Products whole, int @Nullable [] columns) {
    if (whole != null && columns == null) {
      return whole;
    }
    Products products =
        whole == null || columns == null
            ? engine.load(matrix)
            : engine.load(matrix, whole, Submatrix.of(Maps.range(matrix.rows()), columns));
    loaded.add(products);
    return products;
  }

  private static double[] times(double factor, double[] values) {
    double[] scaled = new double[values.length];
    Arrays.setAll(scaled, i -> factor * values[i]);
    return scaled;
  }

  /** Returns a term's dual as its atom has it, given its function's multiplier. */
  double[] dual(int term, double mu) {
    BarrierProblem.Rows rows = problem.rows().get(term);
    Block block = blockOf[term];
    double[] u = new double[rows.map().rows()];
    for (int i = 0; block != null && i < u.length; i++) {
      boolean doubled = block.y.length > u.length;
      u[i] =
          rows.atom() instanceof Simplex
              ? (block.y[i] - (doubled ? block.y[i + u.length] : 0)) / (mu * rows.weight())
              : block.y[i] / (mu * block.weights[i]);
    }
    return u;
  }

  /** Returns the y of a term's block, given its u: the inverse of {@link #dual}. */
  double[] weighted(int term, double mu, double[] u) {
    BarrierProblem.Rows rows = problem.rows().get(term);
    double[] weights = Objects.requireNonNull(blockOf[term]).weights;
    double[] y = new double[weights.length];
    for (int i = 0; i < y.length; i++) {
      y[i] =
          rows.atom() instanceof Simplex
              ? mu * rows.weight() * Math.max(0, i < u.length ? u[i] : -u[i - u.length])
              : mu * weights[i] * u[i];
    }
    return y;
  }

  @Override
  public void close() {
    loaded.forEach(Products::close);
  }
}
