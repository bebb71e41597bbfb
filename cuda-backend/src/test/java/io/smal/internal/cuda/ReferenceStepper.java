package io.smal.internal.cuda;

import io.smal.internal.atom.Values;
import io.smal.internal.backend.SmoothProblem;
import io.smal.internal.backend.Stepper;
import io.smal.internal.linalg.AffineMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The definitions of {@link Stepper} and {@link SmoothProblem}, word for word, on the host. */
final class ReferenceStepper implements Stepper {
  private record State(double[] x, double[] y, double[] g, double[] e) {}

  private final SmoothProblem problem;
  private double[] lambda;
  private double[] rho;
  private double move;
  private State state;
  private State next;

  ReferenceStepper(SmoothProblem problem) {
    this.problem = problem;
    this.state = new State(problem.start(), null, null, null);
  }

  @Override
  public void begin(double[] eta, double[] lambda, double[] rho) {
    for (int t = 0; t < eta.length; t++) {
      problem.terms().get(t).smoother().eta = eta[t];
    }
    this.lambda = lambda;
    this.rho = rho;
    double[] g = gradient(state.x);
    state = new State(state.x, state.x, g, g);
  }

  @Override
  public void attempt(double lipschitz, double momentum, Trial trial) {
    double[] metric = problem.metric();
    double[] free = vector(j -> state.y[j] - state.g[j] / (lipschitz * metric[j]));
    double[] x = vector(j -> Math.max(problem.lower()[j], Math.min(problem.upper()[j], free[j])));
    double[] y = vector(j -> x[j] + momentum * (x[j] - state.x[j]));
    double[] g = gradient(y);
    double[] e = vector(j -> (g[j] + momentum * state.e[j]) / (1 + momentum));
    next = new State(x, y, g, e);
    trial.step = sum(j -> metric[j] * Math.pow(x[j] - state.y[j], 2));
    trial.bend = sum(j -> (e[j] - state.g[j]) * (x[j] - state.y[j]));
    trial.gradientChange = sum(j -> Math.pow(g[j] - state.g[j], 2) / metric[j]);
    trial.secant = sum(j -> (g[j] - state.g[j]) * (y[j] - state.y[j]));
    trial.uphill = sum(j -> metric[j] * (state.y[j] - x[j]) * (x[j] - state.x[j]));
    trial.move = move;
  }

  private double[] gradient(double[] point) {
    double[] g = new double[point.length];
    move = 0;
    for (int k = 0; k < problem.limits().length; k++) {
      int function = k;
      List<SmoothProblem.Term> terms =
          problem.terms().stream().filter(term -> term.function() == function).toList();
      Values total = new Values();
      for (SmoothProblem.Term term : terms) {
        Values values = new Values();
        term.atom().addValues(term.smoother(), argument(term, point), duals(term, point), values);
        total.add(term.weight(), values);
      }
      double mu =
          k == 0 ? 1 : Math.max(0, lambda[k] + rho[k] * (total.smoothed - problem.limits()[k]));
      move +=
          mu * total.move + (k == 0 || terms.isEmpty() ? 0 : Math.pow(mu - lambda[k], 2) / rho[k]);
      for (SmoothProblem.Term term : terms) {
        double[] u = duals(term, point);
        for (int i = 0; i < u.length; i++) {
          for (int j = 0; j < g.length; j++) {
            g[j] +=
                mu * term.weight() * term.smoother().weights[i] * u[i] * entry(term.map(), i, j);
          }
        }
      }
    }
    return g;
  }

  private static double entry(AffineMap map, int i, int j) {
    double unsigned =
        j < map.matrix().columns()
            ? (map.matrix().get(i, j) - map.shift()[j]) * map.scales()[j]
            : 0;
    return map.signs()[i] * (j == map.intercept() ? 1 : unsigned);
  }

  private double[] argument(SmoothProblem.Term term, double[] point) {
    AffineMap map = term.map();
    return IntStream.range(0, map.rows())
        .mapToDouble(i -> map.offsets()[i] + sum(j -> entry(map, i, j) * point[j]))
        .toArray();
  }

  private double[] duals(SmoothProblem.Term term, double[] point) {
    double[] u = new double[term.map().rows()];
    term.atom().gradient(term.smoother(), argument(term, point), u, 0, u.length);
    return u;
  }

  private double[] vector(IntToDoubleFunction entry) {
    return IntStream.range(0, problem.start().length).mapToDouble(entry).toArray();
  }

  private double sum(IntToDoubleFunction entry) {
    return Arrays.stream(vector(entry)).sum();
  }

  @Override
  public void accept() {
    state = next;
  }

  @Override
  public void read(double[] x) {
    System.arraycopy(state.x, 0, x, 0, x.length);
  }

  @Override
  public void recentre(boolean[] terms) {
    for (int t = 0; t < terms.length; t++) {
      SmoothProblem.Term term = problem.terms().get(t);
      if (terms[t]) {
        System.arraycopy(duals(term, state.x), 0, term.smoother().centre, 0, term.map().rows());
      }
    }
  }

  @Override
  public void close() {}
}
