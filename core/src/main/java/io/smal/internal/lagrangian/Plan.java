package io.smal.internal.lagrangian;

import org.jspecify.annotations.Nullable;

/**
 * A schedule within one solve: it chooses rho, eta and the inner accuracy, and runs an inner
 * solver.
 *
 * @param <E> the estimate of progress that it is steered by
 */
public interface Plan<E> extends AutoCloseable {
  /** Sets rho and eta for the next epoch. */
  void chooseParameters();

  /** Moves x toward the Lagrangian's minimiser, and returns whether it came close enough. */
  boolean minimize(double[] x);

  /** Returns the point that the schedule offers, after an epoch that ended at x. */
  default double[] output(double[] x) {
    return x;
  }

  /** Sets {@code lambda = max(0, lambda + rho g_eta(x))}, and moves the centres that move. */
  void updateDuals(double[] x);

  /** Takes note of an epoch, before the duals move. Returns an ending if no more should follow. */
  @Nullable Ending review(double[] x, E estimate, boolean finished);

  @Override
  void close();
}
