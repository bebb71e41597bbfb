package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Strips.HEIGHT;

import io.smal.internal.simd.RowKernel.Operands;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;

/** Toy problems that take a kernel down every path that real ones do. See {@link Tiered}. */
final class Rehearsals {
  /** So few turns of a loop that C2 compiles its method whole, and not first from the middle. */
  private static final int TURNS = 16;

  private static final int COLUMNS = TURNS * LANES - 1;

  /** One vector, which skips a loop over pairs, and an even number. */
  private static final int[] LENGTHS = {LANES, TURNS * LANES};

  private Rehearsals() {}

  static Runnable doubles(RowKernel kernel) {
    return rows(kernel, Matrix.of(new double[GROUP][COLUMNS]));
  }

  static Runnable floats(RowKernel kernel) {
    return rows(kernel, Matrix.of(new float[GROUP][COLUMNS]));
  }

  private static Runnable rows(RowKernel kernel, DenseMatrix matrix) {
    double[] x = new double[COLUMNS + LANES];
    Operands operands = Operands.of(matrix, GROUP, x.clone());
    return () -> {
      kernel.dot(operands, x, 0, 0);
      kernel.add(operands, 0);
      kernel.dotAndAdd(operands, x, 0, 0, 0);
    };
  }

  static Runnable dots(DotKernel kernel) {
    double[][] rows = new double[GROUP][TURNS * LANES];
    double[] parts = new double[GROUP * DotKernel.TILE_COLUMNS * LANES];
    return () -> {
      for (int to : LENGTHS) {
        kernel.dot(rows[0], rows[1], to, parts);
        kernel.dots(rows, 0, GROUP - 1, rows[1], to, parts);
        kernel.tile(rows, 0, GROUP - 1, rows, 0, GROUP - 1, 0, to, parts);
      }
    };
  }

  static Runnable floatDots(FloatDotKernel kernel) {
    float[][] rows = new float[GROUP][TURNS * FloatDotKernel.FLOATS];
    float[] parts = new float[GROUP * FloatDotKernel.FLOATS];
    return () -> {
      kernel.dot(rows[0], rows[1], parts);
      kernel.addAndDot(1, rows[0], rows[1], rows[2], parts);
      kernel.dots(rows, 0, rows[1], parts);
    };
  }

  static Runnable outer(OuterKernel kernel) {
    double[][] rows = new double[TURNS][HEIGHT];
    double[] factors = new double[TURNS * GROUP];
    double[] sums = new double[GROUP * HEIGHT];
    return () -> kernel.add(rows, TURNS, 0, factors, sums, 0);
  }

  static Runnable tile(TileKernel kernel) {
    double[] strip = new double[HEIGHT * HEIGHT];
    // Three groups take a wide tile and a narrow one. Each turn of theirs is long.
    return () -> kernel.tile(strip, strip, 0, TURNS / 4, 1, strip, 0, 3 * GROUP);
  }
}
