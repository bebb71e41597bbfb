package io.smal.internal.inner;

import io.smal.internal.backend.Stepper;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.prox.ProximalTerms;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Nesterov's method with backtracking, at one sweep over the data for each attempted step. */
public final class AcceleratedGradient implements AutoCloseable {
  /** What a schedule asks of one epoch. */
  public interface Rule {
    /** Returns whether the epoch is finished, given the gradient mapping's squared length. */
    boolean isMet(int steps, double squaredResidual, double dualMove);

    /** Returns whether momentum restarts when it points uphill, and steps may grow again. */
    default boolean adapts() {
      return true;
    }

    /** Returns a known modulus of strong convexity in the metric, or zero. */
    default double modulus() {
      return 0;
    }
  }

  private final Lagrangian lagrangian;
  private final ProximalTerms cheap;
  private final Stepper stepper;
  private final Stepper.Trial trial = new Stepper.Trial();
  private double lipschitz = 1;
  private int steps;

  /** The cheap terms must be frozen. The start is moved into their box. */
  public AcceleratedGradient(Lagrangian lagrangian, ProximalTerms cheap, double[] start) {
    this.lagrangian = lagrangian;
    this.cheap = cheap;
    cheap.box().clamp(start);
    Optional<Stepper> device =
        lagrangian.engine.backend().isDevice()
            ? DeviceStepper.open(lagrangian, cheap.box(), start.clone())
            : Optional.empty();
    stepper = device.isPresent() ? device.get() : new HostStepper(lagrangian, cheap, start);
  }

  /**
   * Runs one epoch from where the last one ended, and writes its point to x.
   *
   * @param mayStep asked before each step
   * @return whether the rule was met
   */
  public boolean minimize(double[] x, Rule rule, BooleanSupplier mayStep) {
    double[] eta = new double[lagrangian.terms.size()];
    for (int t = 0; t < eta.length; t++) {
      eta[t] = lagrangian.terms.get(t).eta();
    }
    stepper.begin(eta, lagrangian.lambda, lagrangian.rho);
    // A constant that never falls must not learn from steps that are lost in rounding.
    double extent = 1 + lagrangian.scales.distance(x);
    double noise = rule.adapts() ? 0 : 1e-26 * extent * extent * lagrangian.scales.objective();
    boolean met = false;
    double a = 1;
    for (steps = 0; !met && mayStep.getAsBoolean(); ) {
      double nextA = (1 + Math.sqrt(1 + 4 * a * a)) / 2;
      double root = Math.sqrt(Math.min(1, rule.modulus() / lipschitz));
      if (!step(root > 0 ? (1 - root) / (1 + root) : (a - 1) / nextA, noise)) {
        break;
      }
      met = rule.isMet(++steps, lipschitz * lipschitz * trial.step, trial.move);
      a = rule.adapts() && trial.uphill > 0 ? 1 : nextA;
      lipschitz = rule.adapts() ? Math.max(1e-12, 0.96 * lipschitz) : lipschitz;
    }
    stepper.read(x);
    cheap.complete(x);
    return met;
  }

  /** Raises the Lipschitz constant until it covers the curvature met, and takes that step. */
  private boolean step(double momentum, double noise) {
    for (int attempts = 0; attempts < 60; attempts++) {
      stepper.attempt(lipschitz, momentum, trial);
      double curvature = trial.step <= noise ? 0 : curvature();
      if (curvature <= lipschitz || trial.gradientChange == 0) {
        stepper.accept();
        return true;
      }
      lipschitz = curvature < 10 * lipschitz ? 1.3 * curvature : 10 * lipschitz;
    }
    return false;
  }

  /**
   * The curvature along the step rests on an estimate that is exact only for a quadratic. Where the
   * step crosses a kink, the constant that cocoercivity asks for keeps it within a factor of two.
   */
  private double curvature() {
    double along = trial.bend / trial.step;
    if (!(trial.secant > 0)) {
      return along;
    }
    double cocoercive = trial.gradientChange / trial.secant;
    return Math.max(cocoercive / 2, Math.min(along, cocoercive));
  }

  /** Copies the iterate, in the middle of an epoch. */
  public void read(double[] x) {
    stepper.read(x);
  }

  /** Follows the Lagrangian in moving the centres of the flagged terms. */
  public void recentre(boolean[] terms) {
    stepper.recentre(terms);
  }

  /** Returns the steps that the last {@link #minimize} took. */
  public int steps() {
    return steps;
  }

  /** Returns the Lipschitz constant in the metric that backtracking has found. */
  public double lipschitz() {
    return lipschitz;
  }

  @Override
  public void close() {
    stepper.close();
  }
}
