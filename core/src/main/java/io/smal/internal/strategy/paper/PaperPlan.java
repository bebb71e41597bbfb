package io.smal.internal.strategy.paper;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Values;
import io.smal.internal.inner.gradient.AcceleratedGradient;
import io.smal.internal.inner.gradient.ProximalTerms;
import io.smal.internal.inner.newton.Newton;
import io.smal.internal.inner.subgradient.Subgradient;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Plan;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Box;
import io.smal.internal.strategy.choice.InnerChoice;
import io.smal.internal.strategy.control.PaperRules;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.estimate.GapEstimate;
import io.smal.internal.strategy.estimate.GapEstimator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The schedules of Theorems 5 and 6 and section 4.3, and the baseline N-AL. Rho, eta and the inner
 * accuracy are in units of the problem's scales. The centres of the smoothings stay at zero.
 */
public final class PaperPlan implements Plan<GapEstimate>, AcceleratedGradient.Rule {
  /** A smaller Newton decrement, relative to the objective, is rounding error. */
  private static final double LEAST_DECREMENT = 1e-22;

  /** Newton goes this far beyond the epoch's accuracy, since its decrement is only an estimate. */
  private static final double DECREMENT_SHARE = 1e-3;

  /** A proximal weight that makes Newton's matrix definite, and barely moves the minimiser. */
  private static final double TAU = 1e-9;

  /** T1 costs a gradient, so it is tested at every so many steps. */
  private static final int TEST_INTERVAL = 10;

  private final Lagrangian lagrangian;
  private final PaperRules rules;
  private final WorkLimits limits;
  private final ProximalTerms bounds;
  private final NaturalMap naturalMap;
  private final AcceleratedGradient method;
  private final @Nullable Newton newton;
  private final boolean[] indicators;
  private final double modulus;
  private final Averages averages;
  private final double[] current;
  private final double[] gradient;
  private int k;

  public PaperPlan(
      Lagrangian lagrangian,
      GapEstimator estimator,
      Settings settings,
      PaperRules rules,
      WorkLimits limits,
      double[] x) {
    this.lagrangian = lagrangian;
    this.rules = rules;
    this.limits = limits;
    for (Term term : lagrangian.terms) {
      if (!term.atom().indicator()) {
        term.evaluator.resume(new double[0]);
      }
    }
    Box domain = domain(lagrangian, estimator.enclosure().box(Double.POSITIVE_INFINITY));
    bounds = ProximalTerms.bounds(lagrangian, domain);
    naturalMap = new NaturalMap(lagrangian.scales, domain);
    newton = InnerChoice.newtonForPaper(lagrangian, settings, rules).orElse(null);
    indicators = lagrangian.flags(Atom::indicator);
    modulus = rules.strongConvexity / Arrays.stream(lagrangian.scales.metric()).max().orElse(1);
    averages = new Averages(lagrangian);
    current = new double[x.length];
    gradient = new double[x.length];
    smooth(rules.rho(1), rules.eta(1));
    method = new AcceleratedGradient(lagrangian, bounds, x);
  }

  /**
   * X: the stated bounds, cut down to those that the constraints imply. The cut keeps a margin,
   * because a side that held the optimum would take the multiplier from the constraint behind it.
   */
  private static Box domain(Lagrangian lagrangian, Box implied) {
    Box stated = Term.box(lagrangian.terms, lagrangian.variables());
    Box domain = stated.copy();
    for (int j = 0; j < lagrangian.variables(); j++) {
      double margin = lagrangian.scales.size(j);
      double lower = Math.min(implied.lower()[j], implied.upper()[j]) - margin;
      double upper = Math.max(implied.lower()[j], implied.upper()[j]) + margin;
      domain.narrow(j, stated.clamp(j, lower), stated.clamp(j, upper));
    }
    return domain;
  }

  @Override
  public void chooseParameters() {
    k++;
    smooth(rules.rho(k), rules.eta(k));
  }

  private void smooth(double rho, double eta) {
    Scales scales = lagrangian.scales;
    for (int i = 1; i < lagrangian.functions(); i++) {
      if (lagrangian.hasLimit(i)) {
        double size = scales.functions()[i];
        lagrangian.penalise(i, rho * scales.objective() / size / size);
      }
    }
    for (Term term : lagrangian.terms) {
      int i = term.function;
      double multiplier = lagrangian.hasLimit(i) ? scales.objective() / scales.functions()[i] : 1;
      term.smooth(rules.smoothing, term.atom().indicator() ? 1 / rho : eta * multiplier);
    }
    if (newton == null) {
      bounds.freeze();
    }
  }

  @Override
  public boolean minimize(double[] x) {
    double size = lagrangian.scales.objective();
    double accuracy = rules.accuracy(k) * size;
    if (rules.subgradient) {
      double squaredDiameter = naturalMap.squaredDiameter() * size;
      boolean finished =
          Subgradient.minimize(
              lagrangian, bounds.box(), x, squaredDiameter, accuracy, limits::mayStep);
      bounds.complete(x);
      return finished;
    }
    if (newton != null) {
      // The gap grows as sqrt(decrement) / eta, and the extra steps are few.
      double decrement =
          Math.max(
              LEAST_DECREMENT * size, DECREMENT_SHARE * accuracy * rules.eta(k) * rules.eta(k));
      return newton.minimize(x, TAU, move -> decrement, limits::mayStep);
    }
    return method.minimize(x, this, limits::mayStep);
  }

  /** M_k steps, or fewer by T1. */
  @Override
  public boolean isMet(int steps, double squaredResidual, double dualMove) {
    double prescribed = rules.steps(k, naturalMap.squaredDiameter(), method.lipschitz(), modulus);
    if (steps >= Math.min(prescribed, Integer.MAX_VALUE)) {
      return true;
    }
    if (rules.gamma.isEmpty() || steps % TEST_INTERVAL != 0) {
      return false;
    }
    method.read(current);
    return isStationary(current, rules.accuracy(k));
  }

  private boolean isStationary(double[] x, double epsilon) {
    lagrangian.liveGradient(x, gradient);
    return naturalMap.vanishes(x, gradient, rules.gamma(k), epsilon);
  }

  @Override
  public boolean adapts() {
    return false;
  }

  @Override
  public double modulus() {
    return modulus;
  }

  @Override
  public double[] output(double[] x) {
    return rules.isGeometric() ? x : averages.add(x);
  }

  /** Puts the multipliers that belong to the output in the Lagrangian, after the last epoch. */
  public void outputDuals() {
    if (!rules.isGeometric()) {
      averages.setDuals();
    }
  }

  /** K epochs, or fewer by T2. */
  @Override
  public @Nullable Ending review(double[] x, GapEstimate estimate, boolean finished) {
    boolean early =
        rules.gamma.isPresent()
            && isStationary(x, rules.rate(k))
            && excess(estimate) <= naturalMap.perturbation(rules.gamma(k), rules.rate(k));
    return early || k >= rules.epochs ? Ending.LIMIT_REACHED : null;
  }

  /**
   * What T2 holds to its threshold: the violation, and what smoothing takes off the objective. With
   * a fixed eta the smoothed problem is the one being solved, and only its violation counts.
   */
  private double excess(GapEstimate estimate) {
    double[] excess = estimate.primal().violations().clone();
    for (Term term : lagrangian.terms) {
      int i = term.function;
      if (rules.fixedEta.isPresent() && lagrangian.hasLimit(i)) {
        double smoothed = (lagrangian.mu(i) - lagrangian.lambda(i)) / lagrangian.rho(i);
        excess[i] = smoothed / lagrangian.scales.functions()[i];
      } else if (rules.fixedEta.isEmpty() && i == 0) {
        Values values = term.evaluator.values();
        excess[0] += term.weight * (values.exact - values.smoothed) / lagrangian.scales.objective();
      }
    }
    return Arrays.stream(excess).max().orElse(0);
  }

  @Override
  public void updateDuals(double[] x) {
    lagrangian.updateDuals(x, indicators);
    method.recentre(indicators);
  }

  @Override
  public void close() {
    method.close();
  }
}
