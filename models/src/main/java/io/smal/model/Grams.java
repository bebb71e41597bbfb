package io.smal.model;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** The matrices of the kernels' values on the training rows. */
final class Grams {
  /** The share of the free heap that the matrices may take, leaving room for the solver. */
  private static final double USABLE = 0.8;

  private Grams() {}

  /** Refuses matrices that would not fit in this many bytes of heap. */
  static void checkMemory(int kernels, int rows, long heap) {
    double bytes = (double) Double.BYTES * kernels * rows * rows;
    Require.that(
        bytes <= USABLE * heap,
        String.format(
            Locale.ROOT,
            "%s on %,d rows %s %s GB of memory, but only %s GB can be used;"
                + " take fewer rows or kernels, or give Java more with -Xmx (for the smal command, in SMAL_OPTS)",
            kernels == 1 ? "1 kernel" : kernels + " kernels",
            rows,
            kernels == 1 ? "needs" : "need",
            gigabytes(bytes),
            gigabytes(USABLE * heap)));
  }

  private static long bytes(Matrix matrix) {
    return matrix.entries()
        * (matrix instanceof DenseMatrix dense ? dense.isSinglePrecision() ? 4 : 8 : 12);
  }

  private static String gigabytes(double bytes) {
    return new BigDecimal(bytes / 1e9)
        .round(new MathContext(3))
        .stripTrailingZeros()
        .toPlainString();
  }

  /** Returns a matrix for each kernel, or nothing if the work is cancelled first. */
  static Optional<List<Gram>> of(
      List<Kernel> kernels, Matrix features, Matrix[] precomputed, BooleanSupplier cancelled) {
    int size = features.rows();
    Kernel.checkGiven(kernels, precomputed, size, size);
    List<Kernel> computed = kernels.stream().filter(kernel -> !kernel.isPrecomputed()).toList();
    long taken =
        Stream.concat(Stream.of(features), Stream.of(precomputed)).mapToLong(Grams::bytes).sum();
    checkMemory(computed.size(), size, Math.max(0, Runtime.getRuntime().maxMemory() - taken));
    double[][][] values = new double[computed.size()][size][];
    Similarity similarity = new Similarity(features);
    for (int i = 0; i < size && !computed.isEmpty(); i++) {
      if (cancelled.getAsBoolean()) {
        return Optional.empty();
      }
      for (double[][] gram : values) {
        gram[i] = new double[size];
      }
      similarity.load(features, i, IntUnaryOperator.identity());
      for (int k = 0; k <= i; k++) {
        similarity.compare(k);
        for (int m = 0; m < values.length; m++) {
          values[m][i][k] = similarity.under(computed.get(m));
          values[m][k][i] = values[m][i][k];
        }
      }
    }
    Iterator<Matrix> given = List.of(precomputed).iterator();
    Iterator<double[][]> made = List.of(values).iterator();
    List<Gram> grams = new ArrayList<>();
    for (Kernel kernel : kernels) {
      Matrix matrix = kernel.isPrecomputed() ? given.next() : Matrix.of(made.next());
      grams.add(new Gram(kernel, features, matrix));
    }
    return Optional.of(grams);
  }
}
