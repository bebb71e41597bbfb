package io.smal.model;

import java.util.Locale;

/** The part that a measure plays in a problem. */
public enum Role {
  /** The measure is at most a value. */
  BUDGET,
  /** The measure, times a value, is added to the objective. */
  PENALTY;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
