package io.smal.internal.solver;

import io.smal.internal.certificate.Assessment;
import io.smal.internal.certificate.Certificate;
import org.jspecify.annotations.Nullable;

/** The smoothed augmented Lagrangian method. Every schedule runs in this one loop. */
final class Epochs {
  /** What the epochs are for. */
  interface Goal {
    /** Returns an ending if the point that a schedule offers after an epoch at x settles it. */
    @Nullable Ending verdict(double[] x, double[] output, Assessment assessment);
  }

  private Epochs() {}

  /** Runs from x, and leaves in x the last iterate. */
  static Ending run(Plan plan, Certificate certificate, Goal goal, Clock clock, double[] x) {
    while (true) {
      plan.chooseParameters();
      boolean finished = plan.minimize(x);
      clock.countEpoch();

      Assessment assessment = certificate.assess(x);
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
