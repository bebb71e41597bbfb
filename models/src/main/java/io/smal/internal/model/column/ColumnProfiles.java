package io.smal.internal.model.column;

import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.regex.Pattern;

/** The range, the scale and the stray values of each column in some rows. */
public final class ColumnProfiles {
  /** Runs of one digit such as 999 or 8888, their neighbours 998 and 997, and 999.9 or 99.99. */
  private static final Pattern CODE = Pattern.compile("9{2,}(\\.9+)?|9{2,}[78]|7{3,}|8{3,}");

  /** The ends of the integer types, which programs write for a value that they lack. */
  private static final double[] LIMITS = {
    32767, 32768, 65535, 0x1p31 - 1, 0x1p31, 0x1p32 - 1, 0x1p63
  };

  /** A value that is spelt like a code is one if it lies this many ranges from the others. */
  private static final double CODE_DISTANCE = 3;

  /** Any other value must lie further away than the largest of a heavy tail does. */
  private static final double STRAY_DISTANCE = 1e4;

  /** A column with no value well inside its range in so many rows is read whole. */
  private static final int PROBES = 32;

  private final ColumnScales scales;

  // The two least and the two greatest distinct values that are not spelt like a code, of those
  // read.
  private final double[] low;
  private final double[] nextLow;
  private final double[] nextHigh;
  private final double[] high;

  // The least and the greatest that are, among those that ever lay outside the values above.
  private final double[] lowCode;
  private final double[] highCode;

  public ColumnProfiles(Matrix matrix, int[] rows) {
    int width = matrix.columns();
    scales = new ColumnScales(matrix, rows);
    low = Vectors.filled(width, Double.POSITIVE_INFINITY);
    nextLow = low.clone();
    lowCode = low.clone();
    high = Vectors.filled(width, Double.NEGATIVE_INFINITY);
    nextHigh = high.clone();
    highCode = high.clone();
    if (matrix instanceof SparseMatrix) {
      readSparse(matrix, rows);
    } else if (rows.length > 0) {
      int[] doubtful = Vectors.where(width, j -> !settle(j, matrix, rows));
      for (int i : rows) {
        readCells(matrix, i, doubtful);
      }
    }
  }

  private void readSparse(Matrix matrix, int[] rows) {
    Cells.Visitor visitor = this::add;
    for (int i : rows) {
      Cells.ofRow(matrix, i, visitor);
    }
    for (int j = 0; j < low.length; j++) {
      if (scales.hasZero(j)) {
        add(j, 0);
      }
    }
  }

  /**
   * Returns whether a few values stand for a whole column. If neither end is spelt like a code, one
   * value well between them proves that neither is a stray.
   */
  private boolean settle(int j, Matrix matrix, int[] rows) {
    add(j, least(j));
    add(j, greatest(j));
    if (least(j) == greatest(j) || scales.isIndicator(j)) {
      return true;
    }
    if (low[j] != least(j) || high[j] != greatest(j)) {
      return false;
    }
    double margin = (high[j] - low[j]) / STRAY_DISTANCE;
    for (int k = 0; k < rows.length; k += 1 + rows.length / PROBES) {
      double value = matrix.get(rows[k], j);
      if (value - low[j] > margin && high[j] - value > margin) {
        add(j, value);
        if (hasThreeValues(j)) {
          return true;
        }
      }
    }
    return false;
  }

  private void readCells(Matrix matrix, int row, int[] columns) {
    for (int j : columns) {
      add(j, matrix.get(row, j));
    }
  }

  private void add(int j, double value) {
    if (value < nextLow[j] || value > nextHigh[j]) {
      extend(j, value);
    }
  }

  private void extend(int j, double value) {
    if (value == low[j] || value == high[j] || value == lowCode[j] || value == highCode[j]) {
      return;
    }
    if (isSpeltLikeCode(Math.abs(value))) {
      lowCode[j] = Math.min(lowCode[j], value);
      highCode[j] = Math.max(highCode[j], value);
      return;
    }
    nextLow[j] = Math.min(nextLow[j], Math.max(low[j], value));
    low[j] = Math.min(low[j], value);
    nextHigh[j] = Math.max(nextHigh[j], Math.min(high[j], value));
    high[j] = Math.max(high[j], value);
  }

  private static boolean isSpeltLikeCode(double size) {
    if (size < 99 || Arrays.binarySearch(LIMITS, size) >= 0) {
      return size >= 99;
    }
    // Every code starts with 7, 8 or 9, which spares most values their conversion to text.
    return size / Math.pow(10, Math.floor(Math.log10(size))) >= 7
        && CODE.matcher(size == (long) size ? "" + (long) size : "" + size).matches();
  }

  public double least(int j) {
    return scales.least(j);
  }

  public double greatest(int j) {
    return scales.greatest(j);
  }

  public boolean hasThreeValues(int j) {
    return nextLow[j] <= nextHigh[j];
  }

  public double scale(int j) {
    return scales.scale(j);
  }

  /** Returns a value that looks like a code for a missing one, or NaN. */
  public double code(int j) {
    double range = high[j] - low[j];
    if (range > 0 && highCode[j] - high[j] > CODE_DISTANCE * range) {
      return highCode[j];
    }
    boolean onlyNegative = lowCode[j] < 0 && low[j] >= 0;
    if (range > 0 && (onlyNegative || low[j] - lowCode[j] > CODE_DISTANCE * range)) {
      return lowCode[j];
    }
    double inner = nextHigh[j] - nextLow[j];
    if (inner > 0 && high[j] - nextHigh[j] > STRAY_DISTANCE * (nextHigh[j] - low[j])) {
      return high[j];
    }
    return inner > 0 && nextLow[j] - low[j] > STRAY_DISTANCE * (high[j] - nextLow[j])
        ? low[j]
        : Double.NaN;
  }
}
