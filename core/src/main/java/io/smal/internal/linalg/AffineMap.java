package io.smal.internal.linalg;

import io.smal.matrix.Matrix;
import java.util.Arrays;

/**
 * The argument of an atom: {@code z = signs * ((M - 1 shift') (scales * x) + x[intercept]) +
 * offsets}, where * is entrywise. M reads the first variables, one for each of its columns.
 *
 * @param scales one for each column
 * @param shift one for each column: implicit centring, which leaves a sparse M sparse
 * @param intercept the variable that is added to every row, which M does not read, or -1
 * @param signs one or minus one for each row
 * @param offsets one for each row
 */
public record AffineMap(
    Matrix matrix,
    double[] scales,
    double[] shift,
    int intercept,
    double[] signs,
    double[] offsets) {

  /** Returns {@code z = M x}. */
  public static AffineMap of(Matrix matrix) {
    int rows = matrix.rows();
    int columns = matrix.columns();
    return new AffineMap(
        matrix,
        ConstantVectors.ONES.ofLength(columns),
        ConstantVectors.ZEROS.ofLength(columns),
        -1,
        ones(rows),
        new double[rows]);
  }

  public static double[] ones(int length) {
    double[] ones = new double[length];
    Arrays.fill(ones, 1);
    return ones;
  }

  /** Returns whether the columns have never been given scales. */
  @SuppressWarnings("ReferenceEquality") // Reading the scales would cost the map's width.
  public boolean isUnscaled() {
    return scales == ConstantVectors.ONES.ofLength(scales.length);
  }

  public int rows() {
    return matrix.rows();
  }

  /** Returns how many variables the map reads. */
  public int variables() {
    return Math.max(matrix.columns(), intercept + 1);
  }

  public AffineMap withRows(double[] signs, double[] offsets) {
    return new AffineMap(matrix, scales, shift, intercept, signs, offsets);
  }

  public AffineMap withColumns(double[] scales, double[] shift, int intercept) {
    return new AffineMap(matrix, scales, shift, intercept, signs, offsets);
  }
}
