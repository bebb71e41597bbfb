package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** What must hold of any problem, on seeded random ones. */
@PropertyDefaults(tries = 60, shrinking = ShrinkingMode.OFF)
class PropertyTest {
  private static final Solver SOLVER = Solver.defaults().withStepLimit(100_000);

  /** However early a solve is cut short, and by whichever method. */
  @Property(seed = "1", tries = 300)
  void noBoundExceedsTheObjectiveOfAFeasiblePoint(
      @ForAll @IntRange(max = 1_000_000) int seed,
      @ForAll InnerSolver inner,
      @ForAll boolean paper,
      @ForAll @IntRange(max = 40) int steps) {
    RandomProblem random = new RandomProblem(seed);
    if (random.infeasible) {
      return;
    }
    double rival = random.objective(random.witness);
    double[] better = SOLVER.withStepLimit(200).solve(random.problem()).point();
    rival = random.violation(better) <= 0 ? Math.min(rival, random.objective(better)) : rival;
    double rounding = 1e-9 * rival + 1e-14 * random.objective(new double[better.length]);

    List<Double> bounds = new ArrayList<>();
    Solution solution =
        SOLVER
            .withInnerSolver(inner)
            .withSchedule(paper ? Schedule.geometric() : Schedule.adaptive())
            .withStepLimit(steps)
            .withListener(progress -> bounds.add(progress.lowerBound()))
            .solve(random.problem());
    solution.lowerBound().ifPresent(bounds::add);
    assertThat(solution.status()).isNotIn(Status.INFEASIBLE, Status.UNBOUNDED);
    for (double bound : bounds) {
      assertThat(bound).as("%s", random).isLessThanOrEqualTo(rival + rounding);
    }
  }

  @Property(seed = "2")
  void rescalingTheDataRescalesTheAnswer(
      @ForAll long seed,
      @ForAll Loss loss,
      @ForAll Measure measure,
      @ForAll @IntRange(min = -8, max = 8) int featurePower,
      @ForAll @IntRange(min = -8, max = 8) int responsePower) {
    Sample sample = Sample.of(40, 6, seed);
    double featureUnit = Math.pow(10, featurePower);
    double responseUnit = loss.classifies() ? 1 : Math.pow(10, responsePower);
    Solution plain = solveInUnits(sample, loss, measure, 1, 1);
    Solution scaled = solveInUnits(sample, loss, measure, featureUnit, responseUnit);

    double lossUnit = Math.pow(responseUnit, loss == Loss.SQUARED || loss == Loss.HUBER ? 2 : 1);
    assertThat(scaled.objective() / lossUnit).isCloseTo(plain.objective(), withinPercentage(2e-6));
    double[] x = scaled.point();
    Arrays.setAll(x, j -> x[j] / responseUnit * (j < 6 ? featureUnit : 1));
    // The minimiser of a piecewise linear loss need not be unique, so the point is judged by value.
    ConvexFunction original = loss.of(sample.scores(), targets(sample, loss, 1), 1);
    assertThat(original.value(x)).isCloseTo(plain.objective(), withinPercentage(2e-6));
    assertThat(measure.value(x, 6)).isLessThanOrEqualTo(0.5 * (1 + 1e-9));
  }

  private static Solution solveInUnits(
      Sample sample, Loss loss, Measure measure, double featureUnit, double responseUnit) {
    double[][] x =
        Arrays.stream(sample.features())
            .map(row -> Arrays.stream(row).map(entry -> entry * featureUnit).toArray())
            .toArray(double[][]::new);
    double[] y = targets(sample, loss, responseUnit);
    double budget = 0.5 * Math.pow(responseUnit / featureUnit, measure == Measure.RIDGE ? 2 : 1);
    return solve(loss.of(new Sample(x, y).scores(), y, responseUnit), measure.of(6).atMost(budget));
  }

  /** The response in a unit, or classes that no hyperplane is likely to separate. */
  private static double[] targets(Sample sample, Loss loss, double unit) {
    double[] y = sample.response();
    return IntStream.range(0, y.length)
        .mapToDouble(i -> !loss.classifies() ? unit * y[i] : (y[i] > 5.5) == (i % 4 > 0) ? 1 : -1)
        .toArray();
  }

  private static Solution solve(ConvexFunction objective, Constraint budget) {
    Solution solution =
        SOLVER.withTolerance(1e-8).solve(Problem.minimize(objective).subjectTo("budget", budget));
    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
    return solution;
  }

  @Property(seed = "3")
  void aMultiplierIsThePenaltyThatGivesTheSameOptimum(
      @ForAll long seed, @ForAll Loss loss, @ForAll Measure measure) {
    Sample sample = Sample.of(40, 6, seed);
    ConvexFunction fit = loss.of(sample.scores(), targets(sample, loss, 1), 1);
    Solution budgeted = solve(fit, measure.of(6).atMost(0.5));
    double lambda = budgeted.multiplier("budget");
    Solution penalised = solve(fit.plus(measure.of(6).times(lambda)), Functions.zero().atMost(1));
    assertThat(penalised.objective())
        .isCloseTo(budgeted.objective() + 0.5 * lambda, withinPercentage(1e-4));
  }

  @Property(seed = "4", tries = 20)
  void aWeightCountsAsRepeatsOfItsRow(@ForAll long seed) {
    Sample sample = Sample.of(20, 4, seed);
    int[] repeats =
        IntStream.range(0, 20).flatMap(i -> IntStream.range(0, i % 3).map(k -> i)).toArray();
    double[] weights = IntStream.range(0, 20).mapToDouble(i -> i % 3).toArray();
    Operator repeated =
        Operator.of(Matrix.of(sample.features()).selectRows(repeats))
            .withIntercept()
            .minus(IntStream.of(repeats).mapToDouble(i -> sample.response()[i]).toArray());
    Operator residuals = sample.scores().minus(sample.response());
    Constraint budget = Measure.L1.of(4).atMost(1);
    for (Elementwise h : List.of(Elementwise.halfSquare(), Elementwise.quantile(0.3))) {
      double expected = solve(Functions.sum(h).of(repeated), budget).objective();
      assertThat(solve(Functions.sum(h, residuals, weights), budget).objective())
          .isCloseTo(expected, within(2e-8 * expected));
    }
  }
}
