package io.smal.internal.simd;

import static io.smal.internal.simd.Kernels.GROUP;
import static io.smal.internal.simd.Strips.DEPTH;
import static io.smal.internal.simd.Strips.HEIGHT;

/**
 * One left-looking Cholesky factorisation on {@link Strips}. Block (s, t) of the factor needs only
 * strip t and the earlier blocks of strip s, so the strips below a pivot block run in parallel.
 * Columns past those that are eliminated are left as the Schur complement.
 */
final class Cholesky {
  /** The order from which a column of blocks is worth sharing between threads. */
  private static final int THREADED_ORDER = 256;

  private final Kernels kernels;
  private final double[][] lower;
  private final double[][] strips;
  private final int order;
  private final int eliminated;
  private final int count;
  private volatile boolean positive = true;

  Cholesky(Kernels kernels, double[][] lower, int order, int eliminated, Workspace workspace) {
    this.kernels = kernels;
    this.lower = lower;
    this.order = order;
    this.eliminated = eliminated;
    this.strips = workspace.triangle(0, order);
    this.count = Strips.count(order);
  }

  /** Returns false if a pivot is not positive. */
  boolean factor(Pool pool) {
    for (int t = -1; t < count - 1 && positive; t++) {
      int pivot = t;
      int tasks = order < THREADED_ORDER ? 1 : Math.min(count - 1 - t, Pool.MOST_TASKS);
      pool.run(
          tasks,
          task -> {
            for (int s = pivot + 1 + task; s < count; s += tasks) {
              advance(s, pivot);
            }
          });
    }
    return positive;
  }

  /** Takes strip s through column t of blocks, where column -1 stands for the packing. */
  private void advance(int s, int t) {
    if (t < 0) {
      Strips.pack(lower, order, s, strips[s]);
    } else {
      solveBlock(s, t);
    }
    // The next pivot block is finished here, while other threads are busy with the strips below.
    if (s == t + 1) {
      solveBlock(s, s);
      for (int i = s * HEIGHT; i < Math.min(order, (s + 1) * HEIGHT); i++) {
        Strips.unpack(strips[s], i, lower[i], i + 1);
      }
    }
  }

  /** {@code L(i, j) = (A(i, j) - sum L(i, k) L(j, k)) / L(j, j)}, summing over k below j. */
  private void solveBlock(int s, int t) {
    double[] strip = strips[s];
    double[] pivots = strips[t];
    int first = t * HEIGHT;
    int end = Math.min(first + HEIGHT, order);
    TileKernel kernel = kernels.tiles().take((long) HEIGHT * HEIGHT * Math.min(end, eliminated));
    int done = Math.min(first, eliminated);
    for (int k = 0; k < done; k += DEPTH) {
      kernel.tile(pivots, strip, k, Math.min(k + DEPTH, done), -1, strip, first, end);
    }
    for (int group = first; group < end; group += GROUP) {
      int known = Math.min(group, eliminated);
      if (done < known) {
        kernel.tile(pivots, strip, done, known, -1, strip, group, group + GROUP);
      }
      for (int j = group; group < eliminated && j < Math.min(group + GROUP, end); j++) {
        finishColumn(strip, pivots, group, j, s == t);
      }
    }
  }

  private void finishColumn(double[] strip, double[] pivots, int group, int j, boolean diagonal) {
    int at = j * HEIGHT;
    int row = j % HEIGHT;
    for (int k = group * HEIGHT; k < Math.min(j, eliminated) * HEIGHT; k += HEIGHT) {
      double factor = pivots[k + row];
      for (int r = 0; r < HEIGHT; r++) {
        strip[at + r] -= factor * strip[k + r];
      }
    }
    if (j >= eliminated) {
      return;
    }
    double pivot = diagonal ? Math.sqrt(pivots[at + row]) : pivots[at + row];
    if (!(pivot > 0)) {
      positive = false;
    }
    double inverse = 1 / pivot;
    for (int r = 0; r < HEIGHT; r++) {
      strip[at + r] *= inverse;
    }
    if (diagonal) {
      strip[at + row] = pivot;
    }
  }
}
