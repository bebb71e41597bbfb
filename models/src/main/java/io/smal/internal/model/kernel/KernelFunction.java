package io.smal.internal.model.kernel;

import io.smal.data.Schema;
import io.smal.internal.model.common.Require;
import io.smal.matrix.Matrix;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A kernel's formula, and the columns that it reads.
 *
 * @param formula the name of its kind, with its parameter if it has one
 * @param degree its degree as a polynomial in {@code x.z}, or 0 if it is none
 * @param gamma the factor of a Gaussian kernel's squared distance
 * @param columns as the user names them, or none for all
 */
public record KernelFunction(String formula, int degree, double gamma, List<String> columns) {
  public static final String LINEAR = "linear";
  public static final String PRECOMPUTED = "precomputed";

  /** Between the first and the last column of a range. */
  private static final String RANGE = "..";

  public boolean isPrecomputed() {
    return formula.equals(PRECOMPUTED);
  }

  public boolean isLinear() {
    return formula.equals(LINEAR);
  }

  /** Returns its value between a row and itself, from the row's squared length. */
  double ofItself(double square) {
    return finite(isLinear() ? square : Math.pow(1 + square, degree));
  }

  /** Returns a value that was computed with this kernel, unless it has overflowed. */
  double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("the kernel " + this + " overflows; scale the data down");
    }
    return value;
  }

  /** Returns the features that it reads, in increasing order. */
  public int[] features(Schema schema) {
    return columns.isEmpty()
        ? IntStream.range(0, isPrecomputed() ? 0 : schema.width()).toArray()
        : columns.stream()
            .flatMapToInt(column -> features(schema, column))
            .sorted()
            .distinct()
            .toArray();
  }

  private IntStream features(Schema schema, String column) {
    int[] named = schema.featuresOf(column);
    int dots = column.indexOf(RANGE);
    if (named.length > 0 || dots < 0) {
      return IntStream.of(known(schema, column));
    }
    int first = known(schema, column.substring(0, dots))[0];
    int[] last = known(schema, column.substring(dots + RANGE.length()));
    Require.that(first <= last[0], "the range " + column + " of the kernel " + this + " is empty");
    return IntStream.rangeClosed(first, last[last.length - 1]);
  }

  private int[] known(Schema schema, String column) {
    int[] named = schema.featuresOf(column);
    Require.that(
        named.length > 0, "there is no feature named '" + column + "', for the kernel " + this);
    return named;
  }

  /** Checks that each precomputed kernel has a matrix of the given shape. */
  public static void checkGiven(
      List<KernelFunction> kernels, Matrix[] given, int rows, int columns) {
    int precomputed = (int) kernels.stream().filter(KernelFunction::isPrecomputed).count();
    Require.count(given.length, "matrices", precomputed, "precomputed kernels");
    for (Matrix matrix : given) {
      Require.that(
          matrix.rows() == rows && matrix.columns() == columns,
          ("a precomputed kernel must be " + rows + " x " + columns)
              + (", not " + matrix.rows() + " x " + matrix.columns()));
    }
  }

  @Override
  public String toString() {
    return columns.isEmpty() ? formula : formula + "@" + String.join(",", columns);
  }
}
