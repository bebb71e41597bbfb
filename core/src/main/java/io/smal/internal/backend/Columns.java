package io.smal.internal.backend;

import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;

/**
 * Exact copies of some columns of a matrix, each stored contiguously. Nothing may write to them.
 *
 * @param rows for sparse columns, the row of each value; empty for dense ones
 */
public record Columns(int height, double[][] values, int[][] rows, Backend backend) {
  /** Less work than so many entries does not repay waking another thread. */
  private static final int ENTRIES_PER_TASK = 1 << 16;

  /** Each task of a sum has a vector of its own, so there are few. */
  private static final int MOST_SUMMED_TASKS = 4;

  private static final int MOST_TASKS = 16;

  public int count() {
    return values.length;
  }

  public boolean isSparse() {
    return rows.length > 0;
  }

  /** Returns some of these columns. */
  public Columns pick(int[] places) {
    double[][] picked = new double[places.length][];
    int[][] pickedRows = new int[isSparse() ? places.length : 0][];
    for (int k = 0; k < places.length; k++) {
      picked[k] = values[places[k]];
      if (isSparse()) {
        pickedRows[k] = rows[places[k]];
      }
    }
    return new Columns(height, picked, pickedRows, backend);
  }

  public long entries() {
    long entries = 0;
    for (double[] column : values) {
      entries += column.length;
    }
    return entries;
  }

  /** Returns the product of one column with a vector. */
  public double dot(int k, double[] v) {
    return isSparse()
        ? SparseColumns.dot(rows[k], values[k], v)
        : backend.vectors().dot(values[k], v, height);
  }

  /** {@code out += scale column k}. */
  public void add(int k, double scale, double[] out) {
    if (isSparse()) {
      SparseColumns.add(scale, rows[k], values[k], out);
    } else {
      backend.vectors().addScaled(scale, values[k], out, height);
    }
  }

  /** {@code out += scale weights * column k}, entry by entry. */
  public void addWeighted(int k, double scale, double[] weights, double[] out) {
    if (isSparse()) {
      SparseColumns.addWeighted(scale, rows[k], values[k], weights, out);
    } else {
      Vectors.addWeighted(scale, values[k], weights, out);
    }
  }

  /** Returns the weighted sum of a column's squares. */
  public double squares(int k, double[] weights) {
    if (isSparse()) {
      return SparseColumns.squares(rows[k], values[k], weights);
    }
    return Vectors.weightedSquares(values[k], weights);
  }

  /** Returns the weighted inner products of each of these columns with each of some others. */
  public double[][] products(double[] weights, Columns others) {
    double[][] products = new double[count()][others.count()];
    if (isSparse()) {
      int tasks = Math.min(count(), MOST_SUMMED_TASKS);
      backend.inParallel(
          tasks,
          task -> {
            double[] spread = new double[height];
            for (int k = task; k < count(); k += tasks) {
              addWeighted(k, 1, weights, spread);
              others.dots(spread, products[k]);
              for (int row : rows[k]) {
                spread[row] = 0;
              }
            }
          });
      return products;
    }
    double[][] weighted = new double[count()][height];
    for (int k = 0; k < count(); k++) {
      addWeighted(k, 1, weights, weighted[k]);
    }
    int[] starts = others.shares(MOST_SUMMED_TASKS);
    backend.inParallel(
        starts.length - 1,
        task ->
            backend
                .vectors()
                .innerProducts(
                    weighted,
                    0,
                    count(),
                    others.values,
                    starts[task],
                    starts[task + 1],
                    height,
                    products));
    return products;
  }

  /** {@code out[k] = column k . v}, for every column. */
  public void dots(double[] v, double[] out) {
    int[] starts = shares(MOST_TASKS);
    backend.inParallel(starts.length - 1, task -> dots(starts[task], starts[task + 1], v, out));
  }

  /** {@code out[k] = column k . v}, for k in [from, to). */
  public void dots(int from, int to, double[] v, double[] out) {
    if (isSparse()) {
      for (int k = from; k < to; k++) {
        out[k] = SparseColumns.dot(rows[k], values[k], v);
      }
    } else {
      backend.vectors().dots(values, from, to, v, height, out);
    }
  }

  /** {@code out += sum scales[k] column k}, over k in [from, to). */
  public void add(int from, int to, double[] scales, double[] out) {
    if (isSparse()) {
      for (int k = from; k < to; k++) {
        SparseColumns.add(scales[k], rows[k], values[k], out);
      }
    } else {
      backend.vectors().combine(values, from, to, scales, height, out);
    }
  }

  /** Returns the sum of the columns times their scales. */
  public double[] combine(double[] scales) {
    int[] used = Vectors.support(scales, count());
    return used.length == count()
        ? combineAll(scales)
        : pick(used).combineAll(Maps.pick(scales, used));
  }

  private double[] combineAll(double[] scales) {
    int[] starts = shares(MOST_SUMMED_TASKS);
    double[][] sums = new double[starts.length - 1][];
    backend.inParallel(
        sums.length,
        task -> {
          sums[task] = new double[height];
          add(starts[task], starts[task + 1], scales, sums[task]);
        });
    for (int task = 1; task < sums.length; task++) {
      backend.vectors().addScaled(1, sums[task], sums[0], height);
    }
    return sums[0];
  }

  /** Divides the columns into runs of equal work. The threads have no say, so sums repeat. */
  private int[] shares(int most) {
    long entries = entries();
    long worthwhile = entries / Math.max(ENTRIES_PER_TASK, 4L * height);
    int tasks = Integer.highestOneBit((int) Math.max(1, Math.min(most, worthwhile)));
    int[] starts = new int[tasks + 1];
    long before = 0;
    for (int task = 1, k = 0; task < tasks; task++) {
      while (before < entries * task / tasks) {
        before += values[k++].length;
      }
      starts[task] = k;
    }
    starts[tasks] = count();
    return starts;
  }
}
