package io.smal.internal.cuda;

import io.smal.internal.backend.ResidentMatrix;
import io.smal.internal.backend.Screen;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;

/** A matrix on the device. A pass uploads its vectors and downloads their products. */
abstract sealed class DeviceProducts implements ResidentMatrix
    permits DenseProducts, SparseProducts {
  final Device device;
  final Memory memory;
  final Scratch scratch;
  private final Matrix matrix;
  private final ScreenedProducts screened;

  DeviceProducts(Device device, Memory memory, Matrix matrix) {
    this.device = device;
    this.memory = memory;
    this.matrix = matrix;
    scratch = new Scratch(device, memory);
    screened = new ScreenedProducts(device, scratch, matrix.columns());
  }

  /** Launches z = M x. */
  abstract void launchProduct(Address x, Address z);

  /** Launches g = M' u. */
  abstract void launchTransposed(Address u, Address g);

  /** Launches either product for so many vectors, which lie end to end, as their products will. */
  void launchBlock(boolean transposed, int count, Address vectors, Address products) {
    long rows = matrix.rows();
    long columns = matrix.columns();
    for (int k = 0; k < count; k++) {
      if (transposed) {
        launchTransposed(vectors.plusDoubles(k * rows), products.plusDoubles(k * columns));
      } else {
        launchProduct(vectors.plusDoubles(k * columns), products.plusDoubles(k * rows));
      }
    }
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
    exchange(false, x, matrix.columns(), z, matrix.rows());
  }

  @Override
  public void multiplyTransposedBlock(double[][] u, double[][] g) {
    exchange(true, u, matrix.rows(), g, matrix.columns());
  }

  private void exchange(
      boolean transposed, double[][] vectors, int length, double[][] products, int productLength) {
    int most = device.tuning.panelRows(vectors.length, Math.max(length, productLength));
    for (int first = 0; first < vectors.length; first += most) {
      int to = Math.min(vectors.length, first + most);
      Address inputs = scratch.begin().upload(vectors, first, to, length);
      Address outputs = scratch.doubles((long) (to - first) * productLength);
      launchBlock(transposed, to - first, inputs, outputs);
      device.transfers.download(outputs, Arrays.copyOfRange(products, first, to), productLength);
    }
  }

  @Override
  public int[] screen(double[][] u, List<Screen> screens) {
    Address inputs = scratch.begin().upload(u, 0, u.length, matrix.rows());
    Address outputs = scratch.doubles((long) u.length * matrix.columns());
    launchBlock(true, u.length, inputs, outputs);
    return screened.screen(outputs, screens);
  }

  @Override
  public void downloadKept(int[] kept, double[][] g) {
    screened.download(kept, g);
  }

  /** Returns where the values lie until the next pass. */
  Address uploadByRow(double[] values) {
    return scratch.begin().upload(new double[][] {values}, 0, 1, matrix.rows());
  }

  /** Uploads some of so many indices. To the kernels, a null pointer is all of them in order. */
  static Address uploadIndices(Memory memory, int[] indices, long all) {
    boolean whole = indices.length == all;
    for (int k = 0; whole && k < indices.length; k++) {
      whole = indices[k] == k;
    }
    return whole ? new Address() : memory.upload(indices);
  }

  /** Downloads a Gram matrix, which has the sums in one more row. */
  static void downloadGram(Square gram, double[][] lower, double[] sums) {
    int order = gram.order - 1;
    double[][] rows = Arrays.copyOf(lower, order + 1);
    rows[order] = new double[order + 1];
    gram.download(rows);
    System.arraycopy(rows[order], 0, sums, 0, order);
  }

  @Override
  public Matrix selectColumns(int[] columns) {
    return matrix.selectColumns(columns);
  }

  @Override
  public void close() {
    screened.close();
    memory.close();
  }
}
