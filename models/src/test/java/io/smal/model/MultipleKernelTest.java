package io.smal.model;

import static io.smal.model.Samples.CLOSE;
import static io.smal.model.Samples.EXACT;
import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.assertSameOptimum;
import static io.smal.model.Samples.column;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.InnerSolver;
import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultipleKernelTest {
  private static final DataSet DATA = Samples.twoClasses(1, 40, 3);
  private static final Solver NEWTON = Solver.defaults().withInnerSolver(InnerSolver.NEWTON);
  private static final MultipleKernel THREE =
      MultipleKernel.of(Kernel.linear(), Kernel.polynomial(2), Kernel.rbf(0.5));

  /** Returns the kernels of {@link #THREE} between two sets of rows, from their definitions. */
  private static Matrix[] values(DataSet left, DataSet right) {
    double[][][] values = new double[3][left.rows()][right.rows()];
    double[][] x = Samples.cells(left);
    double[][] z = Samples.cells(right);
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < z.length; k++) {
        double distance = 0;
        for (int j = 0; j < x[i].length; j++) {
          values[0][i][k] += x[i][j] * z[k][j];
          distance += Math.pow(x[i][j] - z[k][j], 2);
        }
        values[1][i][k] = Math.pow(1 + values[0][i][k], 2);
        values[2][i][k] = Math.exp(-0.5 * distance);
      }
    }
    return Stream.of(values).map(Matrix::of).toArray(Matrix[]::new);
  }

  @Test
  void twoIdenticalKernelsShareTheBall() {
    KernelModel model = MultipleKernel.of(Kernel.rbf(1), Kernel.rbf(1)).norm(2).fit(DATA);
    assertCertified(model.summary());
    assertThat(model.theta()).containsExactly(row(0.7071, 0.7071), CLOSE);
  }

  @Test
  void twoPointsHaveAClosedForm() {
    // The margin needs w = 1, and the intercept is -2.
    DataSet data = DataSet.of(column(1, 3), row(0, 1));
    KernelModel model = MultipleKernel.of(Kernel.linear()).cost(10).fit(data);
    assertThat(model.summary().objective()).isCloseTo(0.5, within(1e-6));
    assertThat(model.predict(DataSet.of(Matrix.of(column(0, 5)))).scores())
        .containsExactly(row(-2, 3), CLOSE);
  }

  @Test
  void aLinearKernelIsARidgePenalisedHinge() {
    KernelModel model = MultipleKernel.of(Kernel.linear()).cost(2).solver(EXACT).fit(DATA);
    LinearModel linear =
        Regression.of(Loss.hinge()).penalty(Measure.ridge(), 1 / 80.0).solver(EXACT).fit(DATA);
    assertThat(model.summary().objective())
        .isCloseTo(80 * linear.summary().objective(), within(1e-6));
    assertThat(model.predict(DATA).scores())
        .containsExactly(linear.predict(DATA).scores(), within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1.01, 1", "1.5, 0.01", "2, 1", "2, 1e5", "7, 1", "Infinity, 1"})
  void theCertificateIsOnThePrimalOfTheReturnedModel(double p, double cost) {
    KernelModel model = THREE.norm(p).cost(cost).fit(DATA);
    assertCertified(model.summary());
    double[] theta = model.theta();
    double norm =
        Double.isInfinite(p)
            ? Arrays.stream(theta).max().orElseThrow()
            : Math.pow(Arrays.stream(theta).map(t -> Math.pow(t, p)).sum(), 1 / p);
    assertThat(norm).isCloseTo(1, within(1e-12));

    // The sum of theta_m a'K_m a is that of a_i times the score without the intercept.
    double[] scores = model.predict(DATA).scores();
    SupportVectors vectors = model.expansion().vectors();
    double objective = 0;
    for (int v = 0; v < vectors.size(); v++) {
      objective += vectors.coefficients()[v] * (scores[vectors.rows()[v]] - model.intercept()) / 2;
    }
    for (int i = 0; i < scores.length; i++) {
      objective += cost * Math.max(0, 1 - (i % 2 == 1 ? scores[i] : -scores[i]));
    }
    assertThat(model.summary().objective()).isCloseTo(objective, withinPercentage(1e-6));
    assertThat(model.summary().lowerBound().orElseThrow())
        .isCloseTo(objective, withinPercentage(1.1e-4));
  }

  @ParameterizedTest
  @CsvSource({"1", "1.5", "2"})
  void aNamedInnerSolverReachesTheSameOptimum(double p) {
    assertSameOptimum(THREE.norm(p).solver(NEWTON).fit(DATA), THREE.norm(p).fit(DATA));
  }

  @Test
  void noMixOfKernelsBeatsTheBound() {
    MultipleKernel given = MultipleKernel.of(Kernel.precomputed());
    double bound =
        MultipleKernel.of(Kernel.linear(), Kernel.rbf(0.5))
            .norm(3)
            .fit(DATA)
            .summary()
            .lowerBound()
            .orElseThrow();
    Matrix[] values = values(DATA, DATA);
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step <= 20; step++) {
      double[][] mix = new double[40][40];
      for (int i = 0; i < 40; i++) {
        values[0].addRow(i, step / 20.0, mix[i]);
        values[2].addRow(i, Math.cbrt(1 - Math.pow(step / 20.0, 3)), mix[i]);
      }
      least = Math.min(least, given.fit(DATA, Matrix.of(mix)).summary().objective());
    }
    assertThat(least).isBetween(bound, 1.001 * bound);
  }

  @Test
  void precomputedKernelsGiveTheSameModel() {
    DataSet fresh = Samples.twoClasses(2, 9, 3);
    Kernel given = Kernel.precomputed();
    KernelModel computed = THREE.norm(2).solver(EXACT).fit(DATA);
    double[] expected = computed.predict(fresh).scores();
    KernelModel all =
        MultipleKernel.of(given, given, given).norm(2).solver(EXACT).fit(DATA, values(DATA, DATA));
    assertThat(all.predict(fresh, values(fresh, DATA)).scores())
        .containsExactly(expected, within(1e-3));
    KernelModel mixed =
        MultipleKernel.of(Kernel.linear(), given, Kernel.rbf(0.5))
            .norm(2)
            .solver(EXACT)
            .fit(DATA, values(DATA, DATA)[1]);
    assertThat(mixed.predict(fresh, values(fresh, DATA)[1]).scores())
        .containsExactly(expected, within(1e-3));
    assertRefused(() -> mixed.predict(fresh), "0 matrices for 1 precomputed");
    assertRefused(() -> mixed.predict(fresh, values(DATA, fresh)[1]), "9 x 40, not 40 x 9");
  }

  @Test
  void aWeightIsARepetition() {
    DataSet data = Samples.weighted(DATA);
    assertSameOptimum(THREE.fit(data), THREE.fit(Samples.repeated(data)));
  }

  @Test
  void neitherStorageNorColumnOrderChangesAScore() {
    DataSet dense = Samples.withFeatures(DATA, Samples.linear(3, 40, 3).features());
    List<String> names = List.of("a", "b", "c");
    double[][] moved =
        Stream.of(Samples.cells(dense))
            .map(x -> row(x[2], 99, x[0], x[1]))
            .toArray(double[][]::new);
    DataSet shuffled = Samples.withFeatures(dense, Matrix.of(moved));
    double[] expected = THREE.norm(2).fit(dense).predict(dense).scores();
    for (DataSet training : List.of(dense, Samples.sparse(dense))) {
      KernelModel model = THREE.norm(2).fit(training.withFeatureNames(names));
      for (DataSet rows : List.of(shuffled, Samples.sparse(shuffled))) {
        assertThat(model.predict(rows.withFeatureNames(List.of("c", "id", "a", "b"))).scores())
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void aDistanceKeepsItsDigitsFarFromTheOrigin() {
    DataSet far = DataSet.of(new double[][] {{1e9, 1}, {1e9, 0}}, row(0, 1));
    for (DataSet data : List.of(far, Samples.sparse(far))) {
      // Both coefficients are 1 / (1 - K_12), and so is the objective.
      assertThat(MultipleKernel.of(Kernel.rbf(1)).cost(10).fit(data).summary().objective())
          .isCloseTo(1 / (1 - Math.exp(-1)), within(1e-14));
    }
  }

  @Test
  void wholeMatricesThatCannotFitAreRefusedBeforeAnyWork() {
    // No heap holds these, so an attempt would run out of memory instead.
    assertRefused(() -> THREE.solver(NEWTON).fit(Samples.twoClasses(4, 500_000, 1)), "6000 GB");
  }

  @Test
  void aStoppedFitStillHasATrueBound() {
    double optimum = THREE.fit(DATA).summary().objective();
    Summary stopped = THREE.solver(Solver.defaults().withStepLimit(1)).fit(DATA).summary();
    Summary cancelled =
        THREE.solver(Solver.defaults().withCancellation(() -> true)).fit(DATA).summary();
    assertThat(stopped.status()).isEqualTo(Status.LIMIT_REACHED);
    assertThat(cancelled.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(cancelled.work().steps()).isZero();
    for (Summary summary : List.of(stopped, cancelled)) {
      assertThat(optimum).isBetween(summary.lowerBound().orElseThrow(), summary.objective());
    }
  }

  @Test
  void refusesBadKernelsAndOptions() {
    assertRefused(() -> THREE.norm(0.5), "p must be at least 1");
    assertRefused(() -> THREE.cost(0), "C must be");
    assertRefused(() -> Kernel.parse("poly:2.5"), "whole");
    assertRefused(() -> Kernel.parse("rbf:-1"), "gamma");
    assertRefused(() -> Kernel.parse("sigmoid"), "unknown kernel 'sigmoid'");
    assertRefused(
        () -> MultipleKernel.of(Kernel.polynomial(9999)).fit(DATA), "poly:9999 overflows");
    DataSet two = DataSet.of(column(0, 1), row(0, 1));
    assertRefused(
        () -> MultipleKernel.of(Kernel.precomputed()).fit(two, Matrix.of(row(1, 2), row(2, 1))),
        "semidefinite");
  }
}
