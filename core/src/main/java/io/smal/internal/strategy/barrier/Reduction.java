package io.smal.internal.strategy.barrier;

import io.smal.internal.atom.Atom;
import io.smal.internal.backend.Products;
import io.smal.internal.evaluate.ActiveRows;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.inner.barrier.Barrier;
import io.smal.internal.inner.barrier.BarrierProblem;
import io.smal.internal.inner.barrier.Guess;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.LocalTerm;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Lagrangian's problem in some variables and rows, with the way back to all of them. */
final class Reduction implements AutoCloseable {
  /** Data with fewer nonzeros than this share is not centred, since that would fill it. */
  private static final double LEAST_CENTRED_DENSITY = 0.5;

  private static final Centring NO_CENTRING = new Centring(-1, new double[0]);

  /**
   * Where one of the reduced terms came from.
   *
   * @param rows the term's row behind each of its own, or null if it has them all
   */
  private record Source(Term term, @Nullable ActiveRows active, int @Nullable [] rows) {}

  final BarrierProblem problem;

  private final Lagrangian lagrangian;
  private final int[] variables;
  private final List<Source> sources = new ArrayList<>();
  private final List<BarrierProblem.Rows> rows = new ArrayList<>();
  private final List<BarrierProblem.Form> forms = new ArrayList<>();
  private final double[] constants;

  /** The evaluated terms in the moving variables, if some rest. */
  private final Map<Term, Term> restrictions = new HashMap<>();

  /** The centring that is undone. */
  private final Centring undone;

  /** The resting variables' values, with zeros for the rest. */
  private final double[] resting;

  /**
   * Reduces the problem around x.
   *
   * @param variables the increasing variables that may move
   * @param active the active rows of those terms that have some at rest
   * @param evaluated the terms that stay in their evaluators. With any, variables rest only at
   *     zero.
   * @param band how many rows of such a term are to curve
   */
  Reduction(
      Lagrangian lagrangian,
      double[] x,
      int[] variables,
      Map<Term, ActiveRows> active,
      List<Term> evaluated,
      int band) {
    this.lagrangian = lagrangian;
    this.variables = variables;
    resting = Maps.place(new double[variables.length], variables, x.clone());
    constants = new double[lagrangian.functions()];
    boolean[] limited = new boolean[constants.length];
    double[] multipliers = new double[constants.length];
    for (int k = 0; k < limited.length; k++) {
      limited[k] = lagrangian.hasLimit(k);
      constants[k] = -lagrangian.limit(k);
      multipliers[k] =
          limited[k] ? lagrangian.scales.objective() / lagrangian.scales.functions()[k] : 1;
    }
    for (Term term : lagrangian.terms) {
      ActiveRows some = active.get(term);
      ExplicitRows all = term.evaluator.explicitRows();
      if (evaluated.contains(term)) {
        continue;
      }
      if (some != null) {
        LocalTerm local = some.term();
        add(term, some, local.atom(), local.map(), local.weights(), null);
      } else if (all != null) {
        add(term, null, term.atom(), all.map(), all.smoother().weights, all.onBackend());
      } else {
        addForm(term, Objects.requireNonNull(term.evaluator.hessian()));
      }
    }
    List<BarrierProblem.Loss> losses = new ArrayList<>();
    for (Term term : evaluated) {
      if (variables.length < x.length) {
        restrictions.put(term, term.restrict(term.evaluator.restrict(variables)));
      }
      losses.add(new BarrierProblem.Loss(restrictions.getOrDefault(term, term), band));
    }
    undone = losses.isEmpty() ? uncentre() : NO_CENTRING;
    double[] sizes = Arrays.stream(variables).mapToDouble(lagrangian.scales::size).toArray();
    problem =
        new BarrierProblem(
            rows,
            forms,
            losses,
            constants,
            limited,
            multipliers,
            sizes,
            lagrangian.scales.objective());
  }

  private void add(
      Term term,
      @Nullable ActiveRows active,
      Atom atom,
      AffineMap map,
      double[] weights,
      @Nullable Products onBackend) {
    int[] live = null;
    int[] columns = null;
    if (Maps.below(variables, map.variables()).length < map.variables()) {
      columns = Maps.below(variables, map.matrix().columns());
      map = narrowed(map, columns);
      if (map.matrix() instanceof SparseMatrix sparse
          && !term.isData()
          && (atom.smooth() || term.hasSingleKinks())) {
        IntPredicate reads = i -> sparse.end(i) > sparse.start(i);
        int[] idle = IntStream.range(0, map.rows()).filter(reads.negate()).toArray();
        constants[term.function] +=
            term.weight * atom.value(Maps.pick(map.offsets(), idle), Maps.pick(weights, idle));
        live = IntStream.range(0, map.rows()).filter(reads).toArray();
        map = Maps.selectRows(map, live);
        weights = Maps.pick(weights, live);
        onBackend = null;
      }
    }
    sources.add(new Source(term, active, live));
    rows.add(
        new BarrierProblem.Rows(
            term.function, term.weight, atom, map, weights, onBackend, columns));
  }

  /** Returns a map in the moving variables, with the resting ones in its offsets. */
  private AffineMap narrowed(AffineMap map, int[] columns) {
    int[] held = Vectors.support(resting, map.matrix().columns());
    double[] offsets = map.offsets().clone();
    for (int i = 0; held.length > 0 && i < offsets.length; i++) {
      offsets[i] += Maps.row(map, i).dot(resting) - Maps.centring(map, i, resting);
    }
    return new AffineMap(
        map.matrix().selectColumns(columns),
        Maps.pick(map.scales(), columns),
        Maps.pick(map.shift(), columns),
        map.intercept() < 0 ? -1 : Arrays.binarySearch(variables, map.intercept()),
        map.signs(),
        offsets);
  }

  private void addForm(Term term, Matrix hessian) {
    int[] read = Maps.below(variables, hessian.columns());
    double[] slope = Maps.pick(term.evaluator.gradient(resting), read);
    constants[term.function] += term.weight * term.evaluator.values().exact;
    if (read.length > 0) {
      Matrix part =
          read.length == hessian.columns() ? hessian : hessian.selectRows(read).selectColumns(read);
      forms.add(new BarrierProblem.Form(term.function, term.weight, part, slope));
    }
  }

  /** Takes the shift off every map if all that have one are sparse, and returns what it was. */
  private Centring uncentre() {
    List<AffineMap> centred =
        rows.stream().map(BarrierProblem.Rows::map).filter(map -> map.intercept() >= 0).toList();
    if (centred.isEmpty() || !centred.stream().allMatch(map -> isSparse(map, centred.get(0)))) {
      return NO_CENTRING;
    }
    rows.replaceAll(term -> term.map().intercept() < 0 ? term : term.withoutShift());
    return new Centring(centred.get(0).intercept(), means(centred.get(0)));
  }

  private static boolean isSparse(AffineMap map, AffineMap first) {
    Matrix matrix = map.matrix();
    return matrix.entries() < LEAST_CENTRED_DENSITY * matrix.rows() * matrix.columns()
        && map.intercept() == first.intercept()
        && Arrays.equals(means(map), means(first));
  }

  private static double[] means(AffineMap map) {
    double[] means = new double[map.shift().length];
    Arrays.setAll(means, j -> map.shift()[j] * map.scales()[j]);
    return means;
  }

  /** Returns a point, and the Lagrangian's current duals, in the reduced problem. */
  Guess narrow(double[] x, double doubt) {
    List<double[]> duals = sources.stream().map(Reduction::duals).toList();
    return new Guess(undone.outward(Maps.pick(x, variables)), duals, lagrangian.mus(), doubt);
  }

  private static double[] duals(Source source) {
    if (source.active != null) {
      return source.active.duals();
    }
    double[] u = Objects.requireNonNull(source.term.evaluator.explicitRows()).duals();
    return source.rows == null ? u : Maps.pick(u, source.rows);
  }

  /** Writes the method's point to x, and freezes the Lagrangian at its duals and multipliers. */
  void widen(Barrier method, double[] x) {
    Maps.place(undone.inward(method.point()), variables, x);
    restrictions.forEach((term, restriction) -> term.adopt(restriction, x));
    double[] multipliers = method.multipliers();
    for (int k = 1; k < multipliers.length; k++) {
      if (lagrangian.hasLimit(k)) {
        lagrangian.fixMultiplier(k, multipliers[k]);
      }
    }
    for (int t = 0; t < sources.size(); t++) {
      Source source = sources.get(t);
      Term term = source.term;
      if (!term.atom().centred()) {
        continue;
      }
      double[] u = method.dual(t);
      if (source.active != null) {
        source.active.resume(u);
      } else {
        int count = (int) term.evaluator.count();
        term.evaluator.resume(
            source.rows == null ? u : Maps.place(u, source.rows, new double[count]));
      }
      term.freeze(term.isData() ? null : atKink(source, method.atKink(t)));
    }
  }

  /** A row that was left out has a variable that is already exactly at rest. */
  private static boolean[] atKink(Source source, boolean[] reduced) {
    if (source.rows == null) {
      return reduced;
    }
    boolean[] all = new boolean[(int) source.term.evaluator.count()];
    for (int k = 0; k < reduced.length; k++) {
      all[source.rows[k]] = reduced[k];
    }
    return all;
  }

  @Override
  public void close() {
    restrictions.values().forEach(term -> term.evaluator.close());
  }
}
