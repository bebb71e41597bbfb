package io.smal.internal.certificate;

/** What kept the duals from giving a bound. */
public enum Obstacle {
  NONE,
  /** The free directions were too many to factor. */
  TOO_MANY_DIRECTIONS,
  /** Some free directions are nearly dependent, and yet not dependent to rounding. */
  ILL_CONDITIONED,
  /** No feasible dual was found near the one proposed. */
  NO_FEASIBLE_DUAL
}
