package io.smal.internal.model.kernel;

import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.assertRefused;
import static io.smal.model.Samples.assertSameOptimum;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.Monitor;
import io.smal.Progress;
import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import io.smal.model.Kernel;
import io.smal.model.KernelModel;
import io.smal.model.MultipleKernel;
import io.smal.model.Samples;
import io.smal.model.Summary;
import io.smal.model.SupportVectors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The optima in figures are Clarabel's, through CVXPY. */
class DecompositionTest {
  /** More rows than a working set holds. */
  private static final DataSet WAVES = waves(600);

  private static final double WAVES_OPTIMUM = 202.77387743;
  private static final List<Kernel> KERNELS =
      Stream.of("linear", "rbf:2@x0..x1", "rbf:0.5@x2", "rbf:0.02").map(Kernel::parse).toList();
  private static final MultipleKernel FOUR = MultipleKernel.of(KERNELS);

  private static DataSet waves(int rows) {
    double[][] x = new double[rows][];
    double[] y = new double[rows];
    for (int i = 0; i < rows; i++) {
      x[i] = row(Math.sin(i), Math.sin(0.01 * i * i), Math.cos(0.37 * i));
      y[i] = x[i][0] * x[i][1] + 0.5 * x[i][2] + 0.4 * Math.sin(2.9 * i) > 0 ? 1 : -1;
    }
    return DataSet.of(x, y);
  }

  private static void assertOptimum(Summary summary, double optimum) {
    assertCertified(summary);
    assertBrackets(summary, optimum);
  }

  private static void assertBrackets(Summary summary, double optimum) {
    assertThat(summary.lowerBound().orElseThrow()).isLessThan(optimum * (1 + 1e-8));
    assertThat(summary.objective()).isGreaterThan(optimum * (1 - 1e-8));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 202.77387743, 0.226916, 0.773084",
    "1.02, 1, 202.50617639, 0.231467, 0.779088",
    "2, 1, 195.96563468, 0.340433, 0.915551",
    "2, 100, 15929.386116, 0.141384, 0.928654"
  })
  void reachesTheOptimum(double p, double cost, double optimum, double first, double second) {
    KernelModel model = FOUR.norm(p).cost(cost).fit(WAVES);
    assertOptimum(model.summary(), optimum);
    assertThat(Arrays.copyOf(model.theta(), 2)).containsExactly(row(first, second), within(2e-3));
    assertThat(model.fitted().orElseThrow().scores())
        .containsExactly(model.predict(WAVES).scores(), within(1e-9));
  }

  @Test
  void anUnusedKernelGetsNoWeightAtAll() {
    assertThat(FOUR.fit(WAVES).theta()).endsWith(0, 0);
  }

  private static DataSet incomeAndAge() {
    return Samples.withFeatures(
        WAVES,
        Matrix.of(
            Stream.of(Samples.cells(WAVES))
                .map(x -> row(50_000 + 20_000 * x[2], 40 + 12 * x[0]))
                .toArray(double[][]::new)));
  }

  @Test
  void aLinearKernelOnIncomeAndAgeIsSolved() {
    assertOptimum(MultipleKernel.of(Kernel.linear()).fit(incomeAndAge()).summary(), 406.50646674);
  }

  @ParameterizedTest
  @CsvSource({"linear", "poly:3", "rbf:0.5"})
  void standardizingIsFittingToStandardizedColumns(String kernel) {
    DataSet raw = incomeAndAge().selectRows(IntStream.range(0, 80).toArray());
    double[][] x = Samples.cells(raw);
    for (int j : new int[] {0, 1}) {
      double mean = Stream.of(x).mapToDouble(cells -> cells[j]).average().orElseThrow();
      double squares = Stream.of(x).mapToDouble(cells -> Math.pow(cells[j] - mean, 2)).sum();
      Stream.of(x).forEach(cells -> cells[j] = (cells[j] - mean) / Math.sqrt(squares / x.length));
    }
    DataSet scaled = Samples.withFeatures(raw, Matrix.of(x));
    MultipleKernel learner = MultipleKernel.of(Kernel.parse(kernel)).solver(Samples.EXACT);
    KernelModel expected = learner.fit(scaled);
    for (DataSet data : List.of(raw, Samples.sparse(raw))) {
      KernelModel model = learner.standardize().fit(data);
      assertSameOptimum(model, expected);
      assertThat(model.predict(raw).scores())
          .containsExactly(expected.predict(scaled).scores(), within(1e-3));
    }
    assertRefused(() -> MultipleKernel.of(Kernel.linear().on("x7")).fit(raw), "'x7'");
  }

  /** Both values are taken from the definitions, so their agreement proves the model optimal. */
  @Property(tries = 60, seed = "1")
  void weakDualityConfirmsEveryModel(@ForAll long seed) {
    Random random = new Random(seed);
    int rows = 4 + random.nextInt(random.nextInt(5) == 0 ? 400 : 60);
    // Wide, nearly empty rows are held compressed, and whole numbers give repeated rows.
    int width = random.nextInt(4) == 0 ? 150 : 2;
    boolean whole = random.nextBoolean();
    double[][] x = new double[rows][width];
    double[] y = new double[rows];
    for (int i = 0; i < rows; i++) {
      y[i] = i % 3 == 0 ? 1 : -1;
      for (int j : new int[] {0, 1 + random.nextInt(width - 1)}) {
        double value = y[i] / 2 + random.nextGaussian();
        x[i][j] = whole ? Math.rint(value) : value;
      }
    }
    double p = row(1, 1, 1.001, 1.5, 4)[random.nextInt(5)];
    double cost = Math.pow(10, random.nextInt(5) - 2);
    double gamma = Math.pow(10, random.nextInt(3) - 1);
    DataSet data = Samples.sparse(DataSet.of(x, y));
    KernelModel model =
        MultipleKernel.of(Kernel.linear().on("x0"), Kernel.polynomial(2), Kernel.rbf(gamma))
            .norm(p)
            .cost(cost)
            .fit(data);
    assertCertified(model.summary());

    SupportVectors vectors = model.expansion().vectors();
    double[] a = new double[rows];
    IntStream.range(0, vectors.size())
        .forEach(v -> a[vectors.rows()[v]] = vectors.coefficients()[v]);
    double[] theta = model.theta();
    double[] levels = new double[3];
    double hinge = 0;
    for (int i = 0; i < rows; i++) {
      assertThat(y[i] * a[i]).isBetween(-0.0, cost * (1 + 1e-12));
      double score = model.intercept();
      for (int k : vectors.rows()) {
        double product = Vectors.dot(x[i], x[k]);
        double distance = Vectors.dot(x[i], x[i]) + Vectors.dot(x[k], x[k]) - 2 * product;
        double[] values = {
          x[i][0] * x[k][0], Math.pow(1 + product, 2), Math.exp(-gamma * distance)
        };
        score += a[k] * Vectors.dot(theta, values);
        for (int m = 0; m < 3; m++) {
          levels[m] += a[i] * a[k] * values[m] / 2;
        }
      }
      hinge += cost * Math.max(0, 1 - y[i] * score);
    }
    double primal = Vectors.dot(theta, levels) + hinge;
    // The dual point is a multiple of the coefficients, so take the best multiple in the box.
    double gain = Vectors.dot(y, a);
    double norm = new KernelWeights(p).value(levels);
    double s =
        Math.min(gain / (2 * norm), cost / Arrays.stream(a).map(Math::abs).max().orElseThrow());
    double dual = s * gain - s * s * norm;
    assertThat(Arrays.stream(a).sum()).isCloseTo(0, within(1e-10 * cost));
    assertThat(Arrays.stream(theta).map(t -> Math.pow(t, p)).sum()).isCloseTo(1, within(1e-12));
    assertThat(model.summary().objective()).isCloseTo(primal, withinPercentage(1e-6));
    assertThat(dual).isCloseTo(primal, withinPercentage(2e-4));
  }

  @Test
  void theCacheChangesNothing() {
    DataSet data = waves(1500);
    HingeSum hinge = new HingeSum(data.response().numbers(), data.weights());
    List<double[]> found = new ArrayList<>();
    for (long bytes : new long[] {0, 200_000, 1 << 30}) {
      try (Monitor monitor = Solver.defaults().openMonitor()) {
        Grams grams =
            new Grams(
                KERNELS.stream().map(Samples::function).toList(),
                data,
                Optional.empty(),
                new Matrix[0],
                bytes,
                monitor);
        KernelDual dual = new KernelDual(grams, hinge, new KernelWeights(2));
        found.add(new Decomposition(dual, 1e-6, 0, monitor).solve().primal().a());
      }
    }
    assertThat(found.get(0)).isEqualTo(found.get(1)).isEqualTo(found.get(2));
  }

  @Test
  void onlyTheSupportVectorsCostColumns() {
    Summary summary =
        MultipleKernel.of(Kernel.rbf(0.1)).fit(Samples.twoClasses(5, 5000, 20)).summary();
    assertCertified(summary);
    assertThat(summary.work().passes()).isLessThan(4);
  }

  @Test
  void aFitThatIsStoppedAnywhereHasATrueBound() {
    for (int checks = 1; checks < 9000; checks = 2 * checks + 1) {
      AtomicInteger left = new AtomicInteger(checks);
      List<Progress> heard = new ArrayList<>();
      Solver solver =
          Solver.defaults()
              .withCancellation(() -> left.decrementAndGet() < 0)
              .withListener(heard::add);
      Summary summary = FOUR.solver(solver).fit(WAVES).summary();
      assertThat(summary.status()).isEqualTo(Status.INTERRUPTED);
      assertBrackets(summary, WAVES_OPTIMUM);
      assertThat(heard).allMatch(now -> now.lowerBound() < WAVES_OPTIMUM);
    }
  }

  @Test
  void noTimeMeansNoKernelValues() {
    Solver solver = Solver.defaults().withTimeLimit(Duration.ZERO);
    Summary summary = FOUR.solver(solver).fit(waves(100_000)).summary();
    assertThat(summary.status()).isEqualTo(Status.LIMIT_REACHED);
    assertThat(summary.work().passes()).isZero();
  }

  @Test
  void theExponentialIsWithinItsError() {
    double[] x = new Random(1).doubles(100_000, -40, 5).map(Math::exp).toArray();
    x[0] = 0;
    x[1] = Double.POSITIVE_INFINITY;
    double[] found = new double[x.length];
    KernelLoops.exp(1, x, new double[x.length], found, x.length);
    assertThat(found)
        .startsWith(1, 0)
        .containsExactly(
            Arrays.stream(x).map(value -> StrictMath.exp(-value)).toArray(),
            within(KernelLoops.EXP_ROUNDINGS * DoubleDouble.ULP));
  }
}
