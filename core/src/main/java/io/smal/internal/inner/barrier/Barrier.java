package io.smal.internal.inner.barrier;

import io.smal.internal.atom.Simplex;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.Cost;
import io.smal.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Primal-dual Newton steps on a barrier smoothing, with Mehrotra's predictor and corrector. Every
 * step lowers eta, and moves the point, the duals and the multipliers together.
 */
public final class Barrier implements AutoCloseable {
  /** The share of the way to a cone's edge that a step may go. */
  private static final double TO_EDGE = 0.99;

  /** A step's linear system may leave this share of the gap as its residual. */
  private static final double ACCURACY = 1e-5;

  /**
   * The products stay above this share of the residuals: near the cones' edges, steps are short.
   */
  private static final double LEAD = 1e-4;

  /** Sums of many products leave about this share of them as rounding error. */
  private static final double ROWS_MET = 1e-13;

  /** The second-order term of a predictor that is cut shorter than this is scaled down with it. */
  private static final double SHORT_PREDICTION = 0.3;

  /** Rough nanoseconds of a step for each row, and for each entry of a matrix. */
  private static final double ROW_COST = 100;

  private static final double PASSES = 5;

  /** A centrality corrector repeats this share of that work, and one solve with the factor. */
  private static final double REPEATED_SHARE = 0.4;

  /** It saves about this share of the steps. */
  private static final double CORRECTOR_WORTH = 0.2;

  private static final int MOST_CORRECTORS = 3;

  /** A programme has so many whatever they cost, since its steps can jam without them. */
  private static final int LEAST_CORRECTORS = 2;

  private final Lifting lifting;
  private final List<Block> blocks;
  private final Limits limits;
  private final List<Equations> equations;
  private final Factor factor;
  private final SaddleSystem system;
  private final Direction direction;
  private final int pairs;
  private final boolean curved;
  private final Damping damping;
  private final double[] x;
  private final double[] descent;
  private double[] sizes = {};
  private double energy;
  private boolean programme;
  private @Nullable Kinks kinks;
  private double products;
  private double error;

  /** The share of the start's violation of linear rows that is left. */
  private double infeasibility;

  /** Returns the method with the cheaper of its factors, unless both are too costly. */
  public static Optional<Barrier> open(BarrierProblem problem, Engine engine) {
    Lifting lifting = new Lifting(problem, engine);
    Limits limits = Limits.of(lifting);
    List<Equations> equations = new ArrayList<>(lifting.blocks);
    equations.add(limits);
    Optional<Factor> chosen = Factors.cheapest(lifting, equations, engine);
    if (chosen.isEmpty()) {
      lifting.close();
    }
    return chosen.map(factor -> new Barrier(lifting, limits, equations, factor));
  }

  private Barrier(Lifting lifting, Limits limits, List<Equations> equations, Factor factor) {
    this.lifting = lifting;
    this.limits = limits;
    this.factor = factor;
    this.equations = equations;
    blocks = lifting.blocks;
    x = new double[lifting.sizes.length];
    descent = new double[x.length];
    system = new SaddleSystem(lifting, equations, factor, lifting.engine);
    pairs = limits.pairs() + blocks.stream().mapToInt(Block::pairs).sum();
    damping = new Damping(lifting);
    curved =
        !lifting.problem.forms().isEmpty()
            || !lifting.evaluated.isEmpty()
            || blocks.stream().anyMatch(block -> !(block instanceof IntervalBlock));
    direction = new Direction(blocks, limits, system, descent, curved);
  }

  /** Returns rough nanoseconds for one step. */
  public double stepCost() {
    double cost = factor.cost();
    for (Equations rows : equations) {
      cost += ROW_COST * rows.map.rows();
      cost += PASSES * Cost.inMemory(rows.map.rows(), x.length, rows.map.entries()).pass();
    }
    return cost;
  }

  private int correctors() {
    double cost = REPEATED_SHARE * (stepCost() - factor.cost()) + factor.solveCost();
    int affordable = (int) Math.min(MOST_CORRECTORS, CORRECTOR_WORTH * stepCost() / cost);
    return Math.max(programme ? LEAST_CORRECTORS : 0, affordable);
  }

  /**
   * Starts from a guess.
   *
   * @param byMeans whether a programme is scaled by the geometric means of its entries. That suits
   *     most, but lets the sizes drift apart along a chain of rows, as in control.
   */
  public void start(Guess guess, boolean byMeans) {
    System.arraycopy(guess.point(), 0, x, 0, guess.point().length);
    lifting.evaluated.forEach(EvaluatedTerm::start);
    if (guess.doubt() == 1) {
      lifting.meetEqualities(x);
    }
    blocks.forEach(block -> block.moveTo(x));
    lifting.placeThresholds(x);
    Start start = new Start(lifting, x, byMeans);
    programme = start.isProgramme;
    start.place(limits, guess, pairs);
    sizes = start.sizes;
    energy = start.energy;
    infeasibility = start.hasLongRows() ? 1 : 0;
    linearise();
    if (guess.doubt() < 1 && limits.pairs() > 0) {
      limits.takeUpRoom();
      linearise();
    }
    kinks = new Kinks(softness(), products);
  }

  private void linearise() {
    double[] constants = lifting.problem.constants();
    System.arraycopy(constants, 0, limits.levels, 0, constants.length);
    Arrays.setAll(
        system.diagonal,
        j -> j < lifting.moving ? damping.term() * energy / (sizes[j] * sizes[j]) : 0);
    Arrays.fill(descent, 0);
    products = limits.productsAfter(0, 0);
    double misfit = 0;
    for (Block block : blocks) {
      block.moveTo(x);
      block.linearise(limits.mu[block.function], system.diagonal);
      block.map.addTransposed(block.y, descent);
      limits.levels[block.function] += block.level;
      products += block.products;
      misfit += block.misfit;
    }
    for (Expansion expansion : lifting.expansions) {
      expansion.mu = limits.mu[expansion.function];
      limits.levels[expansion.function] += expansion.moveTo(x);
      expansion.addGradient(expansion.mu, descent);
    }
    limits.linearise();
    for (int j = 0; j < x.length; j++) {
      descent[j] = j < lifting.moving ? -descent[j] : 0;
      sizes[j] = Math.abs(x[j]) > sizes[j] ? Math.abs(x[j]) : sizes[j];
    }
    error = products + misfit + limits.misfit() + Vectors.dotOfSizes(descent, x, x.length);
  }

  /** Takes a step or prepares a better one, and returns whether it could do either. */
  public boolean step() {
    if (!system.factor(sizes, energy)) {
      return false;
    }
    double target = 0;
    double correction = 0;
    if (pairs > 0) {
      direction.aim(0, 0, Double.POSITIVE_INFINITY);
      double share = direction.productsAtEdge() / products;
      double shorter = Math.min(direction.length(true, 1), direction.length(false, 1));
      correction = Math.min(1, shorter / SHORT_PREDICTION);
      double least = Math.max(damping.surprise(), LEAD * (error - products));
      target = Math.min(products, Math.max(products * share * share * share, least)) / pairs;
    }
    double accuracy = ACCURACY * Math.min(1, (pairs > 0 ? products : error) / energy);
    if (!direction.aim(target, correction, accuracy)) {
      return true;
    }
    direction.centre(correctors(), target, accuracy);
    double[] dx = direction.dx;
    double primal = direction.length(true, TO_EDGE);
    double dual = direction.length(false, TO_EDGE);
    if (curved && primal > 0) {
      primal = dual = damping.shorten(dx, primal, products, energy);
      if (primal == 0) {
        linearise();
        return true;
      }
    }
    if (!(primal > 0 && dual > 0 && Double.isFinite(Vectors.length(dx)))) {
      return false;
    }
    for (int j = 0; j < lifting.moving; j++) {
      x[j] += primal * dx[j];
    }
    for (Block block : blocks) {
      block.advance(primal, dual);
    }
    limits.advance(primal, dual);
    infeasibility *= 1 - primal;
    linearise();
    Objects.requireNonNull(kinks).note(this::softness, products);
    return true;
  }

  /** Returns whether losses with kinks are smoothed, and that is now the largest error. */
  public boolean isLimitedBySmoothing() {
    return damping.isLimitedBySmoothing(products + limits.misfit());
  }

  private double[][] softness() {
    double[][] softness = new double[lifting.blockOf.length + 1][];
    Arrays.setAll(softness, this::softness);
    return softness;
  }

  private double[] softness(int term) {
    if (term == lifting.blockOf.length) {
      return limits.softness();
    }
    Block block = lifting.blockOf[term];
    return block == null ? new double[0] : block.softness();
  }

  /** Returns whether the only kinks are those of linear constraints. */
  public boolean isProgramme() {
    return programme;
  }

  /** Returns whether the products have fallen as far as the residuals let them. */
  public boolean waitsForResiduals() {
    return products <= 2 * LEAD * error;
  }

  public double[] point() {
    return Arrays.copyOf(x, lifting.problem.variables());
  }

  public double objective() {
    return limits.levels[0];
  }

  /** Returns about how far the objective is from the optimum: the products and the residuals. */
  public double error() {
    return error;
  }

  /** Returns the share of the start's violation of linear rows that is left, beyond rounding. */
  public double infeasibility() {
    return hasMetRows() ? 0 : infeasibility;
  }

  /**
   * Returns whether the steps have brought the constraints' rows within rounding of holding. Until
   * then a thin feasible set may lie far from a point that is very nearly feasible.
   */
  public boolean hasMetRows() {
    return infeasibility <= ROWS_MET;
  }

  /** Returns each function's multiplier, which is zero where a limit is seen not to bind. */
  public double[] multipliers() {
    boolean[] binds = firmer(lifting.blockOf.length);
    double[] multipliers = limits.mu.clone();
    Arrays.setAll(
        multipliers,
        k ->
            binds[k] || multipliers[k] * Math.abs(limits.levels[k]) > products
                ? multipliers[k]
                : 0);
    return multipliers;
  }

  /** Returns u for one of the problem's terms. It is strictly inside its set. */
  public double[] dual(int term) {
    return lifting.dual(term, limits.mu[lifting.problem.rows().get(term).function()]);
  }

  /** Returns which rows of a term with kinks seem to be at one at the optimum. */
  public boolean[] atKink(int term) {
    return lifting.problem.rows().get(term).atom() instanceof Simplex
        ? new boolean[lifting.problem.rows().get(term).map().rows()]
        : firmer(term);
  }

  private boolean[] firmer(int array) {
    return Objects.requireNonNull(kinks).firmer(array, softness(array));
  }

  @Override
  public void close() {
    lifting.close();
  }
}
