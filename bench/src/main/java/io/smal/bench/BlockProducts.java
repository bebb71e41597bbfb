package io.smal.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.smal.data.DataSet;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.io.DataFiles;
import io.smal.io.ReadOptions;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Times the cpu backend's products with one matrix. Entry j of a block's vector k is {@code sin((k
 * + 1) (j + 1))}. Each vector v of a result is printed as {@code sum v[j] cos j}, for the race to
 * check.
 */
@Command(name = "products", description = "Times the products with a matrix, and prints JSON.")
final class BlockProducts implements Callable<Integer> {
  private static final String BACKEND = "cpu";

  private final Map<String, Timed<double[]>> timings = new LinkedHashMap<>();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "DATA",
      description = "A NumPy file, or a LIBSVM file with indices from 0.",
      showDefaultValue = Visibility.NEVER)
  private Path file = Path.of("");

  @Option(names = "--response", description = "The response of a NumPy file.")
  private @Nullable Path response;

  @Option(names = "--vectors", split = ",", description = "How many are in each block.")
  private int[] widths = {4, 16, 64};

  @Option(names = "--seconds", description = "How long to warm up, and then to measure.")
  private double seconds = 1;

  @Option(names = "--threads", description = "The most threads to use.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Override
  public Integer call() throws IOException {
    ReadOptions options = ReadOptions.defaults();
    DataSet data =
        DataFiles.read(
            file, response == null ? options.withIndexBase(0) : options.withResponse(response));
    try (Gradient gradient = new Gradient(BACKEND, threads, data)) {
      time("X'(Xb - y)", gradient::compute, gradient.compute());
    }
    Matrix matrix = data.features();
    try (Backend backend = Gradient.open(BACKEND, threads, matrix);
        Products products = backend.load(matrix)) {
      for (int width : widths) {
        timeBlocks(products, matrix, width);
      }
      if (matrix instanceof DenseMatrix && matrix.rows() > matrix.columns()) {
        timeGram(products, matrix);
      }
    }
    new ObjectMapper().writeValue(spec.commandLine().getOut(), timings);
    return 0;
  }

  private void timeBlocks(Products products, Matrix matrix, int width) {
    double[][] x = block(width, matrix.columns());
    double[][] z = new double[width][matrix.rows()];
    time("X B, " + width + " vectors", () -> products.multiplyBlock(x, z), z);
    double[][] u = block(width, matrix.rows());
    double[][] g = new double[width][matrix.columns()];
    time("X'U, " + width + " vectors", () -> products.multiplyTransposedBlock(u, g), g);
  }

  private void timeGram(Products products, Matrix matrix) {
    double[] weights = new double[matrix.rows()];
    Arrays.fill(weights, 1);
    int[] columns = IntStream.range(0, matrix.columns()).toArray();
    double[] shift = new double[columns.length];
    double[] sums = new double[columns.length];
    double[][] lower = new double[columns.length][];
    Arrays.setAll(lower, k -> new double[k + 1]);
    time("X'X", () -> products.gram(weights, columns, shift, lower, sums), lower);
  }

  private void time(String name, Runnable product, double[]... result) {
    Timed<double[][]> timed =
        Timed.of(
            () -> {
              product.run();
              return result;
            },
            seconds);
    double[] digests = Arrays.stream(result).mapToDouble(BlockProducts::digest).toArray();
    timings.put(name, new Timed<>(digests, timed.seconds()));
  }

  private static double[][] block(int width, int length) {
    double[][] block = new double[width][length];
    for (int k = 0; k < width; k++) {
      double frequency = k + 1;
      Arrays.setAll(block[k], j -> Math.sin(frequency * (j + 1)));
    }
    return block;
  }

  private static double digest(double[] vector) {
    return IntStream.range(0, vector.length).mapToDouble(j -> vector[j] * Math.cos(j)).sum();
  }
}
