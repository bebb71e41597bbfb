package io.smal.model;

import static io.smal.model.FamilyChecks.assertProven;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.data.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeveralTargetsTest {
  private static final Regression SQUARED = Regression.of(Loss.squared());
  private static final Solver EXACT = Solver.defaults().withTolerance(1e-9);

  private static DataSet targets(int seed, int rows, int columns) {
    DataSet data = FamilyChecks.design(seed, rows, columns);
    Random random = new Random(seed);
    List<Response> responses = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      int first = k;
      double[] y = new double[rows];
      Arrays.setAll(
          y,
          i -> Math.abs(3 + first + FamilyChecks.signal(data, i, first) + random.nextGaussian()));
      responses.add(Response.of(y));
    }
    return data.withResponses(responses).withOffsets(random.doubles(rows).toArray());
  }

  private static ProximalReference.Definition squares(DataSet data) {
    double[] weights = data.weights();
    double[][] targets = data.responses().stream().map(Response::numbers).toArray(double[][]::new);
    return (scores, slopes) -> {
      double sum = 0;
      for (int k = 0; k < scores.length; k++) {
        for (int i = 0; i < weights.length; i++) {
          slopes[k][i] = weights[i] * (scores[k][i] - targets[k][i]);
          sum += slopes[k][i] * (scores[k][i] - targets[k][i]) / 2;
        }
      }
      return sum;
    };
  }

  @ParameterizedTest
  @CsvSource({
    "0, 60, 6, squared",
    "1, 30, 120, squared",
    "2, 30, 120, squared",
    "3, 40, 8, poisson"
  })
  void aJointPenaltyAgreesWithAnIndependentSolver(int seed, int rows, int columns, String loss) {
    DataSet data = targets(seed, rows, columns);
    ProximalReference.Definition definition =
        loss.equals("squared") ? squares(data) : PoissonTest.definition(data);
    ProximalReference reference = new ProximalReference(data, 3, definition, 0.25, true);
    double optimum = reference.optimum();
    Regression regression = Regression.of(Loss.parse(loss)).penalty(Measure.l1().joint(), 0.25);
    for (Solver solver : FamilyChecks.everyInnerSolver()) {
      LinearModel model = regression.solver(solver).fit(data);
      assertProven(model, optimum);
      assertThat(model.summary().objective())
          .isCloseTo(
              reference.objective(model.scores().toArray(LinearModel[]::new)), within(1e-11));
      model.scores().forEach(score -> assertThat(score.support()).isEqualTo(model.support()));
    }
  }

  /** A measure that is summed, and a constraint on each, leave the targets apart. */
  @ParameterizedTest
  @CsvSource({"0, squared", "1, huber:0.5", "2, quantile:0.7", "3, poisson"})
  void withoutAJointMeasureEachTargetHasItsOwnFit(int seed, String loss) {
    DataSet data = targets(seed, 50, 5);
    List<UnaryOperator<Regression>> cases = new ArrayList<>();
    FamilyChecks.MEASURES.forEach(measure -> cases.add(plain -> plain.penalty(measure, 0.05)));
    cases.add(plain -> plain.penalty(Measure.l1(), 0.05).lower(Map.of("x1", 0.0)).standardize());
    cases.add(plain -> plain.withoutIntercept().sum(1));
    cases.add(
        plain ->
            plain.subjectTo(
                List.of(new LinearConstraint("pair", Map.of("x0", 1.0, "x2", 1.0), 2, 3))));
    for (UnaryOperator<Regression> options : cases) {
      Regression regression = options.apply(Regression.of(Loss.parse(loss)));
      List<Summary> apart =
          data.responses().stream()
              .map(y -> regression.solver(EXACT).fit(data.withResponse(y)).summary())
              .toList();
      LinearModel model = regression.fit(data);
      assertProven(model);
      double expected = apart.stream().mapToDouble(Summary::objective).sum();
      assertThat(model.summary().objective()).isCloseTo(expected, within(1e-5 * expected));
      for (String name :
          loss.equals("squared") ? apart.get(0).multipliers().keySet() : List.<String>of()) {
        double price = apart.stream().mapToDouble(each -> each.multiplier(name)).sum();
        assertThat(model.summary().multiplier(name)).isCloseTo(price, within(0.02));
      }
    }
  }

  @Test
  void aJointGroupOfOrthonormalColumnsShrinksAsAWhole() {
    double[][] features = {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
    DataSet data =
        DataSet.of(features, new double[4])
            .withResponses(List.of(Response.of(3, -1, 1, -3), Response.of(6, -2, 2, -6)));
    Measure group = Measure.group(List.of(new int[] {0, 1})).joint();
    LinearModel model = SQUARED.penalty(group, 1).solver(EXACT).fit(data);
    // The least-squares coefficients are 1, 2, 2 and 4, of norm 5.
    assertProven(model, 4.5);
    assertThat(model.output("y1").coefficients())
        .containsExactly(new double[] {1.6, 3.2}, within(1e-4));
    assertThatIllegalArgumentException().isThrownBy(() -> Measure.ridge().joint());
  }

  @Test
  void takesEveryBudgetAndPathsAndValidation() {
    DataSet data = targets(4, 90, 6);
    FamilyChecks.assertBudgetsMatchPenalties(SQUARED, data);
    FamilyChecks.assertPathStartsAtZero(SQUARED, data);
    FamilyChecks.assertValidationFindsSignal(SQUARED, data, Metric.LOSS, Metric.R2);
  }

  @Test
  void aPathGivesAModelBetweenItsPoints() {
    DataSet data =
        DataSet.of(new double[][] {{1}, {-1}}, new double[2])
            .withResponses(List.of(Response.of(5, -1), Response.of(-4, 4)));
    RegularizationPath path =
        SQUARED.solver(EXACT).path(data, Sweep.penalty(Measure.l1()).values(2, 1));
    assertThat(path.at(1.25).output(0).coefficient(0)).isCloseTo(1.75, within(1e-4));
    assertThat(path.at(1.25).predict(data).scores(1)[0]).isCloseTo(-2.75, within(1e-4));
    assertThat(path.at(1.25).hasSummary()).isFalse();
    assertThat(path.at(2)).isSameAs(path.points().get(0).model());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> path.at(3))
        .withMessageContaining("l1 penalty from 1 to 2");
  }
}
