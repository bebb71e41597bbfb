package io.smal.internal.inner.gradient;

import io.smal.internal.backend.Stepper;
import io.smal.internal.lagrangian.Lagrangian;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Nesterov's method with backtracking, at one sweep over the data for each attempted step. */
public final class AcceleratedGradient implements AutoCloseable {
  /** A step shorter than 1e-13 of the point is rounding error, and shows no curvature. */
  private static final double SQUARED_ROUNDING = 1e-26;

  /** Keeps the step finite on a linear function. */
  private static final double LEAST_LIPSCHITZ = 1e-12;

  /** Lets steps grow where curvature falls, slowly enough that few attempts fail. */
  private static final double LIPSCHITZ_DECAY = 0.96;

  /** A step that fails this often has met a gradient that is not finite. */
  private static final int MOST_ATTEMPTS = 60;

  /** The curvature along a step that is far too long says little of a shorter one. */
  private static final int MOST_GROWTH = 10;

  /** The margin over the curvature met, so that the next attempt is likely to pass. */
  private static final double CURVATURE_MARGIN = 1.3;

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
  private final ProximalTerms proximal;
  private final Stepper.Trial trial = new Stepper.Trial();

  /** Where the last epoch ended. */
  private final double[] reached;

  private Stepper stepper;
  private double lipschitz = 1;
  private int steps;

  /**
   * The proximal terms must be frozen. The start is moved into their box.
   *
   * <p>A device can project on a box, and so keeps the whole step where that is all it takes. Any
   * other proximal step is the host's, and the device is sent a vector for each product.
   */
  public AcceleratedGradient(Lagrangian lagrangian, ProximalTerms proximal, double[] start) {
    this.lagrangian = lagrangian;
    this.proximal = proximal;
    proximal.box().clamp(start);
    reached = start.clone();
    Optional<Stepper> device =
        proximal.areBounds()
            ? DeviceStepper.open(lagrangian, proximal.box(), start.clone())
            : Optional.empty();
    stepper = device.isPresent() ? device.get() : new HostStepper(lagrangian, proximal, start);
  }

  /**
   * Runs one epoch from where the last one ended, and writes its point to x.
   *
   * @param mayStep asked before each step
   * @return whether the rule was met
   */
  public boolean minimize(double[] x, Rule rule, BooleanSupplier mayStep) {
    boolean met;
    try {
      met = runEpoch(x, rule, mayStep);
    } catch (Stepper.Lost lost) {
      stepper = new HostStepper(lagrangian, proximal, reached);
      System.arraycopy(reached, 0, x, 0, reached.length);
      met = runEpoch(x, rule, mayStep);
    }
    System.arraycopy(x, 0, reached, 0, reached.length);
    proximal.complete(x);
    return met;
  }

  private boolean runEpoch(double[] x, Rule rule, BooleanSupplier mayStep) {
    double[] eta = new double[lagrangian.terms.size()];
    for (int t = 0; t < eta.length; t++) {
      eta[t] = lagrangian.terms.get(t).eta();
    }
    stepper.begin(eta, lagrangian.lambdas(), lagrangian.rhos());
    // A Lipschitz constant that never falls must not be raised by steps that are rounding error.
    double extent = 1 + lagrangian.scales.distance(x);
    double noise =
        rule.adapts() ? 0 : SQUARED_ROUNDING * extent * extent * lagrangian.scales.objective();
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
      lipschitz =
          rule.adapts() ? Math.max(LEAST_LIPSCHITZ, LIPSCHITZ_DECAY * lipschitz) : lipschitz;
    }
    stepper.read(x);
    return met;
  }

  /** Raises the Lipschitz constant until it covers the curvature met, and takes that step. */
  private boolean step(double momentum, double noise) {
    for (int attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
      stepper.attempt(lipschitz, momentum, trial);
      double curvature = trial.step <= noise ? 0 : curvature();
      if (curvature <= lipschitz || trial.gradientChange == 0) {
        stepper.accept();
        return true;
      }
      lipschitz =
          curvature < MOST_GROWTH * lipschitz
              ? CURVATURE_MARGIN * curvature
              : MOST_GROWTH * lipschitz;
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
