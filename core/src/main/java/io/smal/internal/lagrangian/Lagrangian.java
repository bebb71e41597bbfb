package io.smal.internal.lagrangian;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The smoothed augmented Lagrangian: {@code f_eta + sum (mu^2 - lambda^2) / (2 rho)}, with {@code
 * mu = max(0, lambda + rho (g_eta - limit))} for each constraint g.
 *
 * <p>The objective and the indicators have no limit, and their mu is one. Methods that take no
 * point speak of the point of the last gradient.
 */
public final class Lagrangian {
  public final List<Term> terms;
  public final double constant;
  public final double[] limits;
  public final double[] lambda;
  public final double[] rho;
  public final double[] mu;
  public final Scales scales;
  public final Engine engine;

  private final double[] levels;

  public Lagrangian(
      List<Term> terms, double constant, double[] limits, Scales scales, Engine engine) {
    this.terms = terms;
    this.constant = constant;
    this.limits = limits;
    this.scales = scales;
    this.engine = engine;
    lambda = new double[limits.length];
    rho = new double[limits.length];
    mu = new double[limits.length];
    levels = new double[limits.length];
  }

  public int variables() {
    return scales.metric().length;
  }

  public int functions() {
    return limits.length;
  }

  public boolean hasLimit(int function) {
    return !Double.isNaN(limits[function]);
  }

  /** Returns whether no term of a function is ever negative. */
  public boolean isNonnegative(int function) {
    for (Term term : terms) {
      if (term.function == function && !term.atom().nonnegative()) {
        return false;
      }
    }
    return true;
  }

  /** Returns mu, given a function's smoothed value. */
  public double multiplier(int function, double level) {
    return hasLimit(function)
        ? Math.max(0, lambda[function] + rho[function] * (level - limits[function]))
        : 1;
  }

  /** Moves to x and writes the gradient. */
  public void gradient(double[] x, double[] g) {
    gradient(x, g, true);
  }

  /** As {@link #gradient}, without the frozen terms. */
  public void liveGradient(double[] x, double[] g) {
    gradient(x, g, false);
  }

  private void gradient(double[] x, double[] g, boolean withFrozen) {
    moveTo(x, withFrozen);
    Arrays.fill(g, 0);
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      if (withFrozen || !term.isFrozen()) {
        addGradient(term, mu[term.function], x, g);
      }
    }
  }

  private void moveTo(double[] x, boolean withFrozen) {
    Arrays.fill(levels, 0);
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      if (withFrozen || !term.isFrozen()) {
        term.rows.gradient(x);
        if (hasLimit(term.function)) {
          levels[term.function] += term.weight * term.rows.values().smoothed;
        }
      }
    }
    for (int k = 0; k < mu.length; k++) {
      mu[k] = multiplier(k, levels[k]);
    }
  }

  /** Adds a multiple of one term's gradient. */
  public static void addGradient(Term term, double factor, double[] x, double[] g) {
    if (factor != 0) {
      double[] slope = term.rows.gradient(x);
      double height = factor * term.weight;
      for (int j = 0; j < slope.length; j++) {
        g[j] += height * slope[j];
      }
    }
  }

  /** Adds the Hessian in the given increasing variables, at the current point x. */
  public void addCurvature(double[] x, int[] variables, double[][] lower) {
    for (Term term : terms) {
      if (mu[term.function] > 0 && !term.isFrozen()) {
        term.rows.addCurvature(mu[term.function] * term.weight, variables, lower);
      }
    }
    for (double[] normal : normals(x)) {
      Triangles.addOuter(1, Maps.pick(normal, variables), lower);
    }
  }

  /**
   * Returns {@code sqrt(rho)} times each active limit's gradient, whose square is in the Hessian.
   */
  public List<double[]> normals(double[] x) {
    double[][] normals = new double[functions()][];
    for (Term term : terms) {
      int k = term.function;
      if (hasLimit(k) && mu[k] > 0 && !term.isFrozen()) {
        normals[k] = normals[k] == null ? new double[x.length] : normals[k];
        addGradient(term, Math.sqrt(rho[k]), x, normals[k]);
      }
    }
    return Arrays.stream(normals).filter(Objects::nonNull).toList();
  }

  /** Returns the value, less the constant, without the frozen terms. */
  public double liveValue() {
    double value = 0;
    for (Term term : terms) {
      if (!hasLimit(term.function) && !term.isFrozen()) {
        value += term.weight * term.rows.values().smoothed;
      }
    }
    for (int k = 1; k < mu.length; k++) {
      value += rho[k] > 0 ? (mu[k] * mu[k] - lambda[k] * lambda[k]) / (2 * rho[k]) : 0;
    }
    return value;
  }

  /** Returns the squared length of the step that {@link #updateDuals} would take. */
  public double dualMove() {
    double move = 0;
    for (int t = 0; t < terms.size(); t++) {
      move += centreMove(terms.get(t));
    }
    for (int k = 1; k < mu.length; k++) {
      move += multiplierMove(k);
    }
    return move;
  }

  /** Returns the part of {@link #dualMove} that one function's centres make. */
  public double centreMove(int function) {
    return terms.stream().filter(t -> t.function == function).mapToDouble(this::centreMove).sum();
  }

  private double centreMove(Term term) {
    return term.atom().centred() && !term.isFrozen()
        ? mu[term.function] * term.weight * term.rows.values().move
        : 0;
  }

  /** Returns the part of {@link #dualMove} that one multiplier makes. */
  public double multiplierMove(int function) {
    double step = mu[function] - lambda[function];
    return rho[function] > 0 ? step * step / rho[function] : 0;
  }

  /** Returns the smoothed value of a function that has a limit. */
  public double level(int function) {
    return levels[function];
  }

  /** Sets lambda = mu at x, and the centre of each flagged term to its u there. */
  public void updateDuals(double[] x, boolean[] recentred) {
    moveTo(x, false);
    keepDuals(recentred);
  }

  /** As {@link #updateDuals}, at the current point. */
  public void keepDuals(boolean[] recentred) {
    for (int k = 1; k < mu.length; k++) {
      lambda[k] = hasLimit(k) ? mu[k] : 0;
    }
    for (int t = 0; t < terms.size(); t++) {
      if (recentred[t] && !terms.get(t).isFrozen()) {
        terms.get(t).rows.recentre();
      }
    }
  }

  /** Returns a flag for each term. */
  public boolean[] flags(Predicate<Atom> test) {
    boolean[] flags = new boolean[terms.size()];
    for (int t = 0; t < flags.length; t++) {
      flags[t] = test.test(terms.get(t).atom());
    }
    return flags;
  }

  /** Returns the same problem and multipliers on fewer variables, with rows made by the caller. */
  public Lagrangian restrict(int[] variables, Function<Term, TermEvaluator> restriction) {
    List<Term> narrow = new ArrayList<>();
    for (Term term : terms) {
      Term restricted = new Term(term.function, term.weight, restriction.apply(term));
      restricted.etaUnit = term.etaUnit;
      narrow.add(restricted);
    }
    Lagrangian part = new Lagrangian(narrow, constant, limits, scales.restrict(variables), engine);
    System.arraycopy(lambda, 0, part.lambda, 0, lambda.length);
    return part;
  }

  /** Takes over the state of a restriction, whose current point is x with its zeros left out. */
  public void adopt(Lagrangian part, double[] x) {
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).setEta(Smoothing.CENTRED, part.terms.get(t).eta());
      terms.get(t).rows.adopt(part.terms.get(t).rows, x);
    }
    System.arraycopy(part.lambda, 0, lambda, 0, lambda.length);
    System.arraycopy(part.rho, 0, rho, 0, rho.length);
    System.arraycopy(part.mu, 0, mu, 0, mu.length);
  }
}
