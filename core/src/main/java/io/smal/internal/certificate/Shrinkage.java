package io.smal.internal.certificate;

import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.TermDefinition;

/**
 * How far proposed duals are drawn inside their sets, so that a correction leaves them there.
 *
 * @param all the share taken off every dual that has room
 * @param measures a further share taken off those of norms and differences
 */
record Shrinkage(double all, double measures) {
  static final Shrinkage NONE = new Shrinkage(0, 0);

  /** A dual with less slack than this share of U lies on its edge but for the solver's error. */
  private static final double LEAST_SLACK = 1e-9;

  /** Duals that lie outside by some share are drawn in by so many times that. */
  private static final double OVERSHOOT = 8;

  /** A bound from duals that are drawn in further would be of no use. */
  private static final double MOST = 0.5;

  Shrinkage forAll(double excess) {
    return new Shrinkage(OVERSHOOT * (all + excess), measures);
  }

  Shrinkage forMeasures(double excess) {
    return new Shrinkage(all, OVERSHOOT * (measures + excess));
  }

  boolean isUseful() {
    return all + measures <= MOST;
  }

  /** Returns the share of a term's dual that is kept. */
  double kept(TermDefinition term) {
    boolean measure = term instanceof LocalTerm local && Maps.isSmall(local.map());
    return 1 - all - (measure ? measures : 0);
  }

  /** Returns the least slack of a row whose proposed dual lies strictly inside its set. */
  double leastSlack() {
    return LEAST_SLACK + 2 * (all + measures);
  }
}
