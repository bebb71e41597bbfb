package io.smal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.kernel.KernelFunction;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.assertj.core.data.Offset;

/** Data and checks that the tests share. */
public final class Samples {
  /** With a gap of 1e-10, a point is right to about 1e-5. */
  public static final Solver EXACT = Solver.defaults().withTolerance(1e-10);

  static final Offset<Double> CLOSE = within(1e-4);

  private Samples() {}

  public static double[] row(double... values) {
    return values;
  }

  public static double[][] column(double... values) {
    return Arrays.stream(values).mapToObj(Samples::row).toArray(double[][]::new);
  }

  /** Returns data whose mean squared loss without an intercept is {@code |b - y|^2 / 2n}. */
  static DataSet identity(double... y) {
    double[][] x = new double[y.length][y.length];
    IntStream.range(0, y.length).forEach(i -> x[i][i] = 1);
    return DataSet.of(x, y);
  }

  /** Returns {@code y = 1 + 2 x0 - x1 + noise}. A third of the entries are zero. */
  static DataSet linear(long seed, int rows, int columns) {
    Random random = new Random(seed);
    double[][] x = new double[rows][columns];
    double[] y = new double[rows];
    for (int i = 0; i < rows; i++) {
      Arrays.setAll(x[i], j -> random.nextInt(3) == 0 ? 0 : random.nextGaussian() + j % 2);
      y[i] = 1 + 2 * x[i][0] - x[i][1] + random.nextGaussian();
    }
    return DataSet.of(x, y);
  }

  /** Returns alternate rows of "no" and "yes", normal around -1/2 and 1/2 in every column. */
  public static DataSet twoClasses(long seed, int rows, int columns) {
    Random random = new Random(seed);
    double[][] x = new double[rows][];
    String[] labels = new String[rows];
    for (int i = 0; i < rows; i++) {
      double centre = i % 2 - 0.5;
      x[i] = IntStream.range(0, columns).mapToDouble(j -> centre + random.nextGaussian()).toArray();
      labels[i] = centre > 0 ? "yes" : "no";
    }
    return DataSet.of(x, labels);
  }

  public static double[][] cells(DataSet data) {
    double[][] cells = new double[data.rows()][data.columns()];
    IntStream.range(0, cells.length).forEach(i -> data.features().addRow(i, 1, cells[i]));
    return cells;
  }

  public static DataSet withFeatures(DataSet data, Matrix features) {
    return DataSet.of(features).withResponse(data.response()).withWeights(data.weights());
  }

  public static DataSet sparse(DataSet data) {
    int width = data.columns();
    double[] flat = Arrays.stream(cells(data)).flatMapToDouble(Arrays::stream).toArray();
    int[] stored = IntStream.range(0, flat.length).filter(k -> flat[k] != 0).toArray();
    int[] starts = new int[data.rows() + 1];
    Arrays.stream(stored).forEach(k -> starts[k / width + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] indices = Arrays.stream(stored).map(k -> k % width).toArray();
    double[] values = Arrays.stream(stored).mapToDouble(k -> flat[k]).toArray();
    return withFeatures(data, SparseMatrix.of(width, starts, indices, values));
  }

  /** Returns the rows with weights of 1, 1, 3, 3, 0, 0 and so on. */
  static DataSet weighted(DataSet data) {
    return data.withWeights(
        IntStream.range(0, data.rows()).mapToDouble(i -> row(1, 3, 0)[i / 2 % 3]).toArray());
  }

  /** Returns each row as often as its weight says. */
  static DataSet repeated(DataSet data) {
    double[] weights = data.weights();
    int[] rows =
        IntStream.range(0, weights.length)
            .flatMap(i -> IntStream.generate(() -> i).limit((int) weights[i]))
            .toArray();
    return DataSet.of(data.features().selectRows(rows))
        .withResponse(data.response().selectRows(rows));
  }

  public static KernelFunction function(Kernel kernel) {
    return kernel.function();
  }

  public static void assertCertified(Summary summary) {
    assertThat(summary.status()).isEqualTo(Status.OPTIMAL);
    assertThat(summary.gap()).isLessThanOrEqualTo(1e-6);
    assertThat(summary.violation()).isLessThanOrEqualTo(1e-8);
  }

  public static void assertSameOptimum(Model one, Model other) {
    assertCertified(one.summary());
    assertCertified(other.summary());
    double objective = other.summary().objective();
    assertThat(one.summary().objective()).isCloseTo(objective, within(2e-6 * Math.abs(objective)));
  }

  public static void assertRefused(ThrowingCallable call, String... fragments) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(fragments);
  }
}
