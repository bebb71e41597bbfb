package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.linalg.Vectors;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Least squares on columns of unlike sizes or derived from others, with optima in closed form. */
class UnlikeColumnsTest {
  private static final double[] ZEROS = {0, 0.1 + 0.2 - 0.3};

  private static Solution assertProven(Problem problem, double optimum) {
    Solution solution = Solver.defaults().solve(problem);
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(optimum, within(2e-6 * optimum));
    assertThat(solution.lowerBound().orElseThrow()).isLessThanOrEqualTo(optimum * (1 + 1e-9));
    return solution;
  }

  /** Gives each row twice, one above and one below a plane, so that the optimum is a half. */
  private static Problem aroundPlane(Supplier<double[]> draw, double[] plane) {
    double[][] rows = new double[120][];
    double[] y = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = i % 2 == 0 ? draw.get() : rows[i - 1];
      y[i] = dot(rows[i], plane) + (i % 2 == 0 ? 1 : -1);
    }
    Operator residuals = Operator.of(Matrix.of(rows)).withIntercept().minus(y);
    return Problem.minimize(Functions.mean(Elementwise.halfSquare(), residuals));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void fahrenheitAmongCorrelatedColumnsIsTakenAsDependent(int seed) {
    Random random = new Random(seed);
    int last = 20;
    Supplier<double[]> draw =
        () -> {
          double common = 15 + 4 * random.nextGaussian();
          double[] row = vector(last + 1, j -> common * (1 + j) + 0.3 * random.nextGaussian());
          row[last] = 1.8 * row[2] + 32;
          return row;
        };
    Solution solution = assertProven(aroundPlane(draw, vector(last + 1, j -> j % 3 - 1)), 0.5);
    assertThat(solution.dependentVariables()).containsExactly(last);
  }

  /** Draws a row of unlike sizes, whose last entry is the mean of the others. */
  private static double[] withMean(Random random, int others) {
    double[] row = vector(others + 1, j -> Math.pow(4, j % 5) * (3 + random.nextGaussian()));
    row[others] = Arrays.stream(row, 0, others).sum() / others;
    return row;
  }

  /** The null vector must leave the sum alone too, which has little room. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aMeanOfAllColumnsIsTakenAsDependentUnderASum(int seed) {
    Random random = new Random(seed);
    Problem fit = aroundPlane(() -> withMean(random, 10), vector(11, j -> j == 3 ? 1 : 0));
    Solution solution =
        assertProven(fit.subjectTo("sum", Operator.sum(11).plus(-1).equalToZero()), 0.5);
    assertThat(solution.dependentVariables()).containsExactly(10);
  }

  /** Only the rows on the plane have room. The others come in pairs, one to each side of it. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aMeanOfAllColumnsIsTakenAsDependentInAMedianRegression(int seed) {
    Random random = new Random(seed);
    int onPlane = 30;
    double[][] rows = new double[5 * onPlane][];
    double[] y = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = i < onPlane || i % 2 == 0 ? withMean(random, onPlane) : rows[i - 1];
      y[i] = rows[i][0] + (i < onPlane ? 0 : 1 - i % 2 * 2);
    }
    Operator residuals = Operator.of(Matrix.of(rows)).minus(y);
    assertProven(Problem.minimize(Functions.mean(Elementwise.absolute(), residuals)), 0.8);
  }

  /** The optimum is by exact rational arithmetic. */
  @Test
  void aSumOverPowersOfTheYearKeepsItsBound() {
    double[][] rows = new double[60][];
    for (int i = 0; i < rows.length; i++) {
      int year = 1990 + i / 2;
      rows[i] = Known.vector(i * i % 7, i * i * i % 11, year, year * year, Math.pow(year, 3));
    }
    double[] y = vector(rows.length, i -> rows[i][0] + i * i * 5 % 13 / 1024.0);
    Operator residuals = Operator.of(Matrix.of(rows)).withIntercept().minus(y);
    ConvexFunction penalty = Measure.L1.of(5).times(0x1p-16);
    Problem fit = Problem.minimize(Functions.halfSquaredNorm().of(residuals).plus(penalty));
    assertProven(
        fit.subjectTo("sum", Operator.sum(5).plus(-1).equalToZero()), 3.0878444262218667e-4);
  }

  /** Draws positive columns whose units lie up to twelve powers of ten apart. */
  private static double[][] inUnlikeUnits(Random random, int columns) {
    double[] units = vector(columns, j -> Math.pow(10, random.nextInt(13) - 6));
    double[][] rows = new double[40][];
    Arrays.setAll(rows, i -> vector(columns, j -> units[j] * (3 + random.nextGaussian())));
    return rows;
  }

  private static Problem leastSquares(double[][] rows, double[] y) {
    return Problem.minimize(Functions.halfSquaredNorm().of(Operator.of(Matrix.of(rows)).minus(y)));
  }

  /** Returns the optimum over the multiples of one column. */
  private static double along(double[] column, double[] y) {
    return (dot(y, y) - Math.pow(dot(column, y), 2) / dot(column, column)) / 2;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aTotalVariationOfZeroTiesUnlikeColumns(int seed) {
    Random random = new Random(seed);
    double[][] rows = inUnlikeUnits(random, 12);
    double[] y = vector(rows.length, i -> 1 + random.nextGaussian());
    double optimum = along(vector(y.length, i -> Arrays.stream(rows[i]).sum()), y);
    for (double zero : ZEROS) {
      assertProven(leastSquares(rows, y).subjectTo("tv", Measure.TV.of(12).atMost(zero)), optimum);
    }
  }

  /** The straight lines that are nowhere negative are the positive mixes of two ramps. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 10, 19, 27, 37})
  void aTrendOfZeroBindsTheSmallestCoefficientToo(int seed) {
    Random random = new Random(seed);
    double[][] rows = inUnlikeUnits(random, 4);
    double[] y = vector(rows.length, i -> 1 + random.nextGaussian());
    double[] up = vector(y.length, i -> dot(rows[i], Known.vector(0, 1, 2, 3)));
    double[] down = vector(y.length, i -> dot(rows[i], Known.vector(3, 2, 1, 0)));
    double slope = dot(up, down) / dot(up, up);
    double[] rest = vector(y.length, i -> down[i] - slope * up[i]);
    double ofDown = dot(rest, y) / dot(rest, rest);
    double ofUp = dot(up, y) / dot(up, up) - slope * ofDown;
    double optimum =
        ofUp > 0 && ofDown > 0
            ? along(up, y) + along(rest, y) - dot(y, y) / 2
            : Math.min(along(up, y), along(down, y));
    Problem positive = leastSquares(rows, y).within(Domain.box(0, Double.POSITIVE_INFINITY));
    for (double zero : ZEROS) {
      assertProven(positive.subjectTo("trend", Measure.TREND.of(4).atMost(zero)), optimum);
    }
  }

  private static double[] vector(int length, IntToDoubleFunction entry) {
    return IntStream.range(0, length).mapToDouble(entry).toArray();
  }

  private static double dot(double[] a, double[] b) {
    return Vectors.dot(a, b, a.length);
  }
}
