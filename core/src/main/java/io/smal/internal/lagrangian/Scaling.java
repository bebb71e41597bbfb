package io.smal.internal.lagrangian;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoother;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.evaluate.Moments;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds a problem's {@link Scales}, and each term's unit of eta, from the columns' moments. */
public final class Scaling {
  /** The least divisor of a gap, as a share of the objective at the start. */
  public static final double FLOOR = 1e-6;

  /** The same where that is zero, as a share of the objective one size away. */
  private static final double FLOOR_OF_ZERO_START = 1e-8;

  /** A function's size is at least these shares of its value at zero, and of its change. */
  private static final double SHARE_OF_VALUE = 0.1;

  private static final double SHARE_OF_CHANGE = 0.01;

  private Scaling() {}

  /**
   * Returns the scales.
   *
   * @param reached a point that the scales must be large enough for, or zero
   */
  public static Scales of(
      List<Term> terms, List<Statement.Function> functions, Centring centring, double[] reached) {
    double[] precisions = VariableSizes.precisions(terms, functions, centring, reached);
    return of(terms, functions, centring, reached, precisions);
  }

  /** Returns the scales after {@link VariableSizes#tie}, if that changes any size. */
  public static Optional<Scales> tied(
      List<Term> terms, List<Statement.Function> functions, Centring centring, int variables) {
    double[] zero = new double[variables];
    double[] apart = VariableSizes.precisions(terms, functions, centring, zero);
    double[] tied = apart.clone();
    VariableSizes.tie(terms, functions, centring, tied);
    return Arrays.equals(apart, tied)
        ? Optional.empty()
        : Optional.of(of(terms, functions, centring, zero, tied));
  }

  private static Scales of(
      List<Term> terms,
      List<Statement.Function> functions,
      Centring centring,
      double[] reached,
      double[] precisions) {
    int variables = reached.length;
    double[] probe = VariableSizes.probe(precisions);
    double[] origin = origin(terms, centring, variables);
    double outlying = 0;
    for (Term term : terms) {
      outlying += term.function == 0 ? term.weight * term.evaluator.outlying(origin) : 0;
    }
    double start = objectiveSize(terms, origin) - outlying;
    start = start > 0 ? start : objectiveSize(terms, new double[variables]);
    double most = largestStart(terms);
    double objective = start > 0 ? Math.min(start, most) : objectiveSize(terms, probe);
    if (Vectors.support(reached, variables).length > 0) {
      objective = Math.max(objective, objectiveSize(terms, reached) - outlying);
    }
    objective = objective > 0 ? objective : 1;
    double[] metric = metric(terms, centring, precisions, objective);
    for (Term term : terms) {
      term.etaUnit = term.atom().smooth() ? 1 : term.weight * spread(term, centring, metric);
    }
    double[] sizes = new double[functions.size()];
    double[] limits = new double[functions.size()];
    List<List<Term>> sums = Term.byFunction(terms, functions.size());
    double[] zero = new double[variables];
    for (int k = 1; k < functions.size(); k++) {
      sizes[k] =
          functions.get(k).hasLimit()
              ? constraintSize(sums.get(k), functions.get(k).limit(), zero, probe)
              : 1;
      limits[k] = functions.get(k).limit() == 0 ? sizes[k] : Math.abs(functions.get(k).limit());
    }
    requireRepresentable(objective, metric);
    double floor = Math.min(objective, most) * (start > 0 ? FLOOR : FLOOR_OF_ZERO_START);
    return new Scales(objective, floor, outlying, sizes, limits, metric, origin);
  }

  /** Returns the most that the starting objective counts for: see {@link Atom#largestStart}. */
  private static double largestStart(List<Term> terms) {
    double least = Double.POSITIVE_INFINITY;
    for (Term term : terms) {
      double most = term.atom().largestStart();
      if (term.function == 0 && Double.isFinite(most)) {
        most *= term.weight * term.evaluator.moments().weight();
        least = most > 0 ? Math.min(least, most) : least;
      }
    }
    return least;
  }

  /**
   * Returns the floor of the gap's divisor, given an answer x. If the objective starts at zero, it
   * is found again with no variable's size above the largest entry of x.
   */
  public static double floorAt(List<Term> terms, Scales scales, double[] x) {
    double largest = Arrays.stream(x).map(Math::abs).max().orElse(0);
    if (largest == 0 || objectiveSize(terms, new double[x.length]) > 0) {
      return scales.floor();
    }
    double[] precisions = new double[x.length];
    Arrays.setAll(precisions, j -> Math.pow(Math.min(scales.size(j), largest), -2) / x.length);
    double size = objectiveSize(terms, VariableSizes.probe(precisions));
    return size > 0 ? Math.min(scales.floor(), FLOOR_OF_ZERO_START * size) : scales.floor();
  }

  private static void requireRepresentable(double objective, double[] metric) {
    for (int j = 0; j < metric.length; j++) {
      double squaredSize = objective / metric[j];
      if (!(squaredSize > Vectors.LEAST_SQUARE && squaredSize < 1 / Vectors.LEAST_SQUARE)) {
        throw new IllegalArgumentException(
            "the numbers around variable "
                + j
                + " are too large or too small to square in double precision: change their units");
      }
    }
  }

  /** Zero, but for an intercept, which starts at the objective's least-squares value. */
  private static double[] origin(List<Term> terms, Centring centring, int variables) {
    double[] origin = new double[variables];
    int readers = 0;
    Moments first = null;
    for (Term term : terms) {
      if (centring.intercept() >= 0 && term.evaluator.intercept() >= 0) {
        readers++;
        first = first == null ? term.evaluator.moments() : first;
      }
    }
    if (first != null && (readers == 1 || first.offsetVariance() > 0)) {
      origin[centring.intercept()] = 0 - first.offsetMean();
    }
    return origin;
  }

  /** Returns the sum of the sizes of the objective's terms. */
  public static double objectiveSize(List<Term> terms, double[] x) {
    double size = 0;
    for (Term term : terms) {
      size += term.function == 0 ? term.weight * Math.abs(term.evaluator.value(x)) : 0;
    }
    return size;
  }

  /** The limit itself, unless it is tiny beside what the variables or the offsets can do. */
  private static double constraintSize(
      List<Term> terms, double limit, double[] zero, double[] probe) {
    double atZero = 0;
    double change = 0;
    for (Term term : terms) {
      double value = term.weight * term.evaluator.value(zero);
      atZero += value;
      if (limit == 0 || !term.isData()) {
        change += Math.abs(term.weight * term.evaluator.value(probe) - value);
      }
    }
    double size = Math.max(Math.abs(limit), SHARE_OF_VALUE * Math.abs(atZero));
    size = Math.max(size, limit == 0 ? change : SHARE_OF_CHANGE * change);
    return size > 0 ? size : 1;
  }

  /** For least squares, with or without a ridge, this is the Hessian's diagonal. */
  private static double[] metric(
      List<Term> terms, Centring centring, double[] precisions, double objective) {
    double[] metric = new double[precisions.length];
    for (int j = 0; j < metric.length; j++) {
      metric[j] = 2 * objective * precisions[j];
    }
    for (Term term : terms) {
      if (term.function == 0
          && term.atom().quadraticNearZero()
          && VariableSizes.rowSize(term.evaluator) == 0) {
        double[] squares = centring.meanSquares(term.evaluator);
        for (int j = 0; j < squares.length; j++) {
          metric[j] += term.weight * term.evaluator.moments().weight() * squares[j];
        }
      }
    }
    return metric;
  }

  /**
   * Returns a term's curvature at eta = 1, relative to the metric. For indicators and structure,
   * the differences between the rows are written to their profile of eta.
   */
  private static double spread(Term term, Centring centring, double[] metric) {
    ExplicitRows rows = term.evaluator.explicitRows();
    if (rows != null && (term.atom().indicator() || !term.isData())) {
      profileRows(term.atom(), rows, metric);
      return term.isData()
          ? Math.max(1, (double) term.evaluator.count() / term.evaluator.variables())
          : 1;
    }
    double[] squares = centring.meanSquares(term.evaluator);
    double sum = 0;
    int read = 0;
    for (int j = 0; j < squares.length; j++) {
      sum += squares[j] / metric[j];
      read += squares[j] > 0 ? 1 : 0;
    }
    return read == 0 ? 1 : term.evaluator.moments().weight() * sum / read;
  }

  private static void profileRows(Atom atom, ExplicitRows rows, double[] metric) {
    Smoother smoother = rows.smoother();
    double[] profile = smoother.etaProfile;
    double largest = 0;
    for (int i = 0; i < profile.length; i++) {
      profile[i] = smoother.weights[i] * Maps.squaredLength(rows.map(), i, metric);
      largest = Math.max(largest, profile[i]);
    }
    for (int i = 0; i < profile.length; i++) {
      profile[i] = profile[i] > 0 ? profile[i] : largest > 0 ? largest : 1;
    }
    atom.shareEta(profile);
  }
}
