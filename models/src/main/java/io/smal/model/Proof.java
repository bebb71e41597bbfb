package io.smal.model;

import io.smal.Status;
import java.util.Optional;

/** What a status of optimal rests on. */
public enum Proof {
  /** A lower bound is within the tolerance of the objective. */
  PROVEN,
  /** The residuals are small, but there is no lower bound. */
  ESTIMATED;

  /** Returns nothing unless the status is optimal. */
  static Optional<Proof> of(Status status, boolean bounded) {
    return status == Status.OPTIMAL ? Optional.of(bounded ? PROVEN : ESTIMATED) : Optional.empty();
  }
}
