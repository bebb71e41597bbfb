package io.smal.internal.strategy.barrier;

import io.smal.internal.atom.Interval;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Stencil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The variables that are worth solving for. Any other rests at a kink of the terms that read single
 * variables: at zero under an l1 norm, or at any bound.
 */
final class RestingVariables {
  /** The set also takes this share of the variables nearest to moving, to spare a round. */
  private static final double SPARE_SHARE = 0.3;

  private static final int LEAST_SPARE = 24;

  /** A set of this size costs little beside the pass that chooses it. */
  private static final int FIRST_SET = 100;

  /**
   * A step's cost grows as the square of the set, so all earlier rounds cost less than the last.
   */
  private static final double GROWTH = 2;

  /** A set that is still growing at this share of the variables would end up with most of them. */
  private static final double MOST_SHARE = 0.5;

  /** Row i of a term, which has a kink where its one variable is at the root. */
  private record Kink(int term, int row, int variable, double entry, double root, Interval atom) {}

  private final Lagrangian lagrangian;
  private final List<Kink> kinks = new ArrayList<>();
  private final boolean[] members;

  /** The nearest kink to each variable, when it was last seen to rest. */
  private final double[] rests;

  /** Which variables may rest. */
  enum Kind {
    NONE,
    /** Those whose bounds are equal, which leave a barrier no room. */
    FIXED,
    ANY
  }

  RestingVariables(Lagrangian lagrangian, Kind kind) {
    this.lagrangian = lagrangian;
    members = new boolean[lagrangian.variables()];
    rests = new double[members.length];
    Arrays.fill(members, true);
    Box box = Term.box(lagrangian.terms, members.length);
    for (int t = 0; kind != Kind.NONE && t < lagrangian.terms.size(); t++) {
      Term term = lagrangian.terms.get(t);
      Stencil stencil = term.stencil();
      for (int i = 0; stencil != null && term.hasSingleKinks() && i < stencil.rows(); i++) {
        int j = stencil.first()[i];
        if (j >= 0 && (kind == Kind.ANY || box.lower()[j] == box.upper()[j])) {
          kinks.add(
              new Kink(t, i, j, stencil.firstValue()[i], stencil.root(i), (Interval) term.atom()));
          members[j] = false;
        }
      }
    }
  }

  /** Returns the variables of the set, in increasing order. */
  int[] members() {
    return IntStream.range(0, members.length).filter(j -> members[j]).toArray();
  }

  boolean restAtZero() {
    return IntStream.range(0, members.length).allMatch(j -> members[j] || rests[j] == 0);
  }

  /** How many variables a proximal step leaves away from their kinks, by where they were. */
  record Census(int moving, int entering) {}

  /**
   * Chooses the set afresh: the variables that move, and then those nearest to doing so. The others
   * are put to rest in x, where the Lagrangian must be.
   */
  Census choose(double[] x) {
    if (kinks.isEmpty()) {
      return new Census(x.length, 0);
    }
    findRests(x);
    Arrays.fill(members, true);
    kinks.forEach(kink -> members[kink.variable] = false);
    double[] margins = margins(x);
    int moving = 0;
    int entering = 0;
    for (int j = 0; j < x.length; j++) {
      members[j] |= margins[j] < 0 && x[j] != rests[j];
      margins[j] = members[j] ? Double.POSITIVE_INFINITY : margins[j];
      moving += members[j] ? 1 : 0;
      entering += margins[j] < 0 ? 1 : 0;
    }
    int room = Math.max(FIRST_SET, (int) (GROWTH * moving)) - moving;
    int count = Math.min(entering, room) + spare(moving);
    boolean most = entering > count && moving + count > MOST_SHARE * x.length;
    enter(margins, most ? x.length : count, x);
    return new Census(moving, entering);
  }

  /**
   * Admits the variables that a proximal step would move. The set at most doubles, and all that are
   * in it count as moving. The Lagrangian must be at x.
   */
  Census admit(double[] x) {
    int moving = members().length;
    if (moving == x.length) {
      return new Census(moving, 0);
    }
    double[] margins = margins(x);
    int entering = (int) Arrays.stream(margins).filter(margin -> margin < 0).count();
    if (entering > 0) {
      enter(margins, Math.min(entering, moving) + spare(Math.min(entering, moving)), x);
    }
    return new Census(moving, entering);
  }

  private static int spare(int count) {
    return LEAST_SPARE + (int) (SPARE_SHARE * count);
  }

  private void enter(double[] margins, int count, double[] x) {
    for (int j : Vectors.least(margins, count)) {
      members[j] = true;
    }
    Arrays.setAll(x, j -> members[j] ? x[j] : rests[j]);
    // A problem needs a variable.
    members[0] |= members().length == 0;
  }

  private void findRests(double[] x) {
    Arrays.fill(rests, Double.POSITIVE_INFINITY);
    for (Kink kink : kinks) {
      int j = kink.variable;
      rests[j] = Math.abs(x[j] - kink.root) < Math.abs(x[j] - rests[j]) ? kink.root : rests[j];
    }
    Box box = Term.box(lagrangian.terms, x.length);
    Arrays.setAll(rests, j -> box.clamp(j, rests[j]));
  }

  /** Returns how far inside its subdifferential each resting variable's pull is, in sizes. */
  private double[] margins(double[] x) {
    double[] pull = pull(x);
    double[] least = new double[x.length];
    double[] most = new double[x.length];
    for (Kink kink : kinks) {
      double one = height(kink) * least(kink);
      double other = height(kink) * most(kink);
      least[kink.variable] += height(kink) == 0 ? 0 : Math.min(one, other);
      most[kink.variable] += height(kink) == 0 ? 0 : Math.max(one, other);
    }
    Scales scales = lagrangian.scales;
    double[] margins = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double pulled = pull[j] + scales.metric()[j] * (x[j] - rests[j]);
      margins[j] =
          members[j]
              ? Double.POSITIVE_INFINITY
              : Math.min(pulled - least[j], most[j] - pulled) * scales.size(j);
    }
    return margins;
  }

  /** Returns the negative gradient of the other terms. */
  private double[] pull(double[] x) {
    double[] pull = new double[x.length];
    for (Term term : lagrangian.terms) {
      if (!term.hasSingleKinks()) {
        Lagrangian.addGradient(term, -lagrangian.mu(term.function), x, pull);
      }
    }
    return pull;
  }

  /** Returns what a row adds to its variable's gradient, for each unit of u. */
  private double height(Kink kink) {
    Term term = lagrangian.terms.get(kink.term);
    double[] weights = Objects.requireNonNull(term.stencilRows()).smoother().weights;
    return lagrangian.mu(term.function) * term.weight * weights[kink.row] * kink.entry;
  }

  /** Returns the least u that a row allows where its variable rests. */
  private double least(Kink kink) {
    boolean above = kink.entry * (rests[kink.variable] - kink.root) > 0;
    return above && Double.isFinite(kink.atom.upper()) ? kink.atom.upper() : kink.atom.lower();
  }

  private double most(Kink kink) {
    boolean below = kink.entry * (rests[kink.variable] - kink.root) < 0;
    return below && Double.isFinite(kink.atom.lower()) ? kink.atom.lower() : kink.atom.upper();
  }

  /** Gives the resting variables' rows the duals that leave the gradient at x shortest. */
  void completeDuals(double[] x) {
    if (kinks.isEmpty()) {
      return;
    }
    lagrangian.moveTo(x);
    double[] pull = pull(x);
    double[][] duals = new double[lagrangian.terms.size()][];
    Arrays.setAll(
        duals,
        t ->
            lagrangian.terms.get(t).hasSingleKinks()
                ? lagrangian.terms.get(t).evaluator.centres()
                : new double[0]);
    List<Kink> resting = kinks.stream().filter(kink -> !members[kink.variable]).toList();
    // The first sweep starts each row nearest to zero, and the second takes up what is left.
    for (int sweep = 0; sweep < 2; sweep++) {
      for (Kink kink : resting) {
        double before = sweep == 0 ? 0 : duals[kink.term][kink.row];
        double height = height(kink);
        double wanted = sweep == 0 || height == 0 ? before : before + pull[kink.variable] / height;
        double u = Math.max(least(kink), Math.min(most(kink), wanted));
        pull[kink.variable] -= height * (u - before);
        duals[kink.term][kink.row] = u;
      }
    }
    for (int t = 0; t < duals.length; t++) {
      if (duals[t].length > 0) {
        lagrangian.terms.get(t).evaluator.resume(duals[t]);
      }
    }
  }
}
