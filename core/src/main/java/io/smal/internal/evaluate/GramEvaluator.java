package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Huber;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.atom.Values;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Duals;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A convex quadratic, expanded around an origin: {@code value + <slope, d> + d'Qd / 2} with {@code
 * d = x - origin}. It stands in for tall least squares, whose rows are then read no more.
 */
public final class GramEvaluator implements TermEvaluator {
  private final Matrix curvature;
  private final Engine engine;
  private final Products products;
  private final double[] origin;
  private final double originValue;
  private final double[] originSlope;
  private final double[] point;
  private final double[] gradient;
  private final double[] work;
  private final double[] product;
  private final Values values = new Values();
  private final Moments moments;
  private double slopeAlong;
  private double curvatureAlong;

  GramEvaluator(Matrix curvature, Engine engine, double[] origin, double value, double[] slope) {
    this.curvature = curvature;
    this.engine = engine;
    this.products = engine.backend().load(curvature);
    this.origin = origin;
    this.originValue = value;
    this.originSlope = slope;
    point = origin.clone();
    gradient = slope.clone();
    work = new double[origin.length];
    product = new double[origin.length];
    double[] diagonal = new double[origin.length];
    Arrays.setAll(diagonal, j -> curvature.get(j, j));
    moments = new Moments(1, new double[origin.length], diagonal, 0, 0);
  }

  /**
   * Returns a sum of squares as a quadratic in the given variables.
   *
   * @param x a point that is zero in all other variables
   */
  public static GramEvaluator expand(
      TermEvaluator squares, int[] variables, double[] x, Engine engine) {
    int[] read = Maps.below(variables, squares.variables());
    squares.expectCurvature(read);
    double[] slope = Maps.pick(squares.gradient(x), read);
    double[][] full = new double[read.length][read.length];
    squares.addCurvature(1, read, full);
    for (int a = 0; a < read.length; a++) {
      for (int b = 0; b < a; b++) {
        full[b][a] = full[a][b];
      }
    }
    return new GramEvaluator(
        Matrix.of(full), engine, Maps.pick(x, read), squares.values().exact, slope);
  }

  @Override
  public Atom atom() {
    return Huber.SQUARE;
  }

  @Override
  public int variables() {
    return origin.length;
  }

  @Override
  public int intercept() {
    return -1;
  }

  @Override
  public long count() {
    return origin.length;
  }

  @Override
  public long entries() {
    return curvature.entries();
  }

  @Override
  public Cost cost() {
    return Cost.inMemory(count(), variables(), entries());
  }

  @Override
  public @Nullable SparseMatrix sparseHessian() {
    return curvature instanceof SparseMatrix sparse ? sparse : null;
  }

  @Override
  public Matrix hessian() {
    return curvature;
  }

  @Override
  public Moments moments() {
    return moments;
  }

  @Override
  public void centreColumns(double[] means) {}

  @Override
  public void smooth(Smoothing smoothing, double eta) {}

  private void gradientAt(double[] x, double[] target) {
    for (int j = 0; j < work.length; j++) {
      work[j] = x[j] - origin[j];
    }
    engine.count((double) entries());
    products.multiply(work, target);
    for (int j = 0; j < work.length; j++) {
      target[j] += originSlope[j];
    }
  }

  /** The trapezoid rule, which is exact here. */
  private double valueAt(double[] x, double[] slope) {
    double rise = 0;
    for (int j = 0; j < origin.length; j++) {
      rise += (originSlope[j] + slope[j]) * (x[j] - origin[j]);
    }
    return originValue + rise / 2;
  }

  @Override
  public double[] gradient(double[] x) {
    if (!Arrays.equals(point, 0, point.length, x, 0, point.length)) {
      System.arraycopy(x, 0, point, 0, point.length);
      gradientAt(point, gradient);
    }
    return gradient;
  }

  @Override
  public Values values() {
    values.clear();
    values.addSmooth(valueAt(point, gradient));
    return values;
  }

  @Override
  public Duals.Dual dual() {
    return new Duals.PointDual(point.clone());
  }

  @Override
  public double value(double[] x) {
    gradientAt(x, product);
    return valueAt(x, product);
  }

  @Override
  public void addCurvature(double factor, int[] variables, double[][] lower) {
    if (curvature instanceof SparseMatrix sparse) {
      SparseMatrix part = principal(sparse, Maps.below(variables, variables()));
      for (int a = 0; a < part.rows(); a++) {
        for (int k = part.start(a); k < part.end(a) && part.indices()[k] <= a; k++) {
          lower[a][part.indices()[k]] += factor * part.values()[k];
        }
      }
      return;
    }
    for (int a = 0; a < variables.length && variables[a] < variables(); a++) {
      for (int b = 0; b <= a; b++) {
        lower[a][b] += factor * curvature.get(variables[a], variables[b]);
      }
    }
  }

  private static SparseMatrix principal(SparseMatrix matrix, int[] variables) {
    return matrix.selectRows(variables).selectColumns(variables);
  }

  @Override
  public void aim(double[] direction) {
    engine.count((double) entries());
    products.multiply(direction, product);
    slopeAlong = Vectors.dot(gradient, direction, variables());
    curvatureAlong = Vectors.dot(product, direction, variables());
  }

  @Override
  public void probe(double[] steps, double[] slopes, double @Nullable [] smoothed) {
    for (int k = 0; k < steps.length; k++) {
      slopes[k] = slopeAlong + steps[k] * curvatureAlong;
      if (smoothed != null) {
        smoothed[k] = values().smoothed + steps[k] * (slopeAlong + slopes[k]) / 2;
      }
    }
  }

  @Override
  public void advance(double step, double[] x) {}

  @Override
  public void recentre() {}

  @Override
  public void resume(double[] centres) {}

  @Override
  public TermEvaluator restrict(int[] variables) {
    double[] zero = new double[variables()];
    if (!(curvature instanceof SparseMatrix sparse)) {
      return expand(this, variables, zero, engine);
    }
    int[] read = Maps.below(variables, variables());
    double[] slope = Maps.pick(gradient(zero), read);
    return new GramEvaluator(
        principal(sparse, read), engine, new double[read.length], values().exact, slope);
  }

  @Override
  public void adopt(TermEvaluator restriction, double[] x) {}

  @Override
  public void close() {
    products.close();
  }
}
