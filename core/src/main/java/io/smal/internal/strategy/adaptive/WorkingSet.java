package io.smal.internal.strategy.adaptive;

import io.smal.internal.inner.gradient.ProximalTerms;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.strategy.choice.WorkingSetChoice;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** The variables that are worth solving for, chosen by where a proximal step would move them. */
final class WorkingSet {
  /** A round costs a pass over all the data, so it may always admit this many variables. */
  private static final int LEAST_GROWTH = 24;

  /** A small set admits at most one in so many candidates, so that its passes stay far shorter. */
  private static final int CANDIDATES_PER_ENTRY = 16;

  /**
   * Nor more than this times the root of their number, so that its Gram matrix costs a few passes.
   */
  private static final int GROWTH_PER_ROOT = 2;

  /** A variable whose squared size is this share of the largest counts as zero. */
  private static final double NEGLIGIBLE = 1e-12;

  /** Setting variables to zero costs a pass, so it is done only for this share of the nonzeros. */
  private static final double LEAST_SHARE_ZEROED = 0.125;

  private final WorkingSetChoice choice;
  private final ProximalTerms proximal;
  private final double[] metric;
  private final boolean[] rests;
  private final boolean[] members;
  private final int leastGrowth;
  private int[] variables = {};
  private boolean leftSomeOut;

  /** See {@link WorkingSetChoice#isSelective} for {@code confined}. */
  WorkingSet(
      Lagrangian lagrangian,
      ProximalTerms proximal,
      WorkingSetChoice choice,
      BooleanSupplier confined) {
    this.proximal = proximal;
    this.choice = choice;
    metric = lagrangian.scales.metric();
    rests = proximal.restAtZero();
    members = new boolean[metric.length];
    int candidates = 0;
    for (boolean rest : rests) {
      candidates += rest ? 1 : 0;
    }
    if (!choice.isSelective(candidates, confined)) {
      Arrays.fill(rests, false);
    }
    leastGrowth =
        Math.max(
            LEAST_GROWTH,
            Math.min(
                candidates / CANDIDATES_PER_ENTRY, GROWTH_PER_ROOT * (int) Math.sqrt(candidates)));
  }

  /** Returns the variables, in increasing order. */
  int[] variables() {
    return variables;
  }

  /** Makes every later choice hold all the variables. */
  void admitAll() {
    Arrays.fill(rests, false);
  }

  /** Returns whether more variables qualified than were admitted. */
  boolean leftSomeOut() {
    return leftSomeOut;
  }

  /**
   * Chooses the set around x, where the duals have just been completed. Its growth is limited.
   *
   * @param prune whether idle variables may leave, and be set to zero in x
   * @param gap the relative gap at x: the wider it is, the more variables enter just in case
   * @return whether any variable entered
   */
  boolean choose(double[] x, boolean prune, double gap) {
    double[] proximalPoint = proximal.proximalPoint(choice.entryShare(gap));
    double negligible = negligibleSize(x);
    boolean entered = false;
    int kept = 0;
    for (int j = 0; j < x.length; j++) {
      boolean active = !rests[j] || size(x, j) > negligible;
      boolean stays = active || ((members[j] || x[j] != 0) && (!prune || proximalPoint[j] != 0));
      entered |= stays && !members[j];
      members[j] = stays;
      kept += stays ? 1 : 0;
      x[j] = stays ? x[j] : 0;
    }
    double[] entering = sizesOfOutsiders(proximalPoint);
    int room = choice.growth() * Math.max(leastGrowth, kept);
    leftSomeOut = entering.length > room;
    double leastSize = 0;
    if (leftSomeOut) {
      Arrays.sort(entering);
      leastSize = entering[entering.length - room];
    }
    variables = admit(proximalPoint, leastSize);
    return entered || entering.length > 0;
  }

  private double size(double[] x, int j) {
    return metric[j] * x[j] * x[j];
  }

  /**
   * Returns the size up to which variables count as zero. Zeroing a few would not repay its pass.
   */
  private double negligibleSize(double[] x) {
    double negligible = NEGLIGIBLE * largestResting(x);
    int nonzero = 0;
    int small = 0;
    for (int j = 0; j < x.length; j++) {
      nonzero += x[j] != 0 ? 1 : 0;
      small += x[j] != 0 && rests[j] && size(x, j) <= negligible ? 1 : 0;
    }
    return small >= LEAST_SHARE_ZEROED * nonzero ? negligible : 0;
  }

  private double largestResting(double[] x) {
    double largest = 0;
    for (int j = 0; j < x.length; j++) {
      largest = rests[j] ? Math.max(largest, size(x, j)) : largest;
    }
    return largest;
  }

  private double[] sizesOfOutsiders(double[] proximalPoint) {
    double[] sizes = new double[proximalPoint.length];
    int count = 0;
    for (int j = 0; j < proximalPoint.length; j++) {
      if (!members[j] && proximalPoint[j] != 0) {
        sizes[count++] = size(proximalPoint, j);
      }
    }
    return Arrays.copyOf(sizes, count);
  }

  /**
   * Admits the variables whose proximal point is at least so far from zero, and returns all the
   * members.
   */
  private int[] admit(double[] proximalPoint, double leastSize) {
    IntStream.Builder chosen = IntStream.builder();
    for (int j = 0; j < proximalPoint.length; j++) {
      members[j] |= j == 0 || (proximalPoint[j] != 0 && size(proximalPoint, j) >= leastSize);
      if (members[j]) {
        chosen.add(j);
      }
    }
    return chosen.build().toArray();
  }
}
