package io.smal.internal.simd;

import java.util.Arrays;
import java.util.function.Supplier;

/** The packed copies that matrix products and factorisations reuse: a set for each task. */
final class Workspace {
  private final Strips[] panels = new Strips[Pool.MOST_TASKS];
  private final Strips[] triangles = new Strips[Pool.MOST_TASKS];
  private double[][] sums = {};

  Workspace() {
    for (int task = 0; task < Pool.MOST_TASKS; task++) {
      panels[task] = new Strips();
      triangles[task] = new Strips();
    }
  }

  /** Returns a supply of the calling thread's own workspace, which is made when first needed. */
  static Supplier<Workspace> forEachThread(Pool pool) {
    Workspace[] all = new Workspace[pool.threads()];
    return () -> {
      int rank = pool.rank();
      if (all[rank] == null) {
        all[rank] = new Workspace();
      }
      return all[rank];
    };
  }

  double[][] panel(int task, int rows) {
    return panels[task].panel(rows);
  }

  /** Returns strips of zeros, for the sums of a block product. */
  double[][] sums(int strips, int columns) {
    int length = Strips.HEIGHT * columns;
    if (sums.length < strips || sums[0].length < length) {
      sums = new double[strips][length];
    }
    for (int s = 0; s < strips; s++) {
      Arrays.fill(sums[s], 0, length, 0);
    }
    return sums;
  }

  double[][] triangle(int task, int order) {
    return triangles[task].triangle(order);
  }
}
