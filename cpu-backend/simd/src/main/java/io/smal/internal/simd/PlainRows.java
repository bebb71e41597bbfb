package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Kernels.LANES;
import static io.smal.internal.simd.Kernels.fma;

import io.smal.matrix.DenseMatrix;
import java.util.Arrays;

/** The row kernels without vectors. Each lane is summed in their order, so the bits are theirs. */
final class PlainRows implements RowKernel {
  /** So few columns that the first cache holds them from one lane's turn to the next. */
  private static final int STRETCH = 512;

  @Override
  public void dot(Operands on, double[] x, int first, int at) {
    Arrays.fill(on.parts(), at * LANES, (at + GROUP) * LANES, 0);
    for (int from = 0; from < on.matrix().columns(); from += STRETCH) {
      for (int lane = 0; lane < LANES; lane++) {
        dotLane(on, x, first, from, lane, at * LANES + lane);
      }
    }
  }

  private static void dotLane(Operands on, double[] x, int first, int from, int lane, int at) {
    DenseMatrix matrix = on.matrix();
    int second = on.clamp(first + 1);
    int third = on.clamp(first + 2);
    int fourth = on.clamp(first + 3);
    int last = matrix.columns() - LANES + lane;
    int end = Math.min(last + LANES, from + STRETCH);
    double[] parts = on.parts();
    double sum0 = parts[at];
    double sum1 = parts[at + LANES];
    double sum2 = parts[at + 2 * LANES];
    double sum3 = parts[at + 3 * LANES];
    for (int j = from + lane; j < end; j += LANES) {
      int column = Math.min(j, last);
      sum0 = fma(matrix.get(first, column), x[j], sum0);
      sum1 = fma(matrix.get(second, column), x[j], sum1);
      sum2 = fma(matrix.get(third, column), x[j], sum2);
      sum3 = fma(matrix.get(fourth, column), x[j], sum3);
    }
    parts[at] = sum0;
    parts[at + LANES] = sum1;
    parts[at + 2 * LANES] = sum2;
    parts[at + 3 * LANES] = sum3;
  }

  @Override
  public void add(Operands on, int head) {
    for (int k = head; k < head + GROUP; k++) {
      addRow(on.matrix(), on.picks()[k], on.factors()[k], on.gradient());
    }
  }

  private static void addRow(DenseMatrix matrix, int row, double factor, double[] gradient) {
    int columns = matrix.columns();
    int tail = columns % LANES;
    for (int j = 0; j < columns - tail; j++) {
      gradient[j] = fma(matrix.get(row, j), factor, gradient[j]);
    }
    for (int j = columns - tail, at = j + LANES - tail; j < columns; j++, at++) {
      gradient[at] = fma(matrix.get(row, j), factor, gradient[at]);
    }
  }

  @Override
  public void dotAndAdd(Operands on, double[] x, int first, int at, int head) {
    dot(on, x, first, at);
    add(on, head);
  }
}
