package io.smal.internal.inner.barrier;

import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.evaluate.MapProducts;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import org.jspecify.annotations.Nullable;

/** Rows of data, whose products and Gram matrices run on a backend. */
final class DataRows implements RowMap {
  private final AffineMap map;
  private final MapProducts products;
  private @Nullable SparseRows explicit;

  DataRows(AffineMap map, Products onBackend, Engine engine) {
    this.map = map;
    products = new MapProducts(map, onBackend, engine);
  }

  @Override
  public int rows() {
    return map.rows();
  }

  @Override
  public long entries() {
    return map.matrix().entries();
  }

  @Override
  public void multiply(double[] x, double[] z) {
    products.multiply(x, z);
  }

  @Override
  public void addTransposed(double[] y, double[] g) {
    products.addTransposed(y, g);
  }

  @Override
  public void addGram(double[] weights, double[][] lower) {
    products.addGram(weights, lower);
  }

  @Override
  public SparseRows explicit() {
    explicit = explicit == null ? SparseRows.of(map) : explicit;
    return explicit;
  }

  @Override
  public int[] support() {
    return Maps.range(map.variables());
  }
}
