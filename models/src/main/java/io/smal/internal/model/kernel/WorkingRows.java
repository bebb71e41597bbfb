package io.smal.internal.model.kernel;

import io.smal.Monitor;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chooses the working sets of a decomposition: the rows that violate the optimality conditions
 * most, on both sides, and with them the free rows, since those must answer every change.
 */
final class WorkingRows {
  /** A set's own kernel values then stay in the second cache. */
  private static final int FIRST_SIZE = 256;

  /** An epoch's work on each row of the data costs about as much as so many of those values. */
  private static final double ENTRIES_PER_ROW = 6;

  /** A factor of this order takes seconds. */
  private static final int LARGEST_SIZE = 4096;

  /** The sets grow if so many sweeps over the free rows have not halved the gap. */
  private static final int PATIENT_SWEEPS = 3;

  private final KernelDual dual;
  private final int largest;
  private final double[] lower;
  private final double[] upper;
  private int size;

  /** The last set, with its newest rows first. */
  private int[] last = new int[0];

  private double gapToHalve = Double.POSITIVE_INFINITY;
  private long rowsSinceHalved;

  /** The bytes are for a matrix of each kernel on the set, their sum, and its factor. */
  WorkingRows(KernelDual dual, long bytes) {
    this.dual = dual;
    double entries = (double) bytes / Double.BYTES / (dual.grams().each().size() + 2);
    largest = (int) Math.max(FIRST_SIZE, Math.min(LARGEST_SIZE, Math.sqrt(entries)));
    size = (int) Math.min(largest, Math.max(FIRST_SIZE, Math.sqrt(ENTRIES_PER_ROW * dual.rows())));
    lower = IntStream.range(0, dual.rows()).mapToDouble(dual::lower).toArray();
    upper = IntStream.range(0, dual.rows()).mapToDouble(dual::upper).toArray();
  }

  /** Returns the next set, from the coefficients and their model. */
  int[] next(double[] a, KernelPrimal model, Monitor monitor) {
    int[] free = Vectors.where(a.length, i -> dual.isFree(a, i));
    adapt(free.length, model.gap());
    if (a.length <= size) {
      return IntStream.range(0, a.length).toArray();
    }
    int[] kept =
        free.length <= 3 * size / 4
            ? free
            : Arrays.stream(last).filter(i -> dual.isFree(a, i)).limit(size / 4).toArray();
    boolean[] chosen = new boolean[a.length];
    Arrays.stream(kept).forEach(i -> chosen[i] = true);
    int[][] sides = new int[2][];
    monitor.inParallel(2, side -> sides[side] = byViolation(a, model, 1 - 2 * side));
    IntStream.Builder added = IntStream.builder();
    int count = kept.length;
    for (int k = 0; k < 2 * a.length && count < size; k++) {
      int[] side = sides[k % 2];
      if (k / 2 < side.length && !chosen[side[k / 2]]) {
        chosen[side[k / 2]] = true;
        added.add(side[k / 2]);
        count++;
      }
    }
    last = IntStream.concat(added.build(), Arrays.stream(kept)).toArray();
    return last;
  }

  private void adapt(int free, double gap) {
    rowsSinceHalved += size;
    boolean slow = free > 3 * size / 4 && rowsSinceHalved > (long) PATIENT_SWEEPS * free;
    if (gap <= gapToHalve / 2 || slow) {
      size = gap <= gapToHalve / 2 ? size : Math.min(largest, 2 * size);
      gapToHalve = gap;
      rowsSinceHalved = 0;
    }
  }

  /** Returns the rows that can move in a direction, from the one whose slope favours that most. */
  private int[] byViolation(double[] a, KernelPrimal model, int direction) {
    double[] targets = dual.hinge().targets();
    double[] scores = model.scores();
    double[] ends = direction > 0 ? upper : lower;
    LeastKeys least = new LeastKeys(size);
    for (int i = 0; i < a.length; i++) {
      double key = direction * (scores[i] - targets[i]);
      if (direction * (ends[i] - a[i]) > 0 && least.admits(key)) {
        least.add(key, i);
      }
    }
    return least.drain();
  }
}
