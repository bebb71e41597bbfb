package io.smal.bench;

import io.smal.internal.atom.Smoother;
import io.smal.internal.atom.Values;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.backend.ScalarProducts;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Stepper;
import io.smal.internal.evaluate.MapProducts;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Takes on the CPU the steps that a card's stepper would, with a state of its own. */
final class EmulatedStepper implements Stepper {
  private record State(double[] x, double[] y, double[] g, double[] e) {}

  /** A term, and its duals at the last point. */
  private static final class Part {
    final SmoothProblem.Term term;
    final Smoother smoother;
    final MapProducts products;
    final double[] u;

    Part(SmoothProblem.Term term) {
      this.term = term;
      Smoother given = term.smoother();
      u = new double[term.map().rows()];
      smoother = new Smoother(given.weights);
      smoother.smoothing = given.smoothing;
      System.arraycopy(given.centre, 0, smoother.centre, 0, u.length);
      System.arraycopy(given.etaProfile, 0, smoother.etaProfile, 0, u.length);
      Products matrix =
          Objects.requireNonNullElseGet(
              term.products(), () -> new ScalarProducts(term.map().matrix()));
      products = new MapProducts(term.map(), matrix, new Engine(new ScalarBackend()));
    }

    Values moveTo(double[] point) {
      double[] z = new double[u.length];
      products.multiply(point, z);
      Arrays.setAll(z, i -> z[i] + term.map().offsets()[i]);
      term.atom().gradient(smoother, z, u, 0, u.length);
      Values values = new Values();
      term.atom().addValues(smoother, z, u, values);
      return values;
    }

    void addGradient(double mu, double[] g) {
      double[] weighted = new double[u.length];
      Arrays.setAll(weighted, i -> mu * term.weight() * smoother.weights[i] * u[i]);
      products.addTransposed(weighted, g);
    }
  }

  private final SmoothProblem problem;
  private final List<Part> parts;
  private double[] lambda = {};
  private double[] rho = {};
  private double move;
  private State now;
  private State next;

  EmulatedStepper(SmoothProblem problem) {
    this.problem = problem;
    parts = problem.terms().stream().map(Part::new).toList();
    now = next = new State(problem.start(), problem.start(), new double[0], new double[0]);
  }

  @Override
  public void begin(double[] eta, double[] lambda, double[] rho) {
    for (int t = 0; t < parts.size(); t++) {
      parts.get(t).smoother.eta = eta[t];
    }
    this.lambda = lambda.clone();
    this.rho = rho.clone();
    double[] g = gradient(now.x);
    now = new State(now.x, now.x, g, g);
  }

  private double[] gradient(double[] point) {
    double[] g = new double[point.length];
    move = 0;
    for (int k = 0; k < problem.limits().length; k++) {
      int function = k;
      List<Part> own = parts.stream().filter(part -> part.term.function() == function).toList();
      Values total = new Values();
      own.forEach(part -> total.add(part.term.weight(), part.moveTo(point)));
      double excess = total.smoothed - problem.limits()[k];
      double mu = k == 0 ? 1 : Math.max(0, lambda[k] + rho[k] * excess);
      move += mu * total.move;
      move += k == 0 || own.isEmpty() ? 0 : (mu - lambda[k]) * (mu - lambda[k]) / rho[k];
      own.forEach(part -> part.addGradient(mu, g));
    }
    return g;
  }

  @Override
  public void attempt(double lipschitz, double momentum, Trial trial) {
    double[] metric = problem.metric();
    double[] x = new double[metric.length];
    double[] y = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double free = now.y[j] - now.g[j] / (lipschitz * metric[j]);
      x[j] = Math.max(problem.lower()[j], Math.min(problem.upper()[j], free));
      y[j] = x[j] + momentum * (x[j] - now.x[j]);
    }
    next = new State(x, y, gradient(y), new double[x.length]);
    trial.step = trial.bend = trial.gradientChange = trial.secant = trial.uphill = 0;
    for (int j = 0; j < x.length; j++) {
      next.e[j] = (next.g[j] + momentum * now.e[j]) / (1 + momentum);
      double moved = x[j] - now.y[j];
      double changed = next.g[j] - now.g[j];
      trial.step += metric[j] * moved * moved;
      trial.bend += (next.e[j] - now.g[j]) * moved;
      trial.gradientChange += changed * changed / metric[j];
      trial.secant += changed * (y[j] - now.y[j]);
      trial.uphill -= metric[j] * moved * (x[j] - now.x[j]);
    }
    trial.move = move;
  }

  @Override
  public void accept() {
    now = next;
  }

  @Override
  public void read(double[] x) {
    System.arraycopy(now.x, 0, x, 0, x.length);
  }

  @Override
  public void recentre(boolean[] terms) {
    for (int t = 0; t < terms.length; t++) {
      Part part = parts.get(t);
      if (terms[t]) {
        part.moveTo(now.x);
        System.arraycopy(part.u, 0, part.smoother.centre, 0, part.u.length);
      }
    }
  }

  @Override
  public void close() {}
}
