package io.smal.model;

import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.InnerSolver;
import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Seeded kernel problems with repeated rows, row weights, large values and large costs. Each model
 * is judged from the definitions, in exact arithmetic. {@code -Dsmal.stress} sets their number.
 */
class KernelStressTest {
  private static final int PROBLEMS = Integer.getInteger("smal.stress", 100);
  private static final double TOLERANCE = 1e-6;

  /** The referee's own rounding, once its sums have cancelled. */
  private static final double ROUNDING = 1e-11;

  private static final MathContext DIGITS = new MathContext(60);

  private record Draw(
      double[][] x, double[] y, double[] weights, List<Kernel> kernels, double p, double cost) {
    static Draw of(Random random) {
      int rows = 4 + random.nextInt(random.nextInt(8) == 0 ? 120 : 30);
      double unit = row(1e-3, 1, 1, 30, 300)[random.nextInt(5)];
      double offset = row(0, 0, 10)[random.nextInt(3)];
      double apart = row(0, 0.5, 4)[random.nextInt(3)];
      boolean whole = random.nextBoolean();
      double spread = random.nextInt(3);
      double[] y = IntStream.range(0, rows).mapToDouble(i -> i % 3 == 0 ? 1 : -1).toArray();
      double[][] x = new double[rows][1 + random.nextInt(4)];
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < x[i].length; j++) {
          double value = offset + apart * y[i] + random.nextGaussian();
          x[i][j] = unit * (whole ? Math.rint(value) : value);
        }
      }
      List<Kernel> kernels =
          Stream.generate(
                  () ->
                      switch (random.nextInt(4)) {
                        case 0 -> Kernel.linear();
                        case 1 -> Kernel.rbf(Math.pow(10, random.nextInt(4) - 2) / unit / unit);
                        default -> Kernel.polynomial(2 + random.nextInt(2));
                      })
              .limit(1 + random.nextInt(3))
              .toList();
      return new Draw(
          x,
          y,
          Arrays.stream(y).map(unused -> Math.exp(spread * random.nextGaussian())).toArray(),
          kernels,
          row(1, 1, 1.1, 2, Double.POSITIVE_INFINITY)[random.nextInt(5)],
          Math.pow(10, random.nextInt(8) - 3));
    }

    KernelModel fit(Solver solver) {
      DataSet data = DataSet.of(x, y).withWeights(weights);
      return MultipleKernel.of(kernels).norm(p).cost(cost).solver(solver).fit(data);
    }

    double objective(KernelModel model) {
      SupportVectors vectors = model.expansion().vectors();
      double[] theta = model.theta();
      double[] levels = new double[theta.length];
      BigDecimal[] scores = new BigDecimal[y.length];
      Arrays.fill(scores, exact(model.intercept()));
      for (int m = 0; m < theta.length; m++) {
        BigDecimal[] product = times(kernels.get(m), vectors);
        BigDecimal square = BigDecimal.ZERO;
        for (int v = 0; v < vectors.size(); v++) {
          square =
              square.add(exact(vectors.coefficients()[v]).multiply(product[vectors.rows()[v]]));
        }
        levels[m] = square.doubleValue() / 2;
        for (int i = 0; i < y.length; i++) {
          scores[i] = scores[i].add(exact(theta[m]).multiply(product[i]));
        }
      }
      double objective = Vectors.dot(theta, levels);
      for (int i = 0; i < y.length; i++) {
        double shortfall = BigDecimal.ONE.subtract(exact(y[i]).multiply(scores[i])).doubleValue();
        objective += cost * weights[i] * Math.max(0, shortfall);
      }
      return objective;
    }

    private BigDecimal[] times(Kernel kernel, SupportVectors vectors) {
      BigDecimal[] product = new BigDecimal[y.length];
      Arrays.fill(product, BigDecimal.ZERO);
      for (int i = 0; i < y.length; i++) {
        for (int v = 0; v < vectors.size(); v++) {
          BigDecimal value = value(kernel, x[i], x[vectors.rows()[v]]);
          product[i] = product[i].add(exact(vectors.coefficients()[v]).multiply(value));
        }
      }
      return product;
    }
  }

  private static BigDecimal exact(double value) {
    return new BigDecimal(value);
  }

  /** Only an exponential is rounded, and by far less than smal allows for. */
  private static BigDecimal value(Kernel kernel, double[] x, double[] z) {
    BigDecimal product = BigDecimal.ZERO;
    double distance = 0;
    for (int j = 0; j < x.length; j++) {
      product = product.add(exact(x[j]).multiply(exact(z[j]), DIGITS));
      distance += (x[j] - z[j]) * (x[j] - z[j]);
    }
    if (kernel.function().degree() == 0) {
      return exact(StrictMath.exp(-Names.parameter(kernel.toString()) * distance));
    }
    return kernel.function().isLinear()
        ? product
        : product.add(BigDecimal.ONE).pow(kernel.function().degree(), DIGITS);
  }

  /** A bound must hold against every model, so each is also held to that of a finer solve. */
  @Test
  void noClaimIsFalse() {
    Solver solver = Solver.defaults().withThreads(1).withStepLimit(20_000);
    int certified = 0;
    for (int seed = 0; seed < PROBLEMS; seed++) {
      Draw draw = Draw.of(new Random(31L * seed));
      Solver other =
          seed % 10 == 0
              ? solver.withInnerSolver(InnerSolver.NEWTON).withStepLimit(200)
              : solver.withTolerance(1e-9);
      List<KernelModel> models = List.of(draw.fit(solver), draw.fit(other));
      double[] objectives = models.stream().mapToDouble(draw::objective).toArray();
      for (int k = 0; k < models.size(); k++) {
        Summary summary = models.get(k).summary();
        double bound = summary.lowerBound().orElseThrow();
        assertThat(bound)
            .as("the bound of seed %d", seed)
            .isLessThanOrEqualTo(Math.min(objectives[0], objectives[1]) * (1 + ROUNDING));
        if (summary.status() == Status.OPTIMAL) {
          assertThat(objectives[k] - bound)
              .as("the gap of seed %d", seed)
              .isLessThanOrEqualTo(TOLERANCE * objectives[k]);
        }
      }
      certified += models.get(0).summary().status() == Status.OPTIMAL ? 1 : 0;
    }
    assertThat(certified).isGreaterThan(PROBLEMS * 9 / 10);
  }
}
