package io.smal.internal.solver;

import io.smal.internal.atom.Atom;
import io.smal.internal.certificate.Assessment;
import io.smal.internal.certificate.Certificate;
import io.smal.internal.inner.AcceleratedGradient;
import io.smal.internal.inner.Newton;
import io.smal.internal.inner.Subgradient;
import io.smal.internal.lagrangian.Box;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.prox.CheapTerms;
import io.smal.internal.term.Maps;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The schedules of Theorems 5 and 6 and section 4.3, and the baseline N-AL. Rho, eta and the inner
 * accuracy are in units of the problem's scales. The centres stay at zero.
 */
final class PaperPlan implements Plan, AcceleratedGradient.Rule {
  /** An eta at which a smoothing's gradient is a subgradient. */
  private static final double NO_SMOOTHING = 1e-12;

  /** T1 costs a gradient, so it is tested at every so many steps. */
  private static final int TEST_INTERVAL = 10;

  private final Lagrangian lagrangian;
  private final PaperRules rules;
  private final Clock clock;
  private final CheapTerms bounds;
  private final NaturalMap naturalMap;
  private final AcceleratedGradient method;
  private final @Nullable Newton newton;
  private final boolean[] indicators;
  private final double modulus;
  private final double[] average;
  private final double[] current;

  private int k;
  private double rho;
  private double eta;
  private double accuracy;

  PaperPlan(
      Lagrangian lagrangian,
      Certificate certificate,
      Settings settings,
      PaperRules rules,
      Clock clock,
      double[] x) {
    this.lagrangian = lagrangian;
    this.rules = rules;
    this.clock = clock;
    for (Term term : lagrangian.terms) {
      term.rows.resume(new double[0]);
    }
    Box box = certificate.enclosure().box(Double.POSITIVE_INFINITY);
    bounds = CheapTerms.bounds(lagrangian, box);
    naturalMap = new NaturalMap(lagrangian, box);
    newton = settings.allowGradient ? null : new Newton(lagrangian, Maps.range(x.length));
    indicators = lagrangian.flags(Atom::indicator);
    modulus = rules.strongConvexity / Arrays.stream(lagrangian.scales.metric()).max().orElse(1);
    average = new double[x.length];
    current = new double[x.length];
    smooth(1, 1);
    bounds.freeze();
    method = new AcceleratedGradient(lagrangian, bounds, x);
  }

  @Override
  public void chooseParameters() {
    k++;
    rho = rules.rho * Math.pow(rules.zeta, k);
    accuracy = Math.pow(k, -2 - rules.delta) / (isGeometric() ? rho : 1);
    eta = rules.subgradient ? NO_SMOOTHING : rules.fixedEta > 0 ? rules.fixedEta : accuracy;
    smooth(rho, eta);
    if (newton == null) {
      bounds.freeze();
    }
  }

  private boolean isGeometric() {
    return rules.zeta > 1;
  }

  private void smooth(double rho, double eta) {
    Scales scales = lagrangian.scales;
    for (int i = 1; i < lagrangian.functions(); i++) {
      double size = scales.functions()[i];
      lagrangian.rho[i] = lagrangian.hasLimit(i) ? rho * scales.objective() / size / size : 0;
    }
    for (Term term : lagrangian.terms) {
      int i = term.function;
      double multiplier = lagrangian.hasLimit(i) ? scales.objective() / scales.functions()[i] : 1;
      term.smooth(rules.smoothing, term.atom().indicator() ? 1 / rho : eta * multiplier);
    }
  }

  @Override
  public boolean minimize(double[] x) {
    double epsilon = accuracy * lagrangian.scales.objective();
    if (rules.subgradient) {
      double diameter = Math.sqrt(naturalMap.squaredDiameter() * lagrangian.scales.objective());
      return Subgradient.minimize(lagrangian, bounds, x, diameter, epsilon, clock::mayStep);
    }
    return newton != null
        ? newton.minimize(x, 1e-9, move -> 1e-3 * epsilon, clock::mayStep)
        : method.minimize(x, this, clock::mayStep);
  }

  /** M_k steps, or fewer by T1. */
  @Override
  public boolean isMet(int steps, double squaredResidual, double dualMove) {
    if (steps >= prescribedSteps()) {
      return true;
    }
    if (rules.gamma == 0 || steps % TEST_INTERVAL != 0) {
      return false;
    }
    method.read(current);
    return naturalMap.vanishes(current, gamma(), accuracy);
  }

  /** M_k: the steps after which Theorem 4 guarantees the epoch's accuracy. */
  private double prescribedSteps() {
    double ratio = naturalMap.squaredDiameter() * method.lipschitz() / accuracy;
    double rate = Math.sqrt(Math.min(0.99, modulus / method.lipschitz()));
    return modulus > 0 ? Math.log(ratio) / -Math.log1p(-rate) : Math.sqrt(ratio);
  }

  private double gamma() {
    return rules.gamma * (rules.gammaTimesEta ? eta : 1) / (rules.gammaOverRho ? rho : 1);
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
    for (int j = 0; j < x.length; j++) {
      average[j] += (x[j] - average[j]) / k;
    }
    return isGeometric() ? x : average;
  }

  /** K epochs, or fewer by T2. */
  @Override
  public @Nullable Ending review(double[] x, Assessment assessment, boolean finished) {
    double guarantee = isGeometric() ? 1 / rho : 1 / Math.sqrt(k);
    boolean stops =
        rules.gamma > 0
            && naturalMap.vanishes(x, gamma(), guarantee)
            && assessment.standing().violation() <= naturalMap.perturbation(gamma(), guarantee);
    return stops || k >= rules.epochs ? Ending.LIMIT_REACHED : null;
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
