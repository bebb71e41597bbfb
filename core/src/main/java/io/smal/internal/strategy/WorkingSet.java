package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.prox.ProximalTerms;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The variables that are worth solving for, chosen by where a proximal step would move them. */
final class WorkingSet {
  /** Below so many candidates, a working set saves less than it costs. */
  private static final int FEWEST_CANDIDATES = 128;

  /** Where a round costs trips to other machines, the set grows sooner and faster. */
  private static final double REMOTE_DISCOUNT = 0.5;

  private static final int REMOTE_GROWTH = 3;

  private final boolean remote;
  private final ProximalTerms cheap;
  private final double[] metric;
  private final boolean[] rests;
  private final boolean[] members;
  private final int leastGrowth;
  private int[] variables = {};
  private boolean leftSomeOut;

  /** With {@code selective} false, the set always holds every variable. */
  WorkingSet(Lagrangian lagrangian, ProximalTerms cheap, boolean selective) {
    this.cheap = cheap;
    remote = lagrangian.terms.stream().anyMatch(Term::isRemote);
    metric = lagrangian.scales.metric();
    rests = cheap.restAtZero();
    members = new boolean[metric.length];
    int candidates = 0;
    for (boolean rest : rests) {
      candidates += rest ? 1 : 0;
    }
    if (!selective || candidates < FEWEST_CANDIDATES) {
      Arrays.fill(rests, false);
    }
    leastGrowth = Math.max(24, Math.min(candidates / 16, 2 * (int) Math.sqrt(candidates)));
  }

  /** Returns the variables, in increasing order. */
  int[] variables() {
    return variables;
  }

  /** A variable enters if it would leave zero under this share of the penalties. */
  private static double discount(double gap) {
    return 1 - Math.max(0.02, Math.min(0.1, gap));
  }

  /** Makes every later choice hold all the variables. */
  void admitAll() {
    Arrays.fill(rests, false);
  }

  /** Returns whether more variables asked to enter than were let in. */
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
    double[] landing = cheap.land(remote ? REMOTE_DISCOUNT : discount(gap));
    double negligible = 1e-12 * largestResting(x);
    boolean entered = false;
    int kept = 0;
    for (int j = 0; j < x.length; j++) {
      boolean busy = !rests[j] || size(x, j) > negligible;
      boolean stays = busy || ((members[j] || x[j] != 0) && (!prune || landing[j] != 0));
      entered |= stays && !members[j];
      members[j] = stays;
      kept += stays ? 1 : 0;
      x[j] = stays ? x[j] : 0;
    }
    double[] asking = sizesOfOutsiders(landing);
    int room = (remote ? REMOTE_GROWTH : 1) * Math.max(leastGrowth, kept);
    leftSomeOut = asking.length > room;
    double leastSize = 0;
    if (leftSomeOut) {
      Arrays.sort(asking);
      leastSize = asking[asking.length - room];
    }
    variables = admit(landing, leastSize);
    return entered || asking.length > 0;
  }

  private double size(double[] x, int j) {
    return metric[j] * x[j] * x[j];
  }

  private double largestResting(double[] x) {
    double largest = 0;
    for (int j = 0; j < x.length; j++) {
      largest = rests[j] ? Math.max(largest, size(x, j)) : largest;
    }
    return largest;
  }

  private double[] sizesOfOutsiders(double[] landing) {
    DoubleStream.Builder sizes = DoubleStream.builder();
    for (int j = 0; j < landing.length; j++) {
      if (!members[j] && landing[j] != 0) {
        sizes.add(size(landing, j));
      }
    }
    return sizes.build().toArray();
  }

  /** Lets in what lands at least so far from zero, and returns all the members. */
  private int[] admit(double[] landing, double leastSize) {
    IntStream.Builder chosen = IntStream.builder();
    for (int j = 0; j < landing.length; j++) {
      members[j] |= j == 0 || (landing[j] != 0 && size(landing, j) >= leastSize);
      if (members[j]) {
        chosen.add(j);
      }
    }
    return chosen.build().toArray();
  }
}
