package io.smal.internal.linalg;

import java.util.function.IntConsumer;

/** What a sparse factorisation asks of a backend. The defaults are plain Java on one thread. */
public interface DenseElimination {
  /**
   * Eliminates the first variables of a symmetric matrix. Their columns of the lower triangle
   * become those of the Cholesky factor, and the rest becomes the Schur complement.
   *
   * @param order how many of the rows make up the matrix
   * @return false if a pivot is not positive, which leaves the matrix undefined
   */
  default boolean eliminate(double[][] lower, int order, int pivots) {
    return Triangles.eliminate(lower, order, pivots);
  }

  /**
   * Runs a task for each index below the count, on as many of the host's threads as it has. A task
   * may call this backend and its products, which then give the same results on the task's thread.
   */
  default void inParallel(int count, IntConsumer task) {
    for (int index = 0; index < count; index++) {
      task.accept(index);
    }
  }
}
