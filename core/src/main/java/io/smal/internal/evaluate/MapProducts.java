package io.smal.internal.evaluate;

import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;

/**
 * The products and Gram matrices of a map's linear part on a backend, with no atom and no state.
 */
public final class MapProducts {
  private final LinearPart linear;
  private final RowCurvature curvature;
  private final double[] signed;
  private final double[] gradient;

  public MapProducts(AffineMap map, Products products, Engine engine) {
    linear = new LinearPart(map, products, engine);
    curvature = new RowCurvature(linear);
    signed = new double[map.rows()];
    gradient = new double[map.variables()];
  }

  /** z = A x. */
  public void multiply(double[] x, double[] z) {
    linear.apply(x, 0, z);
  }

  /** g += A'y. */
  public void addTransposed(double[] y, double[] g) {
    double[] signs = linear.map().signs();
    for (int i = 0; i < signed.length; i++) {
      signed[i] = signs[i] * y[i];
    }
    linear.transpose(signed, gradient);
    for (int j = 0; j < gradient.length; j++) {
      g[j] += gradient[j];
    }
  }

  /** Adds {@code A' diag(weights) A} to a lower triangle in all the variables. */
  public void addGram(double[] weights, double[][] lower) {
    curvature.add(
        hessian -> System.arraycopy(weights, 0, hessian.diagonal(), 0, weights.length),
        1,
        Maps.range(gradient.length),
        lower);
  }
}
