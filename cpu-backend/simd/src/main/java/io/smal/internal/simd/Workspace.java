package io.smal.internal.simd;

import java.util.function.Supplier;

/** The packed copies that Gram products and factorisations reuse: a set for each task. */
final class Workspace {
  private final Strips[] panels = new Strips[Pool.MOST_TASKS];
  private final Strips[] triangles = new Strips[Pool.MOST_TASKS];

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

  double[][] triangle(int task, int order) {
    return triangles[task].triangle(order);
  }
}
