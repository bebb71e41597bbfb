package io.smal;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Balls;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Simplex;
import io.smal.internal.atom.Smoothed;
import io.smal.internal.atom.Support;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.QuadraticTerm;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * The building blocks of problems. Each is a function of a vector z, which is the problem's
 * variables until {@link ConvexFunction#of} makes it {@code Ax + b}.
 */
public final class Functions {
  /** The relative error that computing an entry of a quadratic's matrix may have left. */
  private static final double ENTRY_ROUNDING = 1e-12;

  private Functions() {}

  /** Returns the function that is zero everywhere. */
  public static ConvexFunction zero() {
    return new ConvexFunction(List.of(), 0);
  }

  /** Returns {@code <coefficients, z>}. */
  public static ConvexFunction linear(double... coefficients) {
    return any(size -> Interval.LINEAR).of(Operator.row(coefficients));
  }

  /** Returns the sum of {@code |z|}. */
  public static ConvexFunction l1() {
    return sum(Elementwise.absolute());
  }

  /** Returns the Euclidean norm. */
  public static ConvexFunction l2() {
    return any(size -> new Balls(size == 0 ? new int[] {0} : new int[] {0, size}));
  }

  /** Returns the largest {@code |z|}. */
  public static ConvexFunction linf() {
    return any(size -> size == 0 ? Interval.ABSOLUTE : new Simplex(AffineMap.ones(size), true));
  }

  /** Returns the sum of {@code z^2 / 2}. */
  public static ConvexFunction halfSquaredNorm() {
    return sum(Elementwise.halfSquare());
  }

  /** Returns the largest entry. */
  public static ConvexFunction max() {
    return any(size -> new Simplex(AffineMap.ones(notEmpty(size)), false));
  }

  /** Returns the sum of the Euclidean norms of consecutive groups of the given sizes. */
  public static ConvexFunction groupNorms(int... sizes) {
    Checks.require(sizes.length > 0, "the number of groups", "positive", sizes.length);
    int[] starts = new int[sizes.length + 1];
    for (int group = 0; group < sizes.length; group++) {
      Checks.require(sizes[group] > 0, "the size of a group", "positive", sizes[group]);
      starts[group + 1] = starts[group] + sizes[group];
    }
    return ConvexFunction.internal(LocalTerm.plain(new Balls(starts), starts[sizes.length]));
  }

  /**
   * Returns the conditional value at risk of equally likely losses: the mean of the largest {@code
   * 1 - level} share. The loss on the boundary counts fractionally.
   */
  public static ConvexFunction cvar(double level) {
    double tail = tail(level);
    return new ConvexFunction(
        List.of(
            new ConvexFunction.Term(1, 0, size -> cvarTerm(tail, AffineMap.ones(notEmpty(size))))),
        0);
  }

  /** As {@link #cvar(double)}, with probabilities in proportion to the weights. */
  public static ConvexFunction cvar(double level, double[] weights) {
    return ConvexFunction.internal(cvarTerm(tail(level), Checks.weights(weights)));
  }

  private static double tail(double level) {
    Checks.require(0 <= level && level < 1, "the level", "at least 0 and below 1", level);
    return 1 - level;
  }

  /** A tail of all the rows is the mean. Its set of duals is one point, which has no interior. */
  private static LocalTerm cvarTerm(double tail, double[] weights) {
    double total = Checks.positive("the sum of the weights", Arrays.stream(weights).sum());
    double[] caps =
        Arrays.stream(weights).map(weight -> Math.min(1, weight / total / tail)).toArray();
    return tail == 1
        ? LocalTerm.weighted(Interval.LINEAR, AffineMap.of(Maps.identity(caps.length)), caps)
        : LocalTerm.plain(new Simplex(caps, false), caps.length);
  }

  /** Returns the sum of a function over the entries. */
  public static ConvexFunction sum(Elementwise function) {
    Objects.requireNonNull(function, "function");
    return any(size -> function.atom());
  }

  /** Returns the mean of a function over the rows of an operator. */
  public static ConvexFunction mean(Elementwise function, Operator operator) {
    return sum(function).of(operator).times(1.0 / notEmpty(operator.rows()));
  }

  /** Returns the weighted sum of a function over the rows. Rows of weight zero are never read. */
  public static ConvexFunction sum(Elementwise function, Operator operator, double[] weights) {
    double[] checked = Checks.weights(weights);
    Checks.requireLength("weights", checked, operator.rows());
    return ConvexFunction.internal(LocalTerm.weighted(function.atom(), operator.map(), checked));
  }

  /** Returns the mean of {@code (features x - response)^2 / 2}. */
  public static ConvexFunction squaredError(Matrix features, double[] response) {
    return mean(Elementwise.halfSquare(), Operator.of(features).minus(response));
  }

  /**
   * Returns {@code x'Qx / 2} of the first variables. The caller vouches that the symmetric Q is
   * positive semidefinite. This function takes no operator.
   */
  public static ConvexFunction quadratic(Matrix q) {
    Checks.require(q.rows() == q.columns(), "the number of rows", "" + q.columns(), q.rows());
    for (int i = 0; i < q.rows(); i++) {
      if (q instanceof SparseMatrix sparse) {
        for (int k = sparse.start(i); k < sparse.end(i); k++) {
          checkMinor(q, Math.max(i, sparse.indices()[k]), Math.min(i, sparse.indices()[k]));
        }
      } else {
        for (int j = 0; j <= i; j++) {
          checkMinor(q, i, j);
        }
      }
    }
    return ConvexFunction.internal(new QuadraticTerm(q));
  }

  /** Checks that Q is symmetric positive semidefinite on two of its variables. */
  private static void checkMinor(Matrix q, int i, int j) {
    double limit = Math.sqrt(q.get(i, i)) * Math.sqrt(q.get(j, j));
    if (!(Math.abs(q.get(i, j) - q.get(j, i)) <= ENTRY_ROUNDING * limit
        && Math.abs(q.get(i, j)) <= (1 + ENTRY_ROUNDING) * limit)) {
      throw new IllegalArgumentException(
          "row " + i + ", column " + j + " shows that Q is not symmetric positive semidefinite");
    }
  }

  /** Returns a user's function that brings its own smoothing. */
  public static ConvexFunction smoothable(Smoothable function) {
    Objects.requireNonNull(function, "function");
    return any(size -> new Smoothed(function::value, function::smoothed, function.nonnegative()));
  }

  /** Returns a user's function that is known by a projection. Prefer this where it applies. */
  public static ConvexFunction support(SupportFunction function) {
    Objects.requireNonNull(function, "function");
    return any(
        size -> {
          double[] origin = new double[size];
          function.project(origin);
          boolean holdsOrigin = Arrays.stream(origin).allMatch(value -> value == 0);
          return new Support(function::value, function::project, holdsOrigin);
        });
  }

  private static ConvexFunction any(IntFunction<Atom> atom) {
    return new ConvexFunction(
        List.of(new ConvexFunction.Term(1, 0, size -> LocalTerm.plain(atom.apply(size), size))), 0);
  }

  private static int notEmpty(int size) {
    Checks.require(size > 0, "the number of rows", "positive", size);
    return size;
  }
}
