package io.smal.internal.model.kernel;

import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.column;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.Monitor;
import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import io.smal.model.Kernel;
import io.smal.model.MultipleKernel;
import io.smal.model.Samples;
import io.smal.model.Summary;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelBoundTest {
  private static final Monitor MONITOR = Solver.defaults().withBackend("scalar").openMonitor();

  private static Grams grams(Kernel kernel, Matrix features) {
    return new Grams(
        List.of(Samples.function(kernel)),
        DataSet.of(features),
        Optional.empty(),
        new Matrix[0],
        0,
        MONITOR);
  }

  private static List<Gram.Product> times(Grams grams, double[] a, double negligible) {
    return grams.times(a, negligible, i -> false, () -> false).orElseThrow();
  }

  /** Reaches a by way of a far point, whose rounding stays in the sums. */
  private static List<Gram.Product> byDetour(Grams grams, double[] a) {
    double[] far = new Random(1).doubles(a.length, -1e6, 1e6).toArray();
    return grams.moved(times(grams, far, 0), far, a, i -> false, () -> false).orElseThrow();
  }

  private static BigDecimal exactSquare(Kernel kernel, double[][] x, double[] a) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < x.length; k++) {
        BigDecimal base = kernel.equals(Kernel.linear()) ? BigDecimal.ZERO : BigDecimal.ONE;
        for (int j = 0; j < x[i].length; j++) {
          base = base.add(new BigDecimal(x[i][j]).multiply(new BigDecimal(x[k][j])));
        }
        sum =
            sum.add(
                base.pow(Samples.function(kernel).degree())
                    .multiply(new BigDecimal(a[i]))
                    .multiply(new BigDecimal(a[k])));
      }
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({"linear, 1e9", "poly:1, 1e8", "poly:2, 1e5", "poly:3, 1e3", "poly:3, 0"})
  void aSquareIsWithinItsErrorOfExactArithmetic(String name, double offset) {
    Kernel kernel = Kernel.parse(name);
    Random random = new Random(3);
    double[][] x = new double[20][];
    double[] a = new double[20];
    for (int i = 0; i < 20; i++) {
      x[i] = row(offset + random.nextGaussian(), i % 3 * random.nextDouble());
      a[i] = i % 2 == 0 ? random.nextDouble() : -a[i - 1];
    }
    BigDecimal exact = exactSquare(kernel, x, a);
    DataSet data = DataSet.of(x, a);
    for (Matrix features : List.of(data.features(), Samples.sparse(data).features())) {
      Grams grams = grams(kernel, features);
      for (List<Gram.Product> products :
          List.of(
              times(grams, a, 0), times(grams, a, Double.POSITIVE_INFINITY), byDetour(grams, a))) {
        Gram.Product product = products.get(0);
        assertThat(exact.subtract(new BigDecimal(product.square())).abs())
            .isLessThanOrEqualTo(new BigDecimal(product.error()));
      }
      assertThat(times(grams, a, 0).get(0).error()).isLessThan(1e-7 * exact.doubleValue());
    }
  }

  @Test
  void anImbalanceIsChargedFor() {
    // The optimum is 1/2. Here w = 0, so the plain formula would give 4.
    double[] a = row(-3, 1);
    Grams grams = grams(Kernel.linear(), Matrix.of(column(1, 3)));
    assertThat(KernelBound.of(a, grams.each(), times(grams, a, 0), new KernelWeights(1)))
        .isLessThanOrEqualTo(0.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1234.5, 98765.4321, 7654321.123, 1.23456789e8, 1e10 / 3})
  void anOffsetNeverLiftsTheBoundAboveTheOptimum(double offset) {
    // The intercept absorbs the offset, and the margin needs w = 2 over the inner rows' distance.
    DataSet data = DataSet.of(column(offset - 2, offset, offset + 2, offset + 5), row(0, 0, 1, 1));
    double optimum = 2 / Math.pow((offset + 2) - offset, 2);
    for (Kernel kernel : List.of(Kernel.linear(), Kernel.polynomial(1))) {
      Summary summary =
          MultipleKernel.of(kernel)
              .cost(10)
              .solver(Solver.defaults().withStepLimit(5000))
              .fit(data)
              .summary();
      double bound = summary.lowerBound().orElseThrow();
      assertThat(bound).isLessThanOrEqualTo(optimum);
      assertThat(summary.objective()).isGreaterThan(optimum * (1 - 1e-5));
      assertThat(summary.gap()).isEqualTo((summary.objective() - bound) / summary.gapDivisor());
    }
  }

  @ParameterizedTest
  @CsvSource({"linear, 1000", "linear, 30000", "poly:2, 30", "rbf:1e-6, 1000"})
  void unscaledColumnsAreStillCertified(String kernel, double unit) {
    DataSet data = Samples.twoClasses(7, 60, 2);
    double[][] x = Samples.cells(data);
    for (double[] cells : x) {
      cells[0] = unit * (3 + cells[0]);
    }
    Summary summary =
        MultipleKernel.of(Kernel.parse(kernel))
            .fit(Samples.withFeatures(data, Matrix.of(x)))
            .summary();
    assertCertified(summary);
    assertThat(summary.notes()).isEmpty();
  }
}
