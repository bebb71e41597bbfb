package io.smal.bench;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.smal.bench.Workload.Kind;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Hands a workload to the race. */
@Command(name = "export", description = "Writes one workload as NumPy files and workload.json.")
final class Export implements Callable<Integer> {
  private static final int HEADER_BYTES = 128;

  @Parameters(
      index = "0",
      paramLabel = "WORKLOAD",
      description = "One of ${COMPLETION-CANDIDATES}.",
      showDefaultValue = Visibility.NEVER)
  private Workload workload = Workload.FUSED_1K;

  @Parameters(index = "1", paramLabel = "FOLDER", showDefaultValue = Visibility.NEVER)
  private Path folder = Path.of("");

  @Option(names = "--scale", description = "Multiplies the rows and the columns.")
  private double scale = 1;

  @Override
  public Integer call() throws IOException {
    Instance instance = workload.generate(scale);
    Matrix matrix = instance.data().features();
    Files.createDirectories(folder);
    writeVector("y", instance.data().response().numbers());
    if (matrix instanceof DenseMatrix dense) {
      write("X", dense.rows() + ", " + dense.columns(), dense.rows(), dense::doubleRow);
    } else if (matrix instanceof SparseMatrix sparse) {
      writeVector("ends", IntStream.range(0, sparse.rows()).mapToDouble(sparse::end).toArray());
      writeVector("indices", Arrays.stream(sparse.indices()).asDoubleStream().toArray());
      writeVector("values", sparse.values());
    }
    Map<String, Double> limits =
        instance.kind() == Kind.NEYMAN_PEARSON ? Map.of("alpha", Instance.ALPHA) : Map.of();
    new ObjectMapper()
        .writeValue(
            folder.resolve("workload.json").toFile(),
            Map.of("columns", matrix.columns(), "budgets", instance.budgets(), "limits", limits));
    return 0;
  }

  private void writeVector(String name, double[] values) throws IOException {
    write(name, values.length + ",", 1, row -> values);
  }

  private void write(String name, String shape, int rows, IntFunction<double[]> row)
      throws IOException {
    String header =
        "\223NUMPY\1\0"
            + (char) (HEADER_BYTES - 10)
            + "\0{'descr': '<f8', 'fortran_order': False, 'shape': ("
            + shape
            + ")}";
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(folder.resolve(name + ".npy")))) {
      out.write(
          (header + " ".repeat(HEADER_BYTES - 1 - header.length()) + "\n").getBytes(ISO_8859_1));
      byte[] bytes = new byte[row.apply(0).length * Double.BYTES];
      for (int i = 0; i < rows; i++) {
        ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asDoubleBuffer().put(row.apply(i));
        out.write(bytes);
      }
    }
  }
}
