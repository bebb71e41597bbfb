package io.smal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.InnerSolver;
import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** What every family is held to. */
final class FamilyChecks {
  static final List<Measure> MEASURES =
      List.of(
          Measure.l1(),
          Measure.l1().exempting("x1"),
          Measure.l2(),
          Measure.linf(),
          Measure.ridge(),
          Measure.elasticNet(0.3),
          Measure.totalVariation(),
          Measure.trend(),
          Measure.group(List.of(new int[] {0, 1}, new int[] {2, 3, 4})),
          Measure.graphTotalVariation(
              List.of(new int[] {0, 2}, new int[] {2, 4}, new int[] {0, 4})));

  private FamilyChecks() {}

  /**
   * Returns features that are half zeros, sparse for an odd seed, with weights of which some are
   * zero.
   */
  static DataSet design(int seed, int rows, int columns) {
    Random random = new Random(seed);
    double[][] cells = new double[rows][columns];
    int[] starts = new int[rows + 1];
    IntStream.Builder indices = IntStream.builder();
    List<Double> values = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        if (random.nextBoolean()) {
          cells[i][j] = 0.3 + random.nextGaussian();
          indices.add(j);
          values.add(cells[i][j]);
        }
      }
      starts[i + 1] = values.size();
    }
    Matrix features =
        seed % 2 == 0
            ? Matrix.of(cells)
            : SparseMatrix.of(
                columns,
                starts,
                indices.build().toArray(),
                values.stream().mapToDouble(Double::doubleValue).toArray());
    return DataSet.of(features)
        .withWeights(random.ints(rows, 0, 8).mapToDouble(k -> k / 4.0).toArray());
  }

  /** Returns a score made of two neighbouring features. */
  static double signal(DataSet data, int row, int first) {
    return data.features().get(row, first) - 0.7 * data.features().get(row, first + 1);
  }

  static List<Solver> everyInnerSolver() {
    return List.of(InnerSolver.values()).stream().map(Solver.defaults()::withInnerSolver).toList();
  }

  static void assertProven(LinearModel model) {
    assertThat(model.summary().status()).isEqualTo(Status.OPTIMAL);
    assertThat(model.summary().lowerBound()).isPresent();
  }

  static void assertProven(LinearModel model, double optimum) {
    assertProven(model);
    double size = Math.abs(optimum);
    assertThat(model.summary().objective()).isCloseTo(optimum, within(1.1e-6 * size));
    assertThat(model.summary().lowerBound().orElseThrow())
        .isLessThanOrEqualTo(optimum + 1e-13 * size);
  }

  /** Checks each measure's penalty against its budget, which must give the same loss. */
  static void assertBudgetsMatchPenalties(Regression regression, DataSet data) {
    for (Measure measure : MEASURES) {
      LinearModel penalised = regression.penalty(measure, 0.02).fit(data);
      assertProven(penalised);
      double size = penalised.summary().measures().get(0).value();
      LinearModel budgeted = regression.budget(measure, size).fit(data);
      assertProven(budgeted);
      double objective = penalised.summary().objective();
      assertThat(budgeted.summary().objective() + 0.02 * size)
          .as(measure.name())
          .isCloseTo(objective, within(3e-6 * Math.abs(objective)));
    }
  }

  /** Checks that a path starts at the last penalty with no coefficient, and proves every point. */
  static void assertPathStartsAtZero(Regression regression, DataSet data) {
    Sweep sweep = Sweep.of(Measure.l1(), Role.PENALTY).points(8).depth(0.1);
    List<RegularizationPath.Point> points = regression.path(data, sweep).points();
    points.forEach(point -> assertProven(point.model()));
    assertThat(points.get(0).model().support()).isEmpty();
    assertThat(regression.penalty(Measure.l1(), 0.97 * points.get(0).value()).fit(data).support())
        .isNotEmpty();
  }

  /** Checks that cross-validation finds the signal by each metric. */
  static void assertValidationFindsSignal(Regression regression, DataSet data, Metric... metrics) {
    Sweep sweep = Sweep.of(Measure.l1(), Role.PENALTY).points(5).depth(0.1);
    for (Metric metric : metrics) {
      Selection selection =
          CrossValidation.of(regression, sweep).folds(3).scoredBy(metric).fit(data);
      assertThat(selection.status()).isEqualTo(Status.OPTIMAL);
      assertThat(selection.best().model().support()).as("by %s", metric).contains(0);
    }
  }
}
