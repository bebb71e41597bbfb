package io.smal.internal.problem;

/**
 * What a violation is compared with where the constraint has no size of its own, because its limit
 * is zero or all its products vanish. No bound depends on these.
 */
public interface Units {
  /** Returns how much a variable must move to matter. */
  double variable(int variable);

  /** Returns what the excess over a limit is relative to: the limit, unless that counts as zero. */
  double limit(int function);
}
