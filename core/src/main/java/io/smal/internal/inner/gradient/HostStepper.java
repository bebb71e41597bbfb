package io.smal.internal.inner.gradient;

import io.smal.internal.backend.Stepper;
import io.smal.internal.lagrangian.Lagrangian;

/** AG's state on the host. The backend does the passes, and the step absorbs the proximal terms. */
final class HostStepper implements Stepper {
  /** An iterate x, the extrapolated point y, the gradient g at y, and its estimate e at x. */
  private record State(double[] x, double[] y, double[] g, double[] e) {
    State(int size) {
      this(new double[size], new double[size], new double[size], new double[size]);
    }
  }

  private final Lagrangian lagrangian;
  private final ProximalTerms proximal;
  private State now;
  private State next;

  HostStepper(Lagrangian lagrangian, ProximalTerms proximal, double[] start) {
    this.lagrangian = lagrangian;
    this.proximal = proximal;
    now = new State(start.length);
    next = new State(start.length);
    System.arraycopy(start, 0, now.x, 0, start.length);
  }

  /** The Lagrangian already holds the parameters. */
  @Override
  public void begin(double[] eta, double[] lambda, double[] rho) {
    System.arraycopy(now.x, 0, now.y, 0, now.x.length);
    lagrangian.liveGradient(now.y, now.g);
    System.arraycopy(now.g, 0, now.e, 0, now.x.length);
  }

  @Override
  public void attempt(double lipschitz, double momentum, Trial trial) {
    proximal.step(now.y, now.g, lipschitz, next.x);
    for (int j = 0; j < now.x.length; j++) {
      next.y[j] = next.x[j] + momentum * (next.x[j] - now.x[j]);
    }
    lagrangian.liveGradient(next.y, next.g);
    measure(momentum, trial);
    trial.move = lagrangian.dualMove();
  }

  private void measure(double momentum, Trial trial) {
    double[] metric = lagrangian.scales.metric();
    double share = 1 / (1 + momentum);
    double step = 0;
    double bend = 0;
    double gradientChange = 0;
    double secant = 0;
    double uphill = 0;
    for (int j = 0; j < metric.length; j++) {
      next.e[j] = share * (next.g[j] + momentum * now.e[j]);
      double moved = next.x[j] - now.y[j];
      double changed = next.g[j] - now.g[j];
      step += metric[j] * moved * moved;
      bend += (next.e[j] - now.g[j]) * moved;
      gradientChange += changed * changed / metric[j];
      secant += changed * (next.y[j] - now.y[j]);
      uphill -= metric[j] * moved * (next.x[j] - now.x[j]);
    }
    trial.step = step;
    trial.bend = bend;
    trial.gradientChange = gradientChange;
    trial.secant = secant;
    trial.uphill = uphill;
  }

  @Override
  public void accept() {
    State spare = now;
    now = next;
    next = spare;
  }

  @Override
  public void read(double[] x) {
    System.arraycopy(now.x, 0, x, 0, x.length);
  }

  /** The centres are the Lagrangian's own. */
  @Override
  public void recentre(boolean[] terms) {}

  @Override
  public void close() {}
}
