package io.smal.internal.atom;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;
import java.util.Arrays;

/**
 * The conjugate of {@link Cox}, as the entropy of the flow of events through the stages.
 *
 * <p>With e the events' weights, {@code level = sum u / W} and {@code v = u - level e}, a row takes
 * {@code m = v + e}. A stage passes on C, the sum of v over the later stages, and so receives
 * {@code A = C + sum m}. No m or C may be negative. Under Breslow's rule, with {@code f(t) = t log
 * t},
 *
 * <pre>h*(u) = sum (f(m) - m log w) + sum (f(C) - f(A)) + least loss + W level^2 / 2</pre>
 */
record CoxConjugate(RiskSets sets) implements Conjugate {
  /** Covers a few roundings of each term, and of the dual that it is computed from. */
  private static final double ROUNDING = 8 * Rounding.UNIT;

  /** What a stage passes on is kept at so many times its error, which corrections will add to. */
  private static final double CLEARANCE = 16;

  private static final int MOST_NEWTON_STEPS = 60;

  /** The v and C of a box, each with the most that it lies from its middle. */
  private static final class Flow {
    final double level;
    final double levelError;
    final double[] v;
    final double[] errors;
    final double[] passed;
    final double[] passedErrors;

    Flow(RiskSets sets, double[] u, double[] radii) {
      CompensatedSum sum = new CompensatedSum();
      double error = 0;
      for (int i = 0; i < u.length; i++) {
        sum.add(u[i]);
        error += radii[i] + ROUNDING * Math.abs(u[i]);
      }
      level = sum.value() / sets.total;
      levelError = 2 * error / sets.total;
      v = new double[u.length];
      errors = new double[u.length];
      for (int i = 0; i < u.length; i++) {
        v[i] = u[i] - level * sets.events[i];
        errors[i] = radii[i] + ROUNDING * Math.abs(u[i]) + levelError * sets.events[i];
      }
      passed = new double[sets.stages()];
      passedErrors = new double[sets.stages()];
      CompensatedSum later = new CompensatedSum();
      for (int t = sets.stages() - 1; t > 0; t--) {
        passedErrors[t - 1] = passedErrors[t];
        for (int k = sets.starts[t]; k < sets.starts[t + 1]; k++) {
          later.add(v[sets.order[k]]);
          passedErrors[t - 1] += errors[sets.order[k]];
        }
        passed[t - 1] = later.value();
      }
    }
  }

  /** Mixes in as little as it must of the gradient at zero, which lies inside the domain. */
  @Override
  public void project(double[] u) {
    double[] none = new double[u.length];
    double[] inside = new Hazards(sets, none).expected;
    for (int i = 0; i < u.length; i++) {
      boolean idle = sets.events[i] == 0 && (inside[i] == 0 || u[i] < NEGLIGIBLE * inside[i]);
      u[i] = idle ? 0 : u[i];
      inside[i] -= sets.events[i];
    }
    Flow flow = new Flow(sets, u, none);
    Flow safe = new Flow(sets, inside, none);
    double share = 0;
    for (int t = 0; t + 1 < sets.stages(); t++) {
      double lacking = CLEARANCE * flow.passedErrors[t] - flow.passed[t];
      share = lacking > 0 ? Math.max(share, lacking / (lacking + safe.passed[t])) : share;
    }
    for (int i = 0; i < u.length; i++) {
      u[i] += share * (inside[i] - u[i]);
    }
  }

  @Override
  public double gauge(double[] u, double[] radii) {
    Flow flow = new Flow(sets, u, radii);
    double[] outside = new double[u.length];
    Arrays.setAll(outside, i -> Math.abs(u[i]) + radii[i]);
    double gauge = 0;
    for (int i : sets.order) {
      double below = flow.errors[i] - flow.v[i];
      gauge = below <= 0 ? gauge : Math.max(gauge, below / sets.events[i]);
      outside[i] = 0;
    }
    boolean fits = Arrays.stream(outside).allMatch(size -> size == 0);
    for (int t = 0; t < sets.stages(); t++) {
      fits &= flow.passed[t] >= flow.passedErrors[t];
    }
    return fits ? gauge : Double.POSITIVE_INFINITY;
  }

  /** Takes each term at the middle of the box, and adds the most that it can change within it. */
  @Override
  public double value(double[] u, double[] radii, double[] ones, double scale) {
    if (!(scale > 0 && Double.isFinite(scale))) {
      return 0;
    }
    Flow flow = new Flow(sets, u, radii);
    Ceiling sum = new Ceiling(sets.total);
    for (int t = 0; t < sets.stages(); t++) {
      double toEvents = 0;
      double toOthers = flow.passed[t] / scale;
      double error = flow.passedErrors[t] / scale;
      sum.addEntropy(1, toOthers, error);
      for (int k = sets.starts[t]; k < sets.starts[t + 1]; k++) {
        int i = sets.order[k];
        double taken = Math.max(0, flow.v[i] / scale + sets.events[i]);
        double ofRow = flow.errors[i] / scale + ROUNDING * sets.events[i];
        sum.addEntropy(1, taken, ofRow);
        sum.addLinear(-Math.log(sets.weights[i]), taken, ofRow);
        toEvents += k < sets.censored[t] ? taken : 0;
        toOthers += k < sets.censored[t] ? 0 : taken;
        error += ofRow + Rounding.UNIT * (toEvents + toOthers);
      }
      sum.addEntropy(1, sets.deaths[t], 0);
      if (sets.terms(t) == 1) {
        sum.addEntropy(-1, toEvents + toOthers, error);
      } else {
        addTies(t, toEvents, toOthers, error, sum);
      }
    }
    double level = (Math.abs(flow.level) + flow.levelError) / scale;
    sum.addLinear(level / 2, sets.total * level, 0);
    return scale * sum.value();
  }

  /**
   * Under Efron's rule, term r gives the stage's events some part x of its weight a, at a cost of
   * {@code f(x) + f(a - x) - f(a) - x log(1 - r / d)}. The first term also has what earlier stages
   * passed on. Any parts that add up bound the conjugate, and the best have odds in proportion to
   * {@code 1 - r / d}. What the parts fail to add up by counts as an error in each.
   */
  private void addTies(int stage, double toEvents, double toOthers, double error, Ceiling sum) {
    double[] weights = new double[sets.terms(stage)];
    double each = sets.deaths[stage] / weights.length;
    Arrays.fill(weights, each);
    weights[0] += Math.max(0, toEvents + toOthers - sets.deaths[stage]);
    double[] parts = parts(weights, toEvents, toOthers);
    double slack =
        2 * error
            + Math.abs(Arrays.stream(parts).sum() - toEvents)
            + ROUNDING * (toEvents + toOthers);
    sum.addEntropy(-1, toEvents, error);
    sum.addEntropy(-1, toOthers, error);
    for (int r = 0; r < weights.length; r++) {
      sum.addEntropy(1, parts[r], 0);
      sum.addEntropy(1, weights[r] - parts[r], 0);
      sum.addEntropy(-1, weights[r], 0);
      sum.addLinear(Math.log1p(-(double) r / weights.length), each - parts[r], ROUNDING * each);
    }
    // The errors of the parts add up to at most twice the slack, and even ones cost the most.
    sum.addLinear(3 * weights.length, Entropy.change(2 * slack / weights.length, sets.total), 0);
    sum.addLinear(Math.log(weights.length), 2 * slack, 0);
  }

  /** The sum of the parts is concave in the odds, so Newton's method rises to it from below. */
  private static double[] parts(double[] weights, double toEvents, double toOthers) {
    double[] parts = weights.clone();
    double odds = toEvents / toOthers;
    for (int steps = 0; steps < MOST_NEWTON_STEPS && Double.isFinite(odds); steps++) {
      double excess = toEvents < toOthers ? -toEvents : toOthers;
      double slope = 0;
      for (int r = 0; r < weights.length; r++) {
        double share = 1 - (double) r / weights.length;
        double rest = weights[r] / (1 + odds * share);
        parts[r] = Math.min(weights[r], rest * odds * share);
        excess += toEvents < toOthers ? parts[r] : -rest;
        slope += rest * share / (1 + odds * share);
      }
      double next = odds - excess / slope;
      if (!(next > odds)) {
        break;
      }
      odds = next;
    }
    return parts;
  }

  /** An upper bound on a sum of functions of flows, each known to within an error. */
  private static final class Ceiling {
    private final CompensatedSum sum = new CompensatedSum();
    private final double mostFlow;
    private double allowance;

    Ceiling(double mostFlow) {
      this.mostFlow = mostFlow;
    }

    void addEntropy(double sign, double flow, double error) {
      double entropy = Entropy.at(flow);
      sum.add(sign * entropy);
      double step = error + ROUNDING * flow;
      // Away from zero the slope 1 + log t bounds the change, and needs no other logarithm.
      allowance +=
          flow > 2 * step ? step * (2 + Math.abs(entropy / flow)) : Entropy.change(step, mostFlow);
    }

    void addLinear(double slope, double flow, double error) {
      sum.add(slope * flow);
      allowance += Math.abs(slope) * (error + ROUNDING * Math.abs(flow));
    }

    double value() {
      return sum.value() + allowance;
    }
  }

  @Override
  public boolean endsAtZero() {
    return true;
  }

  @Override
  public boolean endsAtZero(int row) {
    return sets.events[row] == 0;
  }

  /** The root of a row's expected events. A correction of the intercept then only scales v. */
  @Override
  public double[] room(double[] u) {
    double[] v = new Flow(sets, u, new double[u.length]).v;
    double[] room = new double[u.length];
    for (int i : sets.order) {
      room[i] = Math.sqrt(Math.max(v[i] + sets.events[i], EDGE_ROOM * EDGE_ROOM * sets.events[i]));
    }
    return room;
  }
}
