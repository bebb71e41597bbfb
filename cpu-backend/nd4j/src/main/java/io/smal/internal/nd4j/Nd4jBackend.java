package io.smal.internal.nd4j;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarProducts;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/** Dense products and factorisations by OpenBLAS. ND4J has no sparse arrays: those stay in Java. */
final class Nd4jBackend implements Backend {
  private final int panelEntries;
  private final Set<Products> loaded = new HashSet<>();
  private boolean closed;

  Nd4jBackend(int panelEntries) {
    this.panelEntries = panelEntries;
    // ND4J sets the thread count as it starts, so it must start first.
    probe();
    OneThread.hold();
  }

  /** Loads the native libraries, or throws. */
  static void probe() {
    new Block(1, 1).close();
    Loader.load(openblas.class);
  }

  @Override
  public String name() {
    return Nd4jProvider.NAME;
  }

  @Override
  public Products load(Matrix matrix) {
    if (!(matrix instanceof DenseMatrix dense) || matrix.entries() == 0) {
      return new ScalarProducts(matrix);
    }
    Products products = new Nd4jProducts(dense, panelEntries, loaded::remove);
    loaded.add(products);
    return products;
  }

  @Override
  public boolean factor(double[][] lower) {
    int order = lower.length;
    if (order == 0) {
      return true;
    }
    try (Block square = new Block(order, order)) {
      for (int i = 0; i < order; i++) {
        square.write(i, lower[i], 0, i + 1);
      }
      // A lower triangle by rows is an upper one by columns, which LAPACK takes without a copy.
      boolean positive =
          LAPACKE_dpotrf(LAPACK_COL_MAJOR, (byte) 'U', order, square.at(0), order) == 0;
      for (int i = 0; positive && i < order; i++) {
        square.read(i, lower[i], 0, i + 1);
        // OpenBLAS lets a NaN pivot through.
        positive = lower[i][i] > 0;
      }
      return positive;
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      List.copyOf(loaded).forEach(Products::close);
      OneThread.release();
    }
  }
}
