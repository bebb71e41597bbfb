package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.matrix.Matrix;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data whose numbers mislead a solver, with optima in closed form. */
class HardDataTest {
  private static final Solver SOLVER = Solver.defaults();

  private static void assertProven(Solution solution, double optimum) {
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
    assertThat(solution.lowerBound().orElseThrow())
        .isLessThanOrEqualTo(optimum + 1e-15 * Math.abs(optimum));
  }

  /** A cubic in evenly spaced times, plus residuals of (1, -4, 6, -4, 1) that no cubic can fit. */
  private static Problem cubic(double first, double step) {
    double[][] rows = new double[20][];
    double[] y = new double[rows.length];
    double[] residuals = {1, -4, 6, -4, 1};
    for (int i = 0; i < rows.length; i++) {
      double t = first + step * i;
      rows[i] = new double[] {t, t * t, t * t * t};
      y[i] = (i - 3) * (i - 9) * (i - 17) + residuals[i % 5];
    }
    Operator scores = Operator.of(Matrix.of(rows)).withIntercept();
    return Problem.minimize(Functions.mean(Elementwise.halfSquare(), scores.minus(y)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2000, 10_000})
  void aCubicInTheYearIsProven(double first) {
    assertProven(SOLVER.solve(cubic(first, 1)), 7);
  }

  @Test
  void aCubicThatDoublesCannotHoldStallsAndNamesItsColumns() {
    Solution solution = SOLVER.solve(cubic(200_000, 1));
    assertThat(solution.status()).isEqualTo(Status.STALLED);
    assertThat(solution.lowerBound().orElseThrow()).isLessThanOrEqualTo(7);
    assertThat(solution.illConditionedVariables()).contains(0, 1, 2);
  }

  @Test
  void oneHugeResponseDoesNotHideAMedianFit() {
    double[][] rows = new double[21][1];
    double[] y = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      rows[i][0] = i - 10;
      y[i] = i == 12 ? 1e9 : 5 + 2 * rows[i][0];
    }
    Operator residuals = Operator.of(Matrix.of(rows)).withIntercept().minus(y);
    Solution solution =
        SOLVER.solve(Problem.minimize(Functions.mean(Elementwise.absolute(), residuals)));
    assertProven(solution, (1e9 - 9) / 21);
    assertThat(solution.point()).containsExactly(new double[] {2, 5}, within(1e-3));
    assertThat(solution.gapDivisor()).isLessThan(1000);
  }

  /** The other rows agree with their sign three times in four, and their fit spares the first. */
  @Test
  void oneHugeCellDoesNotHideALogisticFit() {
    double[][] rows = {{999_999_999}, {1}, {1}, {1}, {1}, {-1}, {-1}, {-1}, {-1}};
    double[] signs = {-1, -1, -1, -1, 1, 1, 1, 1, -1};
    Operator margins = Operator.of(Matrix.of(rows)).withIntercept().withSigns(signs);
    Solution solution =
        SOLVER.solve(Problem.minimize(Functions.sum(Elementwise.softplus()).of(margins)));
    assertProven(solution, 2 * (Math.log(4) + 3 * Math.log(4.0 / 3)));
  }

  @Test
  void aPortfolioOnTheSimplexIsNeverUnbounded() {
    double[][] returns = {{3e7, 0.01, -0.02}, {3e7 + 2, -0.03, 0.01}};
    ConvexFunction risk = Functions.cvar(0.5).of(Operator.of(Matrix.of(returns)).negate());
    Problem problem =
        Problem.minimize(Functions.linear(-3e7 - 1, 0.01, 0.005))
            .subjectTo("risk", risk.atMost(0.05))
            .within(Domain.simplex());
    assertProven(SOLVER.solve(problem), -3e7 - 1);
  }

  private static Operator losses(int assets) {
    double[][] returns = new double[100][assets];
    for (int i = 0; i < returns.length; i++) {
      for (int j = 0; j < assets; j++) {
        returns[i][j] = Math.sin(i * i * (j + 1) + j) / 10;
      }
    }
    return Operator.of(Matrix.of(returns)).negate();
  }

  /** Solves for six holdings that sum to one, and may be short. */
  private static Solution withShortSales(ConvexFunction objective) {
    return SOLVER.solve(
        Problem.minimize(objective).subjectTo("sum", Operator.sum(6).plus(-1).equalToZero()));
  }

  /** The optima are by HiGHS, rounded up. */
  @Test
  void aRiskBesideOtherTermsKeepsItsBoundUnderShortSales() {
    Operator losses = losses(6);
    ConvexFunction cost = Functions.linear(0, -0.01, -0.02, -0.03, -0.04, -0.05);
    ConvexFunction tail = Functions.cvar(0.9).of(losses);
    assertProven(withShortSales(cost.plus(tail)), 0.014390268823);
    assertProven(withShortSales(cost.plus(Functions.max().of(losses))), 0.032402189546);
    assertProven(withShortSales(tail.plus(Functions.cvar(0.5).of(losses))), 0.072073739586);
    assertProven(withShortSales(cost.plus(tail).plus(Functions.l1().times(1e-3))), 0.015910043891);
  }

  /** The optima are by HiGHS, rounded up. */
  @Test
  void aRiskBesideOtherTermsInALimitKeepsItsBoundUnderShortSales() {
    Problem greedy =
        Problem.minimize(Functions.linear(0, -0.01, -0.02))
            .subjectTo("sum", Operator.sum(3).plus(-1).equalToZero());
    ConvexFunction gain = Functions.linear(0, 0.01, 0.02);
    ConvexFunction tail = Functions.cvar(0.9).of(losses(3)).plus(gain);
    ConvexFunction worst = Functions.max().of(losses(3)).plus(gain);
    ConvexFunction taxed = tail.plus(Functions.l1().times(1e-3));
    assertProven(SOLVER.solve(greedy.subjectTo("risk", tail.atMost(0.2))), -0.030851716280);
    assertProven(SOLVER.solve(greedy.subjectTo("risk", worst.atMost(0.2))), -0.029776066383);
    assertProven(SOLVER.solve(greedy.subjectTo("risk", taxed.atMost(0.2))), -0.030565317944);
  }

  /** Each group has three rows of one class and one of the other. The last row costs nothing. */
  @ParameterizedTest
  @ValueSource(doubles = {999999999, 1e14})
  void aHugeCellOnTheFlatSideOfItsLossHoldsNothingBack(double cell) {
    int groups = 3;
    double[][] rows = new double[4 * groups + 1][groups];
    for (int i = 0; i < 4 * groups; i++) {
      rows[i][i / 4] = i % 4 == 0 ? 1 : -1;
    }
    rows[4 * groups][0] = -cell;
    Operator margins = Operator.of(Matrix.of(rows));
    ConvexFunction hinge = Functions.mean(Elementwise.positivePart(), margins.plus(1));
    ConvexFunction logistic = Functions.mean(Elementwise.softplus(), margins);
    double share = (double) groups / rows.length;
    assertProven(SOLVER.solve(Problem.minimize(hinge)), 2 * share);
    assertProven(SOLVER.solve(Problem.minimize(logistic)), Math.log(256.0 / 27) * share);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1 + 0.2 - 0.3, 0.3 - 0.2 - 0.1})
  void aLimitOfRoundingErrorBehavesLikeZero(double limit) {
    Problem distance = Problem.minimize(Known.distanceFrom(1, 2, 6));
    assertProven(SOLVER.solve(distance.subjectTo("tv", Measure.TV.of(3).atMost(limit))), 7);
    assertProven(SOLVER.solve(distance.subjectTo("l1", Measure.L1.of(3).atMost(limit))), 20.5);
    // Exactly, these two rows conflict.
    Operator twice = Operator.of(Matrix.of(Known.vector(1, -1), Known.vector(1, -1)));
    Problem rows =
        Problem.minimize(Functions.linear(-1, -1))
            .subjectTo("equal", twice.minus(Known.vector(limit, 0)).equalToZero())
            .subjectTo("total", Operator.sum(2).plus(-4).atMostZero());
    assertProven(SOLVER.solve(rows), -4);
  }

  /** Each variable is its target, less 0.5 for the linear term, soft-thresholded by 1. */
  @Test
  void aLinearTermBesideANormKeepsItsBoundAtAnyWidth() {
    int width = 12_000;
    double[] y = IntStream.range(0, width).mapToDouble(j -> j == 0 ? 3.5 : 0.6).toArray();
    double[] slopes = DoubleStream.generate(() -> 0.5).limit(width).toArray();
    ConvexFunction huber =
        Functions.sum(Elementwise.huber(100)).of(Operator.identity(width).minus(y));
    Solution solution =
        SOLVER.solve(Problem.minimize(huber.plus(Functions.linear(slopes)).plus(Functions.l1())));
    assertProven(solution, 1.5 * 1.5 / 2 + 1.5 * 2 + (width - 1) * 0.18);
  }

  @Test
  void tooManyFreeDirectionsLeaveAnEstimate() {
    int width = 6000;
    int[] columns = IntStream.range(0, 2 * width).map(i -> i / 2).toArray();
    double[] y = IntStream.range(0, 2 * width).mapToDouble(i -> i % 2 == 0 ? 1 : -1).toArray();
    Operator margins = Operator.selection(width, columns).withSigns(y).plus(1);
    Solution solution =
        SOLVER.solve(Problem.minimize(Functions.mean(Elementwise.softplus(), margins)));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(Math.log1p(Math.E), within(1e-9));
    assertThat(solution.lowerBound()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 10})
  void aSolveCutShortReturnsProgressAndAGapThatAgreesWithItsBound(int steps) {
    Sample sample = Sample.of(60, 20, 4);
    ConvexFunction loss = Loss.ABSOLUTE.of(sample.scores(), sample.response(), 1);
    Problem problem = sample.fused(loss);
    double start = SOLVER.withStepLimit(0).solve(problem).objective();
    Solution solution = SOLVER.withStepLimit(steps).solve(problem);
    assertThat(solution.status()).isEqualTo(Status.LIMIT_REACHED);
    assertThat(solution.objective()).isLessThan(start);
    assertThat(solution.violation()).isLessThan(1e-12);
    double gap =
        (solution.objective() - solution.lowerBound().orElseThrow()) / solution.objective();
    assertThat(solution.gap()).isCloseTo(gap, within(1e-12));
  }
}
