package io.smal;

import static io.smal.Known.distanceFrom;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A user's own l1 norm, written in both ways, against the built-in one. */
class UserFunctionTest {
  private static class BySmoothing implements Smoothable {
    @Override
    public double value(double[] z) {
      return Measure.L1.value(z, z.length);
    }

    @Override
    public double smoothed(double[] z, double eta, double[] gradient) {
      double sum = 0;
      for (int i = 0; i < z.length; i++) {
        double length = Math.hypot(z[i], eta);
        gradient[i] += z[i] / length;
        sum += length - eta;
      }
      return sum;
    }
  }

  private static class ByProjection implements SupportFunction {
    @Override
    public double value(double[] z) {
      return Measure.L1.value(z, z.length);
    }

    @Override
    public void project(double[] u) {
      Arrays.setAll(u, i -> Math.max(-1, Math.min(1, u[i])));
    }
  }

  /** As a budget, a penalty, a budget on differences, and a loss. */
  private static List<Function<ConvexFunction, Problem>> roles() {
    Sample sample = Sample.of(20, 5, 7);
    Problem fit = Problem.minimize(sample.squaredLoss());
    Operator coefficients = Operator.identity(5);
    return List.of(
        l1 -> fit.subjectTo("c", l1.of(coefficients).atMost(2)),
        l1 -> Problem.minimize(sample.squaredLoss().plus(l1.of(coefficients).times(0.1))),
        l1 -> fit.subjectTo("c", l1.of(Operator.differences(5)).atMost(0.3)),
        l1 -> Problem.minimize(l1.of(sample.scores().minus(sample.response()))));
  }

  private static void assertMatchesTheBuiltIn(ConvexFunction own, Solver solver) {
    for (Function<ConvexFunction, Problem> role : roles()) {
      Domain box = Domain.box(-10, 10);
      Solver exacting = Solver.defaults().withTolerance(1e-10);
      double optimum = exacting.solve(role.apply(Functions.l1()).within(box)).objective();
      Solution solution = solver.withStepLimit(200_000).solve(role.apply(own).within(box));
      assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
      assertThat(solution.objective())
          .isCloseTo(optimum, withinPercentage(101 * solver.tolerance()));
      assertThat(solution.lowerBound().orElseThrow()).isLessThanOrEqualTo(optimum * (1 + 1e-10));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aProjectionIsEnough(InnerSolver inner) {
    Solver solver = Solver.defaults().withInnerSolver(inner);
    assertMatchesTheBuiltIn(Functions.support(new ByProjection()), solver);
  }

  /** Eta must go to zero here, which costs AG steps in proportion to 1 / tolerance. */
  @ParameterizedTest
  @EnumSource
  void aSmoothingIsEnough(InnerSolver inner) {
    Solver solver =
        Solver.defaults()
            .withInnerSolver(inner)
            .withTolerance(inner == InnerSolver.AG ? 1e-3 : 1e-6);
    assertMatchesTheBuiltIn(Functions.smoothable(new BySmoothing()), solver);
  }

  /** A Hessian in these rows would take 20 GB. */
  @ParameterizedTest
  @EnumSource(names = {"AG", "NEWTON"})
  void aLossCanHaveManyRows(InnerSolver inner) {
    Sample sample = Sample.of(50_000, 3, 7);
    Operator residuals = sample.scores().negate().plus(sample.response());
    Solver solver = Solver.defaults().withInnerSolver(inner);
    Solution own = solver.solve(sample.fused(Functions.support(new ByProjection()).of(residuals)));
    assertThat(own.status()).isEqualTo(Status.OPTIMAL);
    double optimum = solver.solve(sample.fused(Functions.l1().of(residuals))).objective();
    assertThat(own.objective()).isCloseTo(optimum, withinPercentage(2e-4));
  }

  @Test
  void aBrokenFunctionIsNamed() {
    assertRefused(
        Functions.smoothable(
            new BySmoothing() {
              @Override
              public double smoothed(double[] z, double eta, double[] gradient) {
                return super.smoothed(z, eta, gradient) + eta;
              }
            }),
        "a smoothing must not exceed its function");
    assertRefused(
        Functions.smoothable(
            new BySmoothing() {
              @Override
              public double value(double[] z) {
                return Double.NaN;
              }
            }),
        "a user's function returned NaN");
    assertRefused(
        Functions.support(
            new ByProjection() {
              @Override
              public void project(double[] u) {
                u[0] /= 0;
              }
            }),
        "a user's function returned");
    assertRefused(
        Functions.support(
            new ByProjection() {
              @Override
              public double value(double[] z) {
                return Measure.LINF.value(z, z.length);
              }
            }),
        "a support function must be at least");
  }

  private static void assertRefused(ConvexFunction function, String message) {
    Problem problem = Problem.minimize(distanceFrom(3, 2).plus(function));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Solver.defaults().withStepLimit(1000).solve(problem))
        .withMessageContaining(message);
  }
}
