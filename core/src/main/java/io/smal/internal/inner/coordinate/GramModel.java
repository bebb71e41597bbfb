package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.CentredGram;
import io.smal.internal.backend.VectorKernels;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.SeparableProblem;
import java.util.Arrays;

/**
 * Least squares through its Gram matrix C. With v the scaled coefficients and then -1 for the
 * response, the slopes come from Cv, and a step's image is its product with C.
 */
final class GramModel extends LossModel {
  private final CentredGram gram;
  private final double[][] products;
  private final int[] columns;
  private final double[] scales;
  private final double weight;
  private final int response;
  private double[] atAnchor = {};
  private double value;

  GramModel(
      SeparableProblem problem,
      int[] columns,
      double[] x,
      CentredGram gram,
      VectorKernels vectors) {
    super(x, gram.products().length, vectors);
    this.gram = gram;
    this.columns = columns;
    products = gram.products();
    scales = Maps.pick(problem.loss().map().scales(), columns);
    weight = problem.weight();
    response = products.length - 1;
  }

  private double[] spread(double[] step, double factor, double ofResponse) {
    double[] v = new double[response + 1];
    for (int k = 0; k < step.length; k++) {
      v[columns[k]] = factor * scales[k] * step[k];
    }
    v[response] = ofResponse;
    return v;
  }

  private double[] times(double[] v) {
    double[] product = new double[v.length];
    vectors.combine(products, 0, v.length, v, v.length, product);
    return product;
  }

  @Override
  Pass newPass() {
    double[] image = new double[drift.length];
    return new Pass() {
      @Override
      public void begin(double unit) {
        Arrays.fill(image, 0);
      }

      @Override
      public double curvature(int k) {
        return entry(k, k);
      }

      @Override
      public double[][] hessian(int first, int count) {
        return GramModel.this.hessian(first, count);
      }

      @Override
      public double slope(int k) {
        return slopes[k] + weight * scales[k] * (drift[columns[k]] + image[columns[k]]);
      }

      @Override
      public void step(int k, double step) {
        vectors.addScaled(scales[k] * step, products[columns[k]], image, image.length);
      }

      @Override
      public void end(double[] into) {
        System.arraycopy(image, 0, into, 0, image.length);
      }
    };
  }

  @Override
  void anchor() {
    double[] v = spread(x, 1, -1);
    atAnchor = times(v);
    value = weight * vectors.dot(v, atAnchor, v.length) / 2;
    for (int k = 0; k < x.length; k++) {
      slopes[k] = weight * scales[k] * atAnchor[columns[k]];
    }
    Arrays.fill(drift, 0);
  }

  @Override
  double curvature(int k) {
    return entry(k, k);
  }

  private double entry(int k, int l) {
    return weight * scales[k] * scales[l] * products[columns[k]][columns[l]];
  }

  @Override
  double[][] hessian(int[] rows, int[] others) {
    double[][] hessian = new double[rows.length][others.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < others.length; j++) {
        hessian[i][j] = entry(rows[i], others[j]);
      }
    }
    return hessian;
  }

  @Override
  double[] image(double[] step) {
    return times(spread(step, 1, 0));
  }

  @Override
  void imageOfPoint(double[] image) {
    System.arraycopy(drift, 0, image, 0, image.length);
    vectors.addScaled(1, atAnchor, image, image.length);
    vectors.addScaled(1, products[response], image, image.length);
  }

  @Override
  double[] covector(double[] step, double[] image) {
    return spread(step, weight, 0);
  }

  @Override
  double length(int k) {
    return response;
  }

  @Override
  double hessianRate() {
    return 0;
  }

  @Override
  double value() {
    return value;
  }

  @Override
  double intercept() {
    return -vectors.dot(spread(x, 1, -1), gram.means(), drift.length);
  }
}
