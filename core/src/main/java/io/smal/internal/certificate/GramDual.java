package io.smal.internal.certificate;

import io.smal.internal.backend.CentredGram;
import io.smal.internal.backend.VectorKernels;
import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;

/**
 * The dual of least squares that is its centred residual, known through the Gram matrix C alone.
 * With v the coefficients and then -1 for the response, {@code Cv} holds the residual's product
 * with each column, and {@code v'Cv} is its squared length.
 */
final class GramDual implements LossDual {
  private final CentredGram gram;
  private final double[] scales;
  private final double weight;
  private final int response;
  private final double[] slopes;
  private final double rounding;

  /** The sums of the entries of v in size, times their columns' lengths and raw lengths. */
  private double size;

  private double rawSize;
  private final double withResponse;
  private final double squares;
  private final double squaresError;
  private final double meanSquare;
  private final double meanSquareError;

  GramDual(SeparableProblem problem, SparsePoint point, CentredGram gram, VectorKernels vectors) {
    this.gram = gram;
    scales = problem.loss().map().scales();
    weight = problem.weight();
    response = scales.length;
    rounding = gram.rounding() + 2 * (point.support().length + 8) * Rounding.UNIT;
    double[] v = new double[response + 1];
    v[response] = -1;
    size = gram.length(response);
    rawSize = gram.rawLength(response);
    for (int k = 0; k < point.support().length; k++) {
      int j = point.support()[k];
      v[j] = scales[j] * point.values()[k];
      size += Math.abs(v[j]) * gram.length(j);
      rawSize += Math.abs(v[j]) * gram.rawLength(j);
    }
    slopes = new double[v.length];
    vectors.combine(gram.products(), 0, v.length, v, v.length, slopes);
    withResponse = slopes[response];
    squares = vectors.dot(v, slopes, v.length);
    squaresError = rounding * (size * size + 2 * rawSize * gram.length(response));
    double mean = vectors.dot(v, gram.means(), v.length) + point.intercept();
    double meanError = problem.loss().intercept() < 0 ? 0 : 2 * rounding * rawSize;
    meanSquare = gram.weight() * mean * mean;
    meanSquareError = meanError * (2 * Math.sqrt(meanSquare) + meanError);
    for (int j = 0; j < response; j++) {
      slopes[j] *= weight * scales[j];
    }
  }

  @Override
  public TermCheck.Value value() {
    return new TermCheck.Value(weight * (squares + meanSquare) / 2, 0, 0);
  }

  @Override
  public double valueError() {
    return weight * (squaresError + meanSquareError) / 2;
  }

  @Override
  public double[] slopes() {
    return slopes;
  }

  @Override
  public double radius(int j) {
    double error = gram.length(j) * size + gram.rawLength(j) * gram.length(response);
    return weight * Math.abs(scales[j]) * rounding * error;
  }

  @Override
  public TermDual.Minorant minorant(double scale) {
    double conjugate = weight * (squares + squaresError) / (2 * scale);
    CompensatedSum constant = new CompensatedSum();
    constant.addProduct(-weight, withResponse);
    constant.widen(weight * rounding * rawSize * gram.length(response));
    constant.add(-conjugate);
    return new TermDual.Minorant(constant, Math.abs(conjugate), scale, 0);
  }
}
