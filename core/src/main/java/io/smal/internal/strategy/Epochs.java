package io.smal.internal.strategy;

import org.jspecify.annotations.Nullable;

/** The smoothed augmented Lagrangian method. Every schedule runs in this one loop. */
final class Epochs {
  /** What the epochs are for. */
  interface Goal {
    /** Returns an ending if the point that a schedule offers after an epoch at x settles it. */
    @Nullable Ending verdict(double[] x, double[] output, GapEstimate assessment);
  }

  private Epochs() {}

  /** Runs from x, and leaves in x the last iterate. */
  static Ending run(Plan plan, GapEstimator certificate, Goal goal, WorkLimits clock, double[] x) {
    while (true) {
      plan.chooseParameters();
      boolean finished = plan.minimize(x);
      clock.countEpoch();

      GapEstimate assessment = certificate.assess(x);
      Ending ending = goal.verdict(x, plan.output(x), assessment);
      ending = ending != null ? ending : clock.ending();
      ending = ending != null ? ending : plan.review(x, assessment, finished);
      if (ending != null) {
        return ending;
      }
      if (finished) {
        plan.updateDuals(x);
      }
    }
  }
}
