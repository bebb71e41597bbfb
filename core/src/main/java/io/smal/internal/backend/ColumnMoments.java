package io.smal.internal.backend;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;

/**
 * The weighted sums of a matrix's columns and of their squares, each measured from an origin.
 *
 * @param weight the sum of the row weights
 */
public record ColumnMoments(double weight, double[] origin, double[] sums, double[] squares) {
  /** Covers the rounding of sums of up to a thousand million rows. */
  private static final double ROUNDING = 1 + 1e-6;

  /** Computes the moments in one pass. */
  public static ColumnMoments of(Matrix matrix, double[] weights, Products products) {
    // Measuring from the first row keeps the digits of a large mean, and a constant exact.
    double[] origin = new double[matrix.columns()];
    if (matrix instanceof DenseMatrix && matrix.rows() > 0) {
      matrix.addRow(0, 1, origin);
    }
    double weight = Double.MIN_NORMAL;
    for (double value : weights) {
      weight += value;
    }
    double[] sums = new double[origin.length];
    double[] squares = new double[origin.length];
    products.moments(weights, origin, sums, squares);
    return new ColumnMoments(weight, origin, sums, squares);
  }

  /**
   * Returns at least the root of a column's weighted sum of squares, by the triangle inequality.
   */
  public double length(int column) {
    return ROUNDING * (Math.sqrt(squares[column]) + Math.abs(origin[column]) * Math.sqrt(weight));
  }
}
