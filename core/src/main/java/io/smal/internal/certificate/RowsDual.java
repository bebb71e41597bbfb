package io.smal.internal.certificate;

import io.smal.internal.atom.Smoother;
import io.smal.internal.atom.Values;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Outliers;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;
import org.jspecify.annotations.Nullable;

/** The dual of a loss that is its rows' gradients, corrected in the free variables. */
final class RowsDual implements LossDual {
  private final double[] scales;
  private final double[] lengths;
  private final TermCheck.Value value;
  private final double valueError;
  private final FreeColumns.@Nullable Corrected corrected;
  private final double[] signed;
  private final double error;
  private double[] slopes = {};

  /**
   * Forms the dual. Its slopes follow in {@link #takeProduct}.
   *
   * @param scores the matrix's product with the coefficients, on all its rows; it is overwritten
   * @param lengths at least those of the matrix's columns
   */
  RowsDual(
      SeparableProblem problem,
      SparsePoint point,
      double[] scores,
      FreeColumns free,
      double[] lengths) {
    this.lengths = lengths;
    LocalTerm loss = problem.loss();
    AffineMap map = loss.map();
    double[] all = loss.allRows().weights();
    scales = map.scales();
    double[] z = new double[map.rows()];
    for (int i = 0, row = 0; i < all.length; i++) {
      if (all[i] > 0) {
        z[row] = map.signs()[row] * (scores[i] + point.intercept()) + map.offsets()[row];
        row++;
      }
    }
    Smoother smoother = new Smoother(loss.weights());
    double[] u = new double[z.length];
    Values sums = new Values();
    loss.atom().gradient(smoother, z, u, 0, z.length);
    loss.atom().addValues(smoother, z, u, sums);
    double weight = problem.weight();
    value = new TermCheck.Value(weight * sums.exact, weight * Outliers.excess(loss, z), 0);
    corrected = free.correct(u, weight).orElse(null);
    signed = scores;
    double[] errors = new double[z.length];
    for (int i = 0, row = 0; i < all.length; i++) {
      signed[i] = 0;
      if (all[i] > 0 && corrected != null) {
        signed[i] = corrected.dual().signed(row);
        errors[row] = corrected.dual().error(row);
        row++;
      }
    }
    error = Vectors.length(errors);
    // To first order, the scores' errors reach the loss through its gradient.
    valueError = scoreError(point, all.length) * Vectors.length(signed);
  }

  private double scoreError(SparsePoint point, int rows) {
    double size = Math.abs(point.intercept()) * Math.sqrt(rows);
    for (int k = 0; k < point.support().length; k++) {
      int j = point.support()[k];
      size += Math.abs(scales[j] * point.values()[k]) * lengths[j];
    }
    return (point.support().length + 4) * Rounding.UNIT * size;
  }

  /** Returns y with the rows' signs, on all the rows of the matrix. */
  double[] signed() {
    return signed;
  }

  /** Returns how far that product's entries may err, over their columns' lengths. */
  double error() {
    return error;
  }

  /** Takes the matrix's transposed product with {@link #signed}, and overwrites it. */
  void takeProduct(double[] product) {
    slopes = product;
    for (int j = 0; j < scales.length; j++) {
      slopes[j] *= scales[j];
    }
  }

  @Override
  public TermCheck.Value value() {
    return value;
  }

  @Override
  public double valueError() {
    return valueError;
  }

  @Override
  public double[] slopes() {
    return slopes;
  }

  @Override
  public double radius(int j) {
    return error * Math.abs(scales[j]) * lengths[j];
  }

  /** Where no correction was found, y is zero and so is the bound. */
  @Override
  public TermDual.Minorant minorant(double scale) {
    return corrected == null
        ? new TermDual.Minorant(new CompensatedSum(), 0, scale, 0)
        : corrected.dual().minorantAt(scale);
  }

  @Override
  public int[] dependent() {
    return corrected == null ? new int[0] : corrected.dependent();
  }
}
