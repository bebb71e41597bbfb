package io.smal.internal.lagrangian;

import org.jspecify.annotations.Nullable;

/** The smoothed augmented Lagrangian method. Every schedule runs in this one loop. */
public final class Epochs {
  /** Measures progress, as a value of type E that steers the plan and the goal. */
  public interface Estimator<E> {
    /** Returns the estimate at x, where the Lagrangian must be. Changes nothing in it. */
    E estimate(double[] x);
  }

  /** What the epochs are for. */
  public interface Goal<E> {
    /** Returns an ending if the point that a schedule offers after an epoch at x settles it. */
    @Nullable Ending verdict(double[] x, double[] output, E estimate);
  }

  /** The work that may be spent. */
  public interface Limits {
    void countEpoch();

    /** Returns why work must stop, if it must. */
    @Nullable Ending ending();
  }

  private Epochs() {}

  /** Runs from x, and leaves in x the last iterate. */
  public static <E> Ending run(
      Lagrangian lagrangian,
      Plan<E> plan,
      Estimator<E> estimator,
      Goal<E> goal,
      Limits limits,
      double[] x) {
    while (true) {
      plan.chooseParameters();
      boolean finished = plan.minimize(x);
      limits.countEpoch();
      lagrangian.moveTo(x);
      E estimate = estimator.estimate(x);
      Ending ending = goal.verdict(x, plan.output(x), estimate);
      ending = ending != null ? ending : limits.ending();
      ending = ending != null ? ending : plan.review(x, estimate, finished);
      if (ending != null) {
        return ending;
      }
      if (finished) {
        plan.updateDuals(x);
      }
    }
  }
}
