package io.smal.stress;

import io.smal.Solution;
import io.smal.Status;

/** The claims of a solution. A missing bound is negative infinity. */
record Answer(Status status, double[] point, double objective, double bound, double gap) {
  static Answer of(Solution solution) {
    return new Answer(
        solution.status(),
        solution.point(),
        solution.objective(),
        solution.lowerBound().orElse(Double.NEGATIVE_INFINITY),
        solution.gap());
  }

  @Override
  public String toString() {
    return "%s, objective %s, bound %s, gap %.2e".formatted(status, objective, bound, gap);
  }
}
