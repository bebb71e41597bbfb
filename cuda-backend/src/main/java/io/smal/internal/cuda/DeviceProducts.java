package io.smal.internal.cuda;

import io.smal.internal.backend.Products;
import io.smal.matrix.Matrix;

/** A matrix on the device. A pass uploads one vector and downloads another. */
abstract sealed class DeviceProducts implements Products permits DenseProducts, SparseProducts {
  final Device device;
  private final Memory memory;
  private final Matrix matrix;
  private final Address byRow;
  private final Address byColumn;

  DeviceProducts(Device device, Memory memory, Matrix matrix) {
    this.device = device;
    this.memory = memory;
    this.matrix = matrix;
    byRow = memory.doubles(matrix.rows());
    byColumn = memory.doubles(matrix.columns());
  }

  /** Launches z = M x. */
  abstract void launchProduct(Address x, Address z);

  /** Launches g = M' u. */
  abstract void launchTransposed(Address u, Address g);

  @Override
  public void multiply(double[] x, double[] z) {
    device.transfers.upload(byColumn, x, matrix.columns());
    launchProduct(byColumn, byRow);
    device.transfers.download(byRow, z, matrix.rows());
  }

  @Override
  public void multiplyTransposed(double[] u, double[] g) {
    launchTransposed(uploadByRow(u), byColumn);
    device.transfers.download(byColumn, g, matrix.columns());
  }

  /** Returns where the values lie until the next pass. */
  Address uploadByRow(double[] values) {
    device.transfers.upload(byRow, values, matrix.rows());
    return byRow;
  }

  /** Downloads a square of order + 1: a lower triangle, and the sums in the row below it. */
  void downloadGram(Address gram, int order, double[][] lower, double[] sums) {
    device.transfers.download(
        gram,
        (long) order * (order + 1) + order,
        reader -> {
          for (int a = 0; a < order; a++) {
            reader.get(lower[a], a + 1);
            reader.skip(order - a);
          }
          reader.get(sums, order);
        });
  }

  @Override
  public Matrix selectColumns(int[] columns) {
    return matrix.selectColumns(columns);
  }

  @Override
  public void close() {
    memory.close();
  }
}
