package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems with many kinks and a known optimum, which take few steps. */
class FewStepsTest {
  private static Solution assertSolved(Problem problem, double optimum, int mostSteps) {
    Solution solution = Solver.defaults().solve(problem);
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
    assertThat(solution.lowerBound().orElseThrow())
        .isLessThanOrEqualTo(optimum + 1e-12 * Math.abs(optimum));
    assertThat(solution.steps()).isLessThanOrEqualTo(mostSteps);
    return solution;
  }

  /** With {@code y = x + D'v} and v a subgradient of the l1 norm at Dx, the optimum is x. */
  @Test
  void aTrendWithFewKnots() {
    int n = 2000;
    double[] y = new double[n];
    double[] shift = new double[n];
    Arrays.setAll(y, i -> Math.abs(i - n / 2));
    Random random = new Random(1);
    for (int i = 1; i < n - 1; i++) {
      double v = i == n / 2 ? 1 : Math.sin(i / 100.0) / 2 + random.nextDouble(-0.4, 0.4);
      shift[i - 1] += v;
      shift[i] -= 2 * v;
      shift[i + 1] += v;
    }
    Arrays.setAll(y, i -> y[i] + shift[i]);
    ConvexFunction fit = Functions.halfSquaredNorm().of(Operator.identity(n).minus(y));
    double optimum = Arrays.stream(shift).map(r -> r * r / 2).sum() + 2;
    assertSolved(Problem.minimize(fit.plus(Measure.TREND.of(n))), optimum, 40);
  }

  /** Each row comes twice, as far above a plane as below, so no fit is better than the plane. */
  @Test
  void aMedianOnTallDataLeavesMostRowsAtRest() {
    Random random = new Random(2);
    double[][] rows = new double[8000][];
    double[] y = new double[rows.length];
    double optimum = 0;
    for (int i = 0; i < rows.length; i += 2) {
      rows[i] = random.doubles(200, -1, 1).toArray();
      rows[i + 1] = rows[i];
      double distance = Math.abs(random.nextGaussian());
      y[i] = 3 + rows[i][0] + distance;
      y[i + 1] = y[i] - 2 * distance;
      optimum += 2 * distance / rows.length;
    }
    Operator residuals = Operator.of(Matrix.of(rows)).withIntercept().minus(y);
    assertSolved(Problem.minimize(Functions.mean(Elementwise.absolute(), residuals)), optimum, 40);
  }

  /**
   * The columns are bent until chosen duals u have {@code A'u} in the penalty's subdifferential at
   * a sparse x, and the offsets give the rows the signs of u. So x is optimal.
   */
  @ParameterizedTest
  @CsvSource({"3000, 600, 20, false", "3000, 600, 150, true", "400, 1500, 120, false"})
  void aSparseFitFindsItsVariablesInAFewRounds(int count, int width, int used, boolean hinge) {
    Random random = new Random(count + used);
    double penalty = Math.sqrt(count);
    double[] u = new double[count];
    double[] z = new double[count];
    for (int i = 0; i < count; i++) {
      z[i] = i < used ? 0 : random.nextGaussian();
      double end = z[i] > 0 ? 1 : hinge ? 0 : -1;
      u[i] = i < used ? random.nextDouble(0.1, 0.9) : end;
    }
    double[] x = new double[width];
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> random.doubles(width, -1, 1).toArray());
    double squares = Arrays.stream(u).map(v -> v * v).sum();
    for (int j = 0; j < width; j++) {
      x[j] = j < used ? random.nextGaussian() / 10 : 0;
      double error = penalty * (j < used ? Math.signum(x[j]) : random.nextDouble(-0.9, 0.9));
      for (int i = 0; i < count; i++) {
        error += rows[i][j] * u[i];
      }
      for (int i = 0; i < count; i++) {
        rows[i][j] -= error * u[i] / squares;
      }
    }
    Matrix matrix = Matrix.of(rows);
    double[] y = new double[count];
    Arrays.setAll(y, i -> matrix.dotRow(i, x) - z[i]);
    ConvexFunction loss =
        Functions.sum(hinge ? Elementwise.positivePart() : Elementwise.absolute());
    double optimum = loss.value(z) + penalty * Arrays.stream(x).map(Math::abs).sum();
    ConvexFunction fit = loss.of(Operator.of(matrix).minus(y));
    assertSolved(Problem.minimize(fit.plus(Functions.l1().times(penalty))), optimum, 60);
  }

  /** The mean is least with everything in one asset. Every third scenario has no weight. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-15})
  void aCvarOfAllScenariosIsTheirMean(double level) {
    Random random = new Random(4);
    double[][] losses = new double[300_000][];
    double[] weights = new double[losses.length];
    Arrays.setAll(losses, i -> random.doubles(5, -1, 1).toArray());
    Arrays.setAll(weights, i -> i % 3);
    double[] means = new double[5];
    for (int i = 0; i < losses.length; i++) {
      for (int j = 0; j < means.length; j++) {
        means[j] += weights[i] * losses[i][j] / losses.length;
      }
    }
    Problem problem =
        Problem.minimize(Functions.cvar(level, weights).of(Operator.of(Matrix.of(losses))))
            .subjectTo("sum", Operator.sum(5).plus(-1).equalToZero())
            .subjectTo("signs", Operator.identity(5).atLeastZero());
    assertSolved(problem, Arrays.stream(means).min().orElseThrow(), 30);
  }

  /**
   * Each scenario comes with all rotations of its returns, so equal holdings have the least CVaR.
   */
  @Test
  void aCvarOfManyScenariosLeavesMostAtRest() {
    int assets = 100;
    int draws = 300;
    Random random = new Random(3);
    double[][] losses = new double[draws * assets][assets];
    double[] means = new double[draws];
    for (int d = 0; d < draws; d++) {
      double[] draw = random.doubles(assets, -1, 1).toArray();
      means[d] = Arrays.stream(draw).average().orElseThrow();
      for (int turn = 0; turn < assets; turn++) {
        for (int j = 0; j < assets; j++) {
          losses[d * assets + turn][j] = draw[(j + turn) % assets];
        }
      }
    }
    double optimum = Arrays.stream(means).sorted().skip(draws - draws / 20).average().orElseThrow();
    assertSolved(
        Problem.minimize(Functions.cvar(0.95).of(Operator.of(Matrix.of(losses))))
            .subjectTo("sum", Operator.sum(assets).plus(-1).equalToZero())
            .subjectTo("signs", Operator.identity(assets).atLeastZero()),
        optimum,
        60);
  }

  /**
   * Each scenario has a gain on one asset, so the worst loss is least at equal holdings. A limit a
   * tenth short of that frees a tenth for the best asset. Any few assets alone cannot meet it, and
   * the scenarios of the others all tie for the worst.
   */
  @Test
  void aLimitOnTheWorstScenarioThatNeedsEveryAsset() {
    int assets = 600;
    double[][] losses = new double[5 * assets][assets];
    for (int i = 0; i < losses.length; i++) {
      losses[i][i % assets] = -1 - i / assets;
    }
    double[] costs =
        IntStream.range(0, assets).mapToDouble(j -> -1 - (double) j / assets).toArray();
    double optimum = 0.9 * Arrays.stream(costs).average().orElseThrow() + 0.1 * costs[assets - 1];
    assertSolved(
        Problem.minimize(Functions.linear(costs))
            .subjectTo(
                "worst", Functions.max().of(Operator.of(Matrix.of(losses))).atMost(-0.9 / assets))
            .subjectTo("sum", Operator.sum(assets).plus(-1).equalToZero())
            .subjectTo("signs", Operator.identity(assets).atLeastZero()),
        optimum,
        1000);
  }

  /**
   * Few rows differ, so the model can give each its own score, and the least of each one's
   * responses is best. The dual of zero is then very near one end of its interval.
   */
  @Test
  void anExtremeQuantileUnderALooseBudget() {
    Random random = new Random(4);
    double[][] distinct = new double[50][];
    Arrays.setAll(distinct, k -> random.doubles(200, -1, 1).toArray());
    double[][] rows = new double[1000][];
    double[] y = new double[rows.length];
    double optimum = 0;
    for (int i = 0; i < rows.length; i++) {
      rows[i] = distinct[i % distinct.length];
      double above = i < distinct.length ? 0 : random.nextDouble(0.01);
      y[i] = rows[i][0] - rows[i][1] + above;
      optimum += 0.001 * above / rows.length;
    }
    Operator residuals = Operator.of(Matrix.of(rows)).minus(y).negate();
    assertSolved(
        Problem.minimize(Functions.mean(Elementwise.quantile(0.001), residuals))
            .subjectTo("l2", Functions.l2().atMost(3)),
        optimum,
        60);
  }

  /**
   * Each row has a column of its own, with the entry a, and the labels are sorted. Its coefficient
   * is {@code min(a, 1 / a)} in size, and by symmetry the intercept is zero.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWideSparseSupportVectorMachine(boolean intercept) {
    int n = 8000;
    double[] entries = IntStream.range(0, n).mapToDouble(i -> 0.5 + i % 4 / 2.0).toArray();
    double[] signs = IntStream.range(0, n).mapToDouble(i -> i < n / 2 ? 1 : -1).toArray();
    Operator scores =
        Operator.of(
            SparseMatrix.of(
                n,
                IntStream.rangeClosed(0, n).toArray(),
                IntStream.range(0, n).toArray(),
                entries));
    Operator margins = (intercept ? scores.withIntercept() : scores).withSigns(signs).plus(1);
    ConvexFunction ridge = Functions.halfSquaredNorm().of(Operator.identity(n));
    double optimum = Arrays.stream(entries).map(a -> a < 1 ? 1 - a * a / 2 : 0.5 / (a * a)).sum();
    assertSolved(
        Problem.minimize(Functions.sum(Elementwise.positivePart()).of(margins).plus(ridge)),
        optimum,
        100);
  }

  /**
   * The least {@code |x|^2 / 2} with {@code <a, x> = 1} is {@code 1 / 2|a|^2}. The tiny entries
   * make the variables' sizes, and so the floor of the gap's divisor, far too large.
   */
  @Test
  void anOptimumFarBelowTheFloorIsStillReached() {
    assertSolved(halvingRow(24), 3.0 / 8, 100);
  }

  @Test
  void aFloorThatDwarfsTheOptimumPassesNoWrongPoint() {
    Solution solution = Solver.defaults().solve(halvingRow(40));
    assertThat(solution.objective()).isCloseTo(3.0 / 8, within(1e-6));
  }

  private static Problem halvingRow(int size) {
    double[][] a = {IntStream.range(0, size).mapToDouble(j -> Math.pow(2, -j)).toArray()};
    return Problem.minimize(
            Functions.halfSquaredNorm()
                .of(Operator.identity(size))
                .plus(Functions.linear(new double[size])))
        .subjectTo("row", Operator.of(Matrix.of(a)).plus(-1).equalToZero())
        .subjectTo("signs", Operator.identity(size).atLeastZero());
  }
}
