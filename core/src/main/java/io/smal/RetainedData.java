package io.smal;

import io.smal.internal.backend.Placement;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a matrix on the GPU from one solve to the next, so that it is uploaded once. That serves
 * views of its rows too. Where no GPU is used it does nothing.
 */
public final class RetainedData implements AutoCloseable {
  private final Solver solver;
  private @Nullable Placement placement;

  RetainedData(Solver solver, @Nullable Placement placement) {
    this.solver = solver;
    this.placement = placement;
  }

  /** Returns the solver whose solves share the matrix, until this is closed. */
  public Solver solver() {
    return solver;
  }

  /** Frees the GPU's memory, once every session that shares it is closed too. */
  @Override
  public void close() {
    if (placement != null) {
      placement.close();
      placement = null;
    }
  }
}
