package io.smal.internal.io.table;

import static io.smal.internal.io.source.Messages.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.smal.internal.io.source.Source;
import io.smal.internal.io.text.Decimals;
import io.smal.internal.io.text.NumberStyle;
import io.smal.internal.io.text.Row;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/** The entries of a sparse matrix, in arrays that grow to the size that the input promises. */
public final class Entries {
  private final Source source;
  public int[] indices = new int[1024];
  public double[] values = new double[1024];
  public int size;

  public Entries(Source source) {
    this.source = source;
  }

  public void add(int index, double value) {
    if (size == indices.length) {
      if (size == Source.LONGEST_ARRAY) {
        throw source.error("a sparse matrix may have at most " + size + " entries");
      }
      source.watchMemory(12.0 * size);
      // The first lines say little about the rest, so the projection is trusted only in steps.
      double likely = 1.03 * source.projected(size);
      double wanted = likely > 16.0 * size ? 4.0 * size : Math.max(likely, 1.25 * size);
      resize((int) Math.min(Source.LONGEST_ARRAY, wanted));
    }
    indices[size] = index;
    values[size++] = value;
  }

  void resize(int capacity) {
    values = Arrays.copyOf(values, capacity);
    indices = Arrays.copyOf(indices, capacity);
  }

  /**
   * Brings each row's entries together, in their order, and returns where the rows start.
   *
   * @param rowOf each entry's row, which is overwritten by the entry's new position
   */
  public int[] groupByRow(int[] rowOf, int rows) {
    int[] starts = new int[rows + 1];
    for (int k = 0; k < size; k++) {
      starts[rowOf[k]]++;
    }
    for (int i = 0; i < rows; i++) {
      starts[i + 1] += starts[i];
    }
    boolean moved = false;
    for (int k = size - 1; k >= 0; k--) {
      rowOf[k] = --starts[rowOf[k]];
      moved |= rowOf[k] != k;
    }
    if (moved) {
      // One array at a time, so that only one is ever held twice.
      int[] groupedIndices = new int[size];
      for (int k = 0; k < size; k++) {
        groupedIndices[rowOf[k]] = indices[k];
      }
      indices = groupedIndices;
      double[] groupedValues = new double[size];
      for (int k = 0; k < size; k++) {
        groupedValues[rowOf[k]] = values[k];
      }
      values = groupedValues;
    }
    return starts;
  }

  /** Sorts a range by index, and returns an index that occurs twice in it, or -1. */
  public int sort(int from, int to) {
    int at = from + 1;
    while (at < to && indices[at - 1] < indices[at]) {
      at++;
    }
    if (at >= to) {
      return -1;
    }
    long[] keys = new long[to - from];
    Arrays.setAll(keys, k -> (long) indices[from + k] << 32 | k);
    Arrays.sort(keys);
    double[] unsorted = Arrays.copyOfRange(values, from, to);
    int repeated = -1;
    for (int k = 0; k < keys.length; k++) {
      indices[from + k] = (int) (keys[k] >> 32);
      values[from + k] = unsorted[(int) keys[k]];
      repeated = k > 0 && indices[from + k] == indices[from + k - 1] ? indices[from + k] : repeated;
    }
    return repeated;
  }

  /** Sorts each row, adds up its entries of one index, and returns how many entries that saves. */
  int sumRepeats(int[] starts) {
    int kept = 0;
    for (int i = 0, from = 0; i + 1 < starts.length; i++) {
      int to = starts[i + 1];
      sort(from, to);
      for (int k = from; k < to; k++) {
        if (kept == starts[i] || indices[kept - 1] != indices[k]) {
          indices[kept] = indices[k];
          values[kept++] = values[k];
          continue;
        }
        values[kept - 1] += values[k];
        if (Double.isInfinite(values[kept - 1])) {
          throw source.error("row " + (i + 1), "the sum of repeated entries is infinite");
        }
      }
      starts[i + 1] = kept;
      from = to;
    }
    int saved = size - kept;
    size = kept;
    return saved;
  }

  /** Hands the arrays over, trimmed if much of them is unused. */
  public SparseMatrix toMatrix(int columns, int[] starts) {
    source.requireMemory(8.0 * columns);
    if (size < 0.75 * indices.length) {
      resize(size);
    }
    return SparseMatrix.of(columns, starts, indices, values);
  }

  /** Returns the number in part of a cell, or NaN if that is a word for a missing one. */
  public static double value(Row row, int cell, int from) {
    double value = Decimals.parse(row.bytes, from, row.ends[cell], '.');
    if (Double.isFinite(value)) {
      return value;
    }
    String text = new String(row.bytes, from, row.ends[cell] - from, UTF_8);
    if (text.isEmpty() || !NumberStyle.isMissing(text)) {
      throw row.error(
          quote(row.text(cell)) + " does not hold a finite number with a decimal point");
    }
    return Double.NaN;
  }
}
