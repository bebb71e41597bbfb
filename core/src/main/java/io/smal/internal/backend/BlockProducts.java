package io.smal.internal.backend;

import io.smal.internal.linalg.Triangles;
import io.smal.matrix.BlockMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The passes over a {@link BlockMatrix}: on any backend, one block product serves all outputs. */
final class BlockProducts implements Products {
  private final BlockMatrix matrix;
  private final Products features;
  private final boolean ownsFeatures;
  private final int outputs;
  private final int width;

  BlockProducts(BlockMatrix matrix, Products features, boolean ownsFeatures) {
    this.matrix = matrix;
    this.features = features;
    this.ownsFeatures = ownsFeatures;
    outputs = matrix.outputs();
    width = matrix.features().columns();
  }

  @Override
  public void multiply(double[] x, double[] z) {
    multiplyBlock(new double[][] {x}, new double[][] {z});
  }

  @Override
  public void multiplyTransposed(double[] u, double[] g) {
    multiplyTransposedBlock(new double[][] {u}, new double[][] {g});
  }

  @Override
  public void multiplyBlock(double[][] x, double[][] z) {
    double[][] coefficients = new double[x.length * outputs][width + 1];
    double[][] scores = new double[coefficients.length][matrix.features().rows()];
    for (int v = 0; v < x.length; v++) {
      for (int c = 0; c < matrix.columns(); c++) {
        coefficients[v * outputs + matrix.output(c)][matrix.feature(c)] = x[v][c];
      }
    }
    if (width > 0) {
      features.multiplyBlock(coefficients, scores);
    }
    for (int k = 0; k < scores.length; k++) {
      for (int i = 0; i < scores[k].length; i++) {
        scores[k][i] += coefficients[k][width];
      }
    }
    for (int v = 0; v < x.length; v++) {
      matrix.gather(Arrays.copyOfRange(scores, v * outputs, (v + 1) * outputs), z[v]);
    }
  }

  @Override
  public void multiplyTransposedBlock(double[][] u, double[][] g) {
    transpose(u, g, features::multiplyTransposedBlock);
  }

  @Override
  public void screenTransposedBlock(double[][] u, double[][] g, Supplier<List<Screen>> screens) {
    Supplier<List<Screen>> byOutput = () -> screens.get().stream().map(this::byOutput).toList();
    transpose(
        u, g, (slopes, products) -> features.screenTransposedBlock(slopes, products, byOutput));
  }

  private Screen byOutput(Screen screen) {
    return new Screen(screen.norms().byOutput(matrix), screen.level(), screen.best());
  }

  private void transpose(
      double[][] u, double[][] g, BiConsumer<double[][], double[][]> ofFeatures) {
    double[][] slopes = new double[u.length * outputs][];
    double[][] products = new double[slopes.length][width + 1];
    for (int v = 0; v < u.length; v++) {
      System.arraycopy(matrix.scatter(u[v]), 0, slopes, v * outputs, outputs);
    }
    if (width > 0) {
      ofFeatures.accept(slopes, products);
    }
    for (int k = 0; k < slopes.length; k++) {
      products[k][width] = sum(slopes[k]);
    }
    for (int v = 0; v < u.length; v++) {
      for (int c = 0; c < matrix.columns(); c++) {
        g[v][c] = products[v * outputs + matrix.output(c)][matrix.feature(c)];
      }
    }
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  @Override
  public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
    double[][] ofScores = matrix.scatterWeights(weights);
    double[][] ofFeatures = new double[outputs][];
    for (int k = 0; k < outputs; k++) {
      boolean repeats = k > 0 && Arrays.equals(ofScores[k], ofScores[k - 1]);
      ofFeatures[k] = repeats ? ofFeatures[k - 1] : squares(ofScores[k]);
    }
    multiplyTransposed(weights, sums);
    double total = sum(weights);
    for (int c = 0; c < matrix.columns(); c++) {
      double raw = ofFeatures[matrix.output(c)][matrix.feature(c)];
      squares[c] = raw + shift[c] * (shift[c] * total - 2 * sums[c]);
      sums[c] -= shift[c] * total;
    }
  }

  /** Returns the weighted sum of each feature's squares, and then that of the weights. */
  private double[] squares(double[] weights) {
    double[] squares = new double[width + 1];
    if (width > 0) {
      features.moments(weights, new double[width], new double[width], squares);
    }
    squares[width] = sum(weights);
    return squares;
  }

  /** The block of two outputs is a Gram matrix of the features, which a contrast negates. */
  @Override
  public void gram(
      double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
    int[][] places = new int[outputs][];
    Arrays.setAll(places, k -> placesOf(k, columns));
    for (int a = 0; a < columns.length; a++) {
      Arrays.fill(lower[a], 0, a + 1, 0);
    }
    for (int k = 0; k < outputs; k++) {
      double[][] shared = matrix.sharedWeights(weights, k);
      for (int l = matrix.hasContrasts() ? 0 : k; l <= k; l++) {
        if (places[k].length > 0 && places[l].length > 0) {

          writeBlock(k == l ? 1 : -1, shared[l], columns, places[k], places[l], lower);
        }
      }
    }
    double[] all = new double[matrix.columns()];
    multiplyTransposed(weights, all);
    double total = sum(weights);
    for (int a = 0; a < columns.length; a++) {
      sums[a] = all[columns[a]] - shift[a] * total;
      for (int b = 0; b <= a; b++) {
        lower[a][b] -= shift[a] * sums[b] + shift[b] * all[columns[a]];
      }
    }
  }

  private int[] placesOf(int output, int[] columns) {
    return IntStream.range(0, columns.length)
        .filter(a -> matrix.output(columns[a]) == output)
        .toArray();
  }

  private void writeBlock(
      double sign, double[] weights, int[] columns, int[] some, int[] others, double[][] lower) {
    int[] read =
        matrix
            .featuresOf(
                IntStream.concat(Arrays.stream(some), Arrays.stream(others)).map(a -> columns[a]))
            .stream()
            .toArray();
    // The last row is that of the intercept.
    double[][] gram = Triangles.create(read.length + 1);
    if (read.length > 0) {
      double[][] top = Arrays.copyOf(gram, read.length);
      features.gram(weights, read, new double[read.length], top, gram[read.length]);
    }
    gram[read.length][read.length] = sum(weights);
    int[] othersRead = Arrays.stream(others).map(b -> place(read, columns[b])).toArray();
    for (int a : some) {
      int i = place(read, columns[a]);
      for (int o = 0; o < others.length; o++) {
        int j = othersRead[o];
        lower[Math.max(a, others[o])][Math.min(a, others[o])] =
            sign * gram[Math.max(i, j)][Math.min(i, j)];
      }
    }
  }

  private int place(int[] read, int column) {
    return matrix.isIntercept(column)
        ? read.length
        : Arrays.binarySearch(read, matrix.feature(column));
  }

  @Override
  public Matrix selectColumns(int[] columns) {
    return matrix.selectColumns(columns);
  }

  @Override
  public void close() {
    if (ownsFeatures) {
      features.close();
    }
  }
}
