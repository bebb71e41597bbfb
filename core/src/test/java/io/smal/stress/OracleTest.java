package io.smal.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.Loss;
import io.smal.Measure;
import io.smal.Status;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

/** The oracle against closed forms, and its methods against each other. */
class OracleTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static Data data(Loss loss, double[][] x, boolean intercept, double... y) {
    return new Data(loss, x, y, intercept, 1, Storage.DENSE);
  }

  /** One coefficient for each response, so that the optimum is a proximal point. */
  private static Program denoising(Loss loss, double... y) {
    return data(loss, Designs.of(y.length, y.length, (i, j) -> i == j ? 1 : 0), false, y).program();
  }

  private static Program location(Loss loss, double... y) {
    return data(loss, Designs.of(y.length, 1, (i, j) -> 1), false, y).program();
  }

  private static void assertOptimum(Reference reference, double expected) {
    assertThat(reference.status()).isEqualTo(Status.OPTIMAL);
    assertThat(reference.value()).isCloseTo(expected, withinPercentage(1e-13));
  }

  private static Reference leastSquares(Program program) {
    return LeastSquares.solve(program).orElseThrow();
  }

  @Test
  void dyadicArithmeticIsExact() {
    Dyadic error = Dyadic.of(0.1).times(3).minus(Dyadic.of(0.3));
    BigDecimal expected = exact(0.1).multiply(exact(3)).subtract(exact(0.3));
    assertThat(error.doubleValue()).isEqualTo(expected.doubleValue());
    assertThat(Dyadic.ONE.divide(Dyadic.of(-3)).doubleValue()).isEqualTo(-1.0 / 3);
    for (double value : new double[] {0, Double.MIN_VALUE, -Double.MAX_VALUE, Math.PI}) {
      assertThat(Dyadic.of(value).doubleValue()).isEqualTo(value);
    }
  }

  private static BigDecimal exact(double value) {
    return new BigDecimal(value);
  }

  /** The fourth difference (1, -4, 6, -4, 1) is orthogonal to every cubic. */
  @Test
  void leastSquaresFitsACubicFarFromZero() {
    double[][] x = Designs.of(5, 3, (i, j) -> Math.pow(100_000 + i, j + 1));
    assertThat(Conditioning.of(x, true)).isGreaterThan(1e14);
    assertOptimum(leastSquares(data(Loss.SQUARED, x, true, 1, -3, 14, 23, 65).program()), 7);
  }

  @Test
  void leastSquaresPassesOverDependentColumns() {
    double[][] dummies = {{1, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 1, 0}};
    for (boolean intercept : new boolean[] {false, true}) {
      Program program = data(Loss.SQUARED, dummies, intercept, 1, 3, 10, 14).program();
      assertOptimum(leastSquares(program), 10.0 / 8);
    }
  }

  @Test
  void leastSquaresTakesARidgeAndOnlyASlackBudget() {
    Program program = location(Loss.SQUARED, 3);
    program.add(Expression.of(Measure.RIDGE, 1).times(2));
    program.limit(Expression.of(Measure.L1, 1), 1.5);
    assertOptimum(leastSquares(program), 3);
    program.limit(Expression.of(Measure.L1, 1), 0.5);
    assertThat(LeastSquares.solve(program)).isEmpty();
  }

  @Test
  void simplexFindsMediansAndQuantiles() {
    assertOptimum(Oracle.solveLinear(location(Loss.ABSOLUTE, 1, 2, 4, 8, 1e9)), (1e9 + 5) / 5);
    assertOptimum(Oracle.solveLinear(location(Loss.QUANTILE, 1, 2, 4, 8)), 0.2 * 17 / 4);
  }

  @Test
  void simplexMeetsEachBudget() {
    Measure[] measures = {Measure.L1, Measure.LINF, Measure.TV, Measure.TREND, Measure.GRAPH_TV};
    double[] losses = {5, 5, 5.5, 5.5, 5.5};
    for (int k = 0; k < measures.length; k++) {
      Program program = denoising(Loss.ABSOLUTE, 0, 6, 0);
      program.limit(Expression.of(measures[k], 3), 1);
      assertOptimum(Oracle.solveLinear(program), losses[k] / 3);
    }
  }

  @Test
  void simplexWeighsAPenaltyWithinBoundsAndASum() {
    Program program = denoising(Loss.ABSOLUTE, 0, 6);
    program.add(Expression.of(Measure.TV, 2).times(0.125));
    program.box(2, 1, INFINITY);
    program.sum(2, 5);
    assertOptimum(Oracle.solveLinear(program), 3.0 / 2 + 3.0 / 8);
  }

  /** With one score s for both classes, the losses are 1 - s and 1 + s. */
  @Test
  void simplexLimitsOneClass() {
    Data data = data(Loss.HINGE, new double[][] {{1}, {1}}, false, 1, -1);
    Program program = data.program(1);
    program.limit(data.meanLoss(-1), 0.25);
    assertOptimum(Oracle.solveLinear(program), 1.75);
  }

  @Test
  void simplexHedgesAPortfolioAndFindsAnArbitrage() {
    Program hedge = new Program(1, 1);
    hedge.add(Expression.cvar(0.5, new double[][] {{3, -1}, {-1, 1}}));
    hedge.simplex();
    assertOptimum(Oracle.solveLinear(hedge), -1.0 / 3);

    Program arbitrage = new Program(1, 1);
    arbitrage.add(Expression.cvar(0.5, new double[][] {{2, 1}, {0, -1}}));
    arbitrage.sum(2, 1);
    assertThat(Oracle.solveLinear(arbitrage).status()).isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void simplexSolvesBealesCyclingExample() {
    Program program = new Program(1, 1, 1, 1);
    program.add(Expression.linear(-0.75, 20, -0.5, 6));
    program.atMost(
        new double[][] {{0.25, -8, -1, 9}, {0.5, -12, -0.5, 3}, {0, 0, 1, 0}},
        new double[] {0, 0, 1});
    program.box(4, 0, INFINITY);
    assertOptimum(Oracle.solveLinear(program), -1.25);
  }

  @Test
  void simplexSeesAConflictOfOneRoundingEvenBesideARay() {
    Program program = new Program(1, 1);
    program.add(Expression.linear(0, 1));
    program.atMost(new double[][] {{1, 0}, {-1, 0}}, new double[] {1, -1});
    assertThat(Oracle.solveLinear(program).status()).isEqualTo(Status.UNBOUNDED);
    program.box(1, Math.nextUp(1.0), INFINITY);
    assertThat(Oracle.solveLinear(program).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void ellipsoidApproachesClosedFormsFromAbove() {
    assertApproaches(location(Loss.LOGISTIC, 1, 1, 1, -1), Math.log(4) - 0.75 * Math.log(3));

    Program ball = denoising(Loss.SQUARED, 3, 4);
    ball.limit(Expression.of(Measure.L2, 2), 1);
    assertApproaches(ball, 4);

    Program fused = denoising(Loss.HUBER, 0, 0, 6);
    fused.limit(Expression.of(Measure.TV, 3), 0);
    assertApproaches(fused, (0.0625 + 0.5 * 5.5) / 3);
  }

  private static void assertApproaches(Program program, double optimum) {
    assertThat(Ellipsoid.improve(program, new double[program.variables()]).value())
        .isBetween(optimum * (1 - 1e-14), optimum * (1 + 1e-11));
  }

  @Test
  void ellipsoidAgreesWithPlantedOptima() {
    int compared = 0;
    for (int seed = 0; compared < 30; seed++) {
      Instance instance = Family.PLANTED.instance(seed);
      if (instance.program().variables() <= 10) {
        compared++;
        double planted = instance.oracle().get().value();
        double[] zero = new double[instance.program().variables()];
        assertThat(Ellipsoid.improve(instance.program(), zero).value())
            .as(instance.description())
            .isBetween(planted * (1 - 1e-12), planted * (1 + 1e-9));
      }
    }
  }

  @Test
  void definitionsAgreeWithWhatIsStatedToSmal() {
    Draw draw = new Draw(1);
    double[][] features = Designs.ordinary(draw, 9, 7);
    double[] x = draw.gaussians(8);
    Expression sum = Expression.cvar(0.75, features).plus(Expression.linear(x));
    for (Measure measure : Measure.values()) {
      sum = sum.plus(Expression.of(measure, 7));
    }
    for (Loss loss : Loss.values()) {
      for (Storage storage : Storage.values()) {
        sum = sum.plus(Data.draw(draw, loss, features, true, 2, storage).meanLoss(0));
      }
    }
    assertThat(sum.value(x)).isCloseTo(sum.stated().value(x), within(1e-12));
  }
}
