package io.smal.internal.inner.coordinate;

import io.smal.internal.atom.Coupled;
import io.smal.internal.backend.VectorKernels;
import io.smal.internal.linalg.Triangles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A loss's slopes g and Hessian H in its scores, with the intercepts kept at their best. With E the
 * intercepts' columns and {@code G = E'HE}, a change v then calls for the intercepts' step {@code
 * -inverse(G) E'(g + Hv)}, and what is left is the Schur complement of G.
 */
final class ScoreExpansion {
  /** This share of the diagonal is added to G, which a class with no weight makes singular. */
  private static final double REGULARISATION = 1e-13;

  /** At least the Hessian, with its entries' inverses and each output's sum. */
  final double[][] diagonal;

  final double[][] inverses;
  final double[] totals;

  private double[][] slopes;
  private final double[][] separate;
  private final Coupled.@Nullable Hessian coupled;
  private final double weight;
  private final VectorKernels vectors;
  private final int rows;
  private final double[] ones;

  /** The Cholesky factor of G. */
  private final double[][] factor;

  /** HE, if there is just one intercept. More would cost more than a second product with H. */
  private double[][] ofIntercept = {};

  /** H is a diagonal, plus any coupled Hessian times a weight. */
  ScoreExpansion(
      double[][] slopes,
      double[][] separate,
      Coupled.@Nullable Hessian coupled,
      double weight,
      int intercepts,
      VectorKernels vectors) {
    this.slopes = slopes;
    this.separate = separate;
    this.coupled = coupled;
    this.weight = weight;
    this.vectors = vectors;
    rows = slopes[0].length;
    ones = new double[rows];
    Arrays.fill(ones, 1);
    diagonal = coupled == null ? separate : coupled.majorant();
    inverses = new double[slopes.length][rows];
    totals = new double[slopes.length];
    for (int o = 0; o < slopes.length; o++) {
      if (coupled != null) {
        combine(diagonal[o], separate[o], ones);
      }
      totals[o] = Double.MIN_NORMAL + vectors.dot(diagonal[o], ones, rows);
      for (int i = 0; i < rows; i++) {
        inverses[o][i] = diagonal[o][i] > Double.MIN_NORMAL ? 1 / diagonal[o][i] : 0;
      }
    }
    factor = Triangles.create(intercepts);
    factorIntercepts();
  }

  /**
   * Takes another expansion's slopes if this Hessian still serves there. Returns whether it did.
   */
  boolean follow(ScoreExpansion other) {
    for (int o = 0; o < diagonal.length; o++) {
      if (!RowWeights.serveFor(diagonal[o], other.diagonal[o])) {
        return false;
      }
    }
    slopes = other.slopes;
    return true;
  }

  private void factorIntercepts() {
    double[][] unit = zeros();
    double[][] product = zeros();
    for (int a = 0; a < factor.length; a++) {
      Arrays.fill(unit[a], 1);
      multiplyWhole(unit, product);
      Arrays.fill(unit[a], 0);
      System.arraycopy(sums(product), 0, factor[a], 0, a + 1);
      factor[a][a] += REGULARISATION * totals[a] + Double.MIN_NORMAL;
    }
    ofIntercept = factor.length == 1 ? product : ofIntercept;
    if (!Triangles.eliminate(factor, factor.length, factor.length)) {
      for (int a = 0; a < factor.length; a++) {
        Arrays.fill(factor[a], 0);
        factor[a][a] = Math.sqrt(totals[a]);
      }
    }
  }

  private double[][] zeros() {
    return new double[slopes.length][rows];
  }

  /** Returns E'v. */
  private double[] sums(double[][] v) {
    double[] sums = new double[slopes.length];
    vectors.dots(v, 0, factor.length, ones, rows, sums);
    return sums;
  }

  /** Returns {@code -inverse(G) E'v}, with a zero for an output that has no intercept. */
  private double[] cancelling(double[][] v) {
    double[] step = sums(v);
    Arrays.setAll(step, o -> -step[o]);
    double[] solved = Arrays.copyOf(step, factor.length);
    Triangles.solve(factor, solved);
    return Arrays.copyOf(solved, step.length);
  }

  private void multiplyWhole(double[][] v, double[][] out) {
    if (coupled != null) {
      coupled.multiply(v, out);
    }
    for (int o = 0; o < v.length; o++) {
      combine(out[o], separate[o], v[o]);
    }
  }

  /** {@code out = weight out + a * b}. */
  private void combine(double[] out, double[] a, double[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] = weight * out[i] + a[i] * b[i];
    }
  }

  /** Turns one output's part of an image into the change in its scores, less their mean. */
  void recoverChange(int output, double sum, double[] image) {
    double mean = sum / totals[output];
    double[] inverse = inverses[output];
    for (int i = 0; i < image.length; i++) {
      image[i] = image[i] * inverse[i] - mean;
    }
  }

  /** Writes the Schur complement's product with a change in the scores, which it overwrites. */
  void multiply(double[][] v, double[][] out) {
    multiplyWhole(v, out);
    if (factor.length == 0) {
      return;
    }
    double[] step = cancelling(out);
    for (int o = 0; o < v.length; o++) {
      if (factor.length == 1) {
        vectors.addScaled(step[0], ofIntercept[o], out[o], rows);
      } else if (coupled == null) {
        vectors.addScaled(step[o], separate[o], out[o], rows);
      } else {
        vectors.addScaled(step[o], ones, v[o], rows);
      }
    }
    if (factor.length > 1 && coupled != null) {
      multiplyWhole(v, out);
    }
  }

  /** Returns the intercepts' best step, given a change in the scores. */
  double[] interceptStep(double[][] v) {
    double[][] moved = zeros();
    multiplyWhole(v, moved);
    return cancelling(plusSlopes(moved));
  }

  double[][] slopesAtBestIntercepts() {
    double[] step = cancelling(slopes);
    double[][] shifts = zeros();
    for (int o = 0; o < step.length; o++) {
      Arrays.fill(shifts[o], step[o]);
    }
    double[][] moved = zeros();
    multiplyWhole(shifts, moved);
    return plusSlopes(moved);
  }

  private double[][] plusSlopes(double[][] moved) {
    for (int o = 0; o < moved.length; o++) {
      vectors.addScaled(1, slopes[o], moved[o], rows);
    }
    return moved;
  }

  /** Returns the root of twice what the intercepts alone could gain. */
  double interceptDecrement() {
    return Math.sqrt(Math.abs(vectors.dot(cancelling(slopes), sums(slopes), slopes.length)));
  }
}
