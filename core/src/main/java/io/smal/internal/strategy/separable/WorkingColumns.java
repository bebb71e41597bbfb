package io.smal.internal.strategy.separable;

import io.smal.internal.certificate.SeparableCertificate.Claim;
import io.smal.internal.certificate.SeparableCertificate.Finding;
import io.smal.internal.problem.SeparableMeasures;
import io.smal.internal.problem.SparsePoint;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A lane's working set, which is chosen afresh in each round from the last round's findings. */
final class WorkingColumns {
  /** The leading norm's level falls by at most this ratio in a round. */
  private static final double CONTINUATION = 4;

  /** Below this share of the level that holds all at rest, continuation has nothing to add. */
  private static final double LAST_FLOOR = 1e-8;

  /** A working set takes in at least so many candidates, and this share of the columns. */
  private static final int FEWEST_CANDIDATES = 100;

  private static final double CANDIDATE_SHARE = 0.03;

  /** It takes in no more than so many for each that is in use. */
  private static final int GROWTH = 3;

  final BitSet set = new BitSet();
  private final SeparableMeasures measures;
  private final int norm;
  private double highestFloor;

  WorkingColumns(SeparableMeasures measures) {
    this.measures = measures;
    norm = measures.leadingNorm();
  }

  /** Starts with the coefficients that a point uses, and those that no norm can hold at zero. */
  void begin(SparsePoint point) {
    set.clear();
    add(measures.exempt());
    add(point.support());
  }

  /** Adds coefficients with their whole groups. */
  void add(int[] some) {
    for (int j : some) {
      if (measures.members[j] > 0 && !set.get(j)) {
        Arrays.stream(measures.groups()[measures.groupOf[j]]).forEach(set::set);
      }
      set.set(j);
    }
  }

  void addAll() {
    set.set(0, measures.width());
  }

  /** The level falls from where the first point is optimal. While the set lags, it waits. */
  double nextFloor(Claim claim, Finding finding) {
    Screening screening = screening(claim, finding);
    double needed = screening.highest(set);
    double level = claim.multipliers()[norm];
    double next =
        measures.values(claim.point())[norm] > 0
            ? Math.min(level, Math.max(level, needed) / CONTINUATION)
            : needed / CONTINUATION;
    highestFloor = Math.max(highestFloor, next);
    // Where the set will hold all that would move at a lower level, there is no need to stop short.
    BitSet grown = (BitSet) set.clone();
    screening.addBest(fewest(), 0, grown);
    double leftOut = screening.highest(grown);
    next = leftOut > 0 ? Math.min(next, leftOut) : next;
    return next > LAST_FLOOR * highestFloor && Double.isFinite(next) ? next : 0;
  }

  /**
   * Adds what the claims lacked, and what is nearest to moving at the last of them.
   *
   * @param near whether they nearly solve the next problem, which then needs few more
   */
  void addCandidates(
      List<Claim> claims, List<Finding> findings, Target next, double floor, boolean near) {
    claims.forEach(claim -> add(claim.point().support()));
    int used = set.cardinality();
    int fewest = fewest();
    int most = Math.max(fewest, GROWTH * used);
    int last = claims.size() - 1;
    for (int c = 0; c < last; c++) {
      Claim claim = claims.get(c);
      screening(claim, findings.get(c)).addBest(most / last, claim.multipliers()[norm], set);
    }
    boolean budget = next.problem.isBudget(norm);
    double level = Math.max(floor, budget ? 0 : next.problem.factors()[norm]);
    Screening screening = screening(claims.get(last), findings.get(last));
    int moving = !budget || next.floored ? screening.countAbove(level, set) : 0;
    int count = Math.max(Math.max(fewest, used), Math.min(most, moving));
    if (near && floor < level) {
      count = Math.min(count, FEWEST_CANDIDATES + GROWTH * moving);
    }
    screening.addBest(count, 0, set);
  }

  private int fewest() {
    return Math.max(FEWEST_CANDIDATES, (int) (CANDIDATE_SHARE * measures.width()));
  }

  private Screening screening(Claim claim, Finding finding) {
    return new Screening(measures, finding.slopes(), claim.multipliers());
  }

  /** Returns whether a coefficient outside the set would move at the given levels. */
  boolean lacksAny(Finding finding, double[] levels) {
    return new Screening(measures, finding.slopes(), levels).countAbove(levels[norm], set) > 0;
  }

  /** Completes the groups, and lists the set in increasing order but for keeping them together. */
  int[] listed() {
    IntStream.Builder columns = IntStream.builder();
    BitSet grouped = new BitSet();
    for (int j = set.nextSetBit(0); j >= 0; j = set.nextSetBit(j + 1)) {
      if (measures.members[j] == 0) {
        columns.add(j);
      } else if (!grouped.get(j)) {
        for (int member : measures.groups()[measures.groupOf[j]]) {
          grouped.set(member);
          columns.add(member);
        }
      }
    }
    set.or(grouped);
    return columns.build().toArray();
  }
}
