package io.smal;

import static io.smal.Known.distanceFrom;
import static io.smal.Known.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Degenerate data, extreme budgets and problems without a solution, for each inner solver. */
@ParameterizedClass
@EnumSource(InnerSolver.class)
class EdgeCaseTest {
  private static final Sample SAMPLE = Sample.of(30, 6, 1);

  @Parameter InnerSolver inner;

  private Solution solve(Problem problem, Status expected) {
    Solver solver = Solver.defaults().withInnerSolver(inner).withStepLimit(100_000);
    Solution solution = solver.solve(problem);
    assertThat(solution.status()).as("%s", solution).isEqualTo(expected);
    return solution;
  }

  private Solution fit(Sample sample, Measure measure, double budget) {
    Constraint limit = measure.of(sample.columns()).atMost(budget);
    return solve(Problem.minimize(sample.squaredLoss()).subjectTo("c", limit), Status.OPTIMAL);
  }

  @ParameterizedTest
  @EnumSource(names = {"L1", "L2", "LINF", "RIDGE", "ELASTIC_NET", "GROUP"})
  void aBudgetOfZeroLeavesTheMean(Measure measure) {
    double[] x = fit(SAMPLE, measure, 0).point();
    assertThat(Arrays.copyOf(x, 6)).containsOnly(0.0);
    assertThat(x[6]).isCloseTo(Arrays.stream(SAMPLE.response()).sum() / 30, within(1e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"TV", "GRAPH_TV"})
  void aVariationOfZeroMakesAllEqual(Measure measure) {
    double[][] sums =
        Arrays.stream(SAMPLE.features())
            .map(row -> vector(Arrays.stream(row).sum()))
            .toArray(double[][]::new);
    double common = fit(new Sample(sums, SAMPLE.response()), Measure.L1, 100).point()[0];
    double[] x = Arrays.copyOf(fit(SAMPLE, measure, 0).point(), 6);
    assertThat(x).containsOnly(x[0]);
    assertThat(x[0]).isCloseTo(common, within(2e-3));
  }

  @ParameterizedTest
  @EnumSource
  void aBudgetFarAboveNeedChangesNothing(Measure measure) {
    Solution free = solve(Problem.minimize(SAMPLE.squaredLoss()), Status.OPTIMAL);
    Solution slack = fit(SAMPLE, measure, 1e9);
    assertThat(slack.objective()).isCloseTo(free.objective(), withinPercentage(1e-4));
    assertThat(slack.multiplier("c")).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"SQUARED", "ABSOLUTE", "QUANTILE", "HUBER"})
  void anExactFitIsFound(Loss loss) {
    double[] truth = {1, 0, 0, -2, 0, 0.5, 7};
    double[] y = new Sample(SAMPLE.features(), new double[30]).residuals(truth);
    Problem problem =
        Problem.minimize(loss.of(SAMPLE.scores(), y, 1))
            .subjectTo("l1", Measure.L1.of(6).atMost(10));
    Solution solution = solve(problem, Status.OPTIMAL);
    assertThat(solution.point()).containsExactly(truth, within(1e-5));
    assertThat(solution.lowerBound()).hasValue(0);
  }

  @Test
  void duplicateColumnsShareOneCoefficient() {
    double[][] doubled = new double[30][12];
    for (int i = 0; i < 30; i++) {
      double[] row = SAMPLE.features()[i];
      Arrays.setAll(doubled[i], j -> row[j / 2]);
    }
    Solution single = fit(SAMPLE, Measure.L1, 2);
    Solution shared = fit(new Sample(doubled, SAMPLE.response()), Measure.L1, 2);
    assertThat(shared.objective()).isCloseTo(single.objective(), withinPercentage(2e-4));
    for (int j = 0; j < 6; j++) {
      assertThat(shared.point()[2 * j] + shared.point()[2 * j + 1])
          .isCloseTo(single.point()[j], within(5e-3));
    }
  }

  @Test
  void oneRowIsFittedByItsLargestColumnOrItsIntercept() {
    Sample row = new Sample(new double[][] {{1, -4, 2}}, vector(10));
    assertThat(fit(row, Measure.L1, 1).objective()).isCloseTo(0, within(1e-12));
    Problem through =
        Problem.minimize(Functions.squaredError(Matrix.of(row.features()), row.response()))
            .subjectTo("l1", Functions.l1().atMost(1));
    assertThat(solve(through, Status.OPTIMAL).point())
        .containsExactly(vector(0, -1, 0), within(1e-5));
  }

  @ParameterizedTest
  @EnumSource
  void oneColumnIsCutAtItsBudget(Measure measure) {
    Sample line = new Sample(new double[][] {{0}, {1}, {2}}, vector(1, 4, 7));
    // One variable has no differences, so the measures of variation leave it free.
    double slope = measure.confines() ? 2 : 3;
    assertThat(fit(line, measure, 2).point())
        .containsExactly(vector(slope, 4 - slope), within(2e-3));
  }

  @Test
  void noColumnLeavesTheIntercept() {
    Sample empty = new Sample(new double[3][0], vector(1, 4, 7));
    assertThat(solve(Problem.minimize(empty.squaredLoss()), Status.OPTIMAL).point())
        .containsExactly(vector(4), within(1e-9));
  }

  @Test
  void constantAndEmptyColumnsStayAtZero() {
    double[][] x = {{0, 7, 0}, {1, 7, 0}, {2, 7, 0}};
    double[] point = fit(new Sample(x, vector(1, 4, 7)), Measure.L1, 2).point();
    assertThat(point).containsExactly(vector(2, 0, 0, 2), within(2e-3));
    assertThat(Arrays.copyOfRange(point, 1, 3)).containsOnly(0.0);
  }

  @Test
  void aConstantResponseNeedsNoCoefficient() {
    double[] y = new double[30];
    Arrays.fill(y, 0.1);
    assertThat(fit(new Sample(SAMPLE.features(), y), Measure.L1, 2).point())
        .containsExactly(vector(0, 0, 0, 0, 0, 0, 0.1), within(1e-9));
  }

  @Test
  void aProblemWithoutAnObjectiveFindsAFeasiblePoint() {
    Problem problem =
        Problem.minimize(Functions.zero()).subjectTo("near", distanceFrom(3, 4).atMost(0.5));
    assertThat(distanceFrom(3, 4).value(solve(problem, Status.OPTIMAL).point()))
        .isLessThanOrEqualTo(0.5 + 1e-8);
  }

  @Test
  void conflictsAreProven() {
    Problem base = Problem.minimize(distanceFrom(1, 2));
    Constraint large = Operator.sum(2).plus(-3).atLeastZero();
    Operator losses = Operator.of(Matrix.of(vector(-1, 3), vector(3, -1)));
    for (Problem problem :
        new Problem[] {
          base.subjectTo("a", Functions.l1().atMost(-1)),
          base.subjectTo("a", Functions.zero().plus(2).atMost(1)),
          base.within(Domain.box(0, 1)).within(Domain.box(2, 3)),
          base.subjectTo("a", large).subjectTo("b", Functions.l1().atMost(2.99)),
          base.subjectTo("a", large).subjectTo("b", Operator.sum(2).plus(-2).atMostZero()),
          base.subjectTo("a", large).within(Domain.simplex()),
          base.subjectTo("a", distanceFrom(3, 4).atMost(2)).within(Domain.ball(2.9)),
          base.subjectTo("a", Functions.cvar(0.5).of(losses).atMost(0.99)).within(Domain.simplex())
        }) {
      assertThat(solve(problem, Status.INFEASIBLE).lowerBound()).isEmpty();
    }
  }

  @Test
  void raysAreFound() {
    Problem downhill = Problem.minimize(Functions.linear(-1, -1));
    for (Problem problem :
        new Problem[] {
          downhill,
          downhill.within(Domain.box(0, Double.POSITIVE_INFINITY)),
          downhill.subjectTo("a", Operator.row(1, -2).plus(1).equalToZero()),
          downhill.subjectTo("a", Measure.TV.of(2).atMost(1)),
          Problem.minimize(Functions.linear(-2, 0).plus(Functions.l1())),
          Problem.minimize(distanceFrom(1).plus(Functions.linear(0, 1)))
        }) {
      assertThat(solve(problem, Status.UNBOUNDED).lowerBound()).isEmpty();
    }
  }

  @Test
  void aRayDoesNotHideAConflict() {
    Problem problem =
        Problem.minimize(Functions.linear(0, 0, -1))
            .subjectTo("a", Operator.sum(2).plus(-3).atLeastZero())
            .subjectTo("b", Measure.L1.of(2).atMost(1));
    solve(problem, Status.INFEASIBLE);
  }

  @Test
  void aDistantOptimumIsNotARay() {
    Problem line =
        Problem.minimize(Functions.linear(-1, -1))
            .subjectTo("a", Operator.row(1, -1).plus(1).equalToZero());
    for (Constraint distant :
        new Constraint[] {
          Functions.l1().atMost(1e12),
          Functions.linear(1, 1).atMost(1e12),
          Operator.sum(2).plus(-1e12).atMostZero(),
          Operator.selection(2, 0).plus(-1e12).atMostZero()
        }) {
      Solver solver = Solver.defaults().withInnerSolver(inner).withStepLimit(20_000);
      assertThat(solver.solve(line.subjectTo("b", distant)).status())
          .isNotIn(Status.UNBOUNDED, Status.INFEASIBLE);
    }
  }
}
