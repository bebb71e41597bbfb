package io.smal.internal.evaluate;

import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.linalg.AffineMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The products with the linear part of a map: a backend's passes, wrapped in scales and shifts. */
final class LinearPart {
  private final Engine engine;
  private final Products products;
  private final @Nullable NarrowProducts narrow;
  private final double[] scaled;
  private AffineMap map;

  LinearPart(AffineMap map, Products products, Engine engine) {
    this.map = map;
    this.products = products;
    this.engine = engine;
    this.narrow = NarrowProducts.of(map);
    this.scaled = new double[narrow == null ? map.matrix().columns() : 0];
  }

  /** See {@link TermEvaluator#support}. */
  int @Nullable [] support() {
    return narrow == null ? null : narrow.support();
  }

  AffineMap map() {
    return map;
  }

  void replace(AffineMap map) {
    this.map = map;
  }

  Products products() {
    return products;
  }

  /** Counts this share of a pass. */
  void countShare(double share) {
    engine.count(share * map.matrix().entries());
  }

  /** Fills {@link #scaled}, and returns what the shift and intercept add to every row. */
  private double prepare(double[] x) {
    double[] scales = map.scales();
    double[] shift = map.shift();
    double centring = 0;
    for (int j = 0; j < scaled.length; j++) {
      scaled[j] = scales[j] * x[j];
      centring += shift[j] * scaled[j];
    }
    return map.intercept() < 0 ? 0 : x[map.intercept()] - centring;
  }

  private boolean scaledIsZero() {
    for (double value : scaled) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }

  /** z = A x + share b. */
  void apply(double[] x, double share, double[] z) {
    double constant = prepare(x);
    if (narrow != null) {
      countShare(1);
      narrow.multiply(x, z);
    } else if (scaledIsZero()) {
      Arrays.fill(z, 0);
    } else {
      countShare(1);
      products.multiply(scaled, z);
    }
    finish(z, constant, share, 0, z.length);
  }

  private void finish(double[] z, double constant, double share, int from, int to) {
    double[] signs = map.signs();
    double[] offsets = map.offsets();
    for (int i = from; i < to; i++) {
      z[i] = signs[i] * (z[i] + constant) + share * offsets[i];
    }
  }

  /** g = A' u, given the entrywise product of u and the signs. Off the support, g must be zero. */
  void transpose(double[] signed, double[] g) {
    countShare(1);
    if (narrow != null) {
      narrow.multiplyTransposed(signed, g);
      return;
    }
    products.multiplyTransposed(signed, g);
    completeTranspose(signed, g);
  }

  private void completeTranspose(double[] signed, double[] g) {
    double total = 0;
    if (map.intercept() >= 0) {
      for (double value : signed) {
        total += value;
      }
      g[map.intercept()] = total;
    }
    double[] scales = map.scales();
    double[] shift = map.shift();
    for (int j = 0; j < scaled.length; j++) {
      g[j] = scales[j] * (g[j] - shift[j] * total);
    }
  }

  /** {@link #apply}, a map from z to the signed u, and {@link #transpose}, in one pass. */
  final class Sweep implements Products.RowMap {
    private final double[] z;
    private final Products.RowMap duals;
    private double constant;

    Sweep(double[] z, Products.RowMap duals) {
      this.z = z;
      this.duals = duals;
    }

    void run(double[] x, double[] signed, double[] g) {
      constant = prepare(x);
      countShare(1);
      if (narrow != null) {
        narrow.multiply(x, z);
        apply(0, z.length);
        narrow.multiplyTransposed(signed, g);
        return;
      }
      products.sweep(scaled, z, this, signed, g);
      completeTranspose(signed, g);
    }

    @Override
    public void apply(int from, int to) {
      finish(z, constant, 1, from, to);
      duals.apply(from, to);
    }
  }
}
