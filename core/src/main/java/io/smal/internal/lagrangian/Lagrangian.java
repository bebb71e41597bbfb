package io.smal.internal.lagrangian;

import io.smal.internal.atom.Atom;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import io.smal.internal.problem.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The smoothed augmented Lagrangian: {@code f_eta + sum (mu^2 - lambda^2) / (2 rho)}, with {@code
 * mu = max(0, lambda + rho (g_eta - limit))} for each constraint g.
 *
 * <p>The objective and the indicators have no limit, and their mu is one. A term is <em>live</em>
 * unless it is {@linkplain Term#freeze frozen}. Methods that take no point refer to the current
 * point: that of the last {@link #moveTo} or gradient.
 */
public final class Lagrangian {
  public final List<Term> terms;
  public final double constant;

  public final Scales scales;
  public final Engine engine;

  private final List<Statement.Function> functions;
  private final List<List<Term>> byFunction;
  private final double[] lambda;
  private final double[] rho;
  private final double[] mu;
  private final double[] levels;

  public Lagrangian(
      List<Term> terms,
      double constant,
      List<Statement.Function> functions,
      Scales scales,
      Engine engine) {
    this.terms = terms;
    this.constant = constant;
    this.functions = functions;
    this.scales = scales;
    this.engine = engine;
    byFunction = Term.byFunction(terms, functions.size());
    lambda = new double[functions.size()];
    rho = new double[functions.size()];
    mu = new double[functions.size()];
    levels = new double[functions.size()];
  }

  public int variables() {
    return scales.metric().length;
  }

  public int functions() {
    return functions.size();
  }

  public List<Term> termsOf(int function) {
    return byFunction.get(function);
  }

  public boolean hasLimit(int function) {
    return functions.get(function).hasLimit();
  }

  /** Returns the limit of a function that has one, and otherwise zero. */
  public double limit(int function) {
    return hasLimit(function) ? functions.get(function).limit() : 0;
  }

  public double lambda(int function) {
    return lambda[function];
  }

  public double rho(int function) {
    return rho[function];
  }

  /** Returns mu at the current point. */
  public double mu(int function) {
    return mu[function];
  }

  /** Returns a copy of each function's lambda. */
  public double[] lambdas() {
    return lambda.clone();
  }

  /** Returns a copy of each function's mu. */
  public double[] mus() {
    return mu.clone();
  }

  /** Returns a copy of each function's rho. */
  public double[] rhos() {
    return rho.clone();
  }

  /** Returns whether a function's mu follows its value: it has a limit, and mu is not fixed. */
  public boolean isPenalised(int function) {
    return hasLimit(function) && rho[function] > 0;
  }

  /** Penalises the excess over a function's limit with a positive rho. */
  public void penalise(int function, double penalty) {
    rho[function] = penalty;
  }

  /** Makes mu this value at every point, until the function is next penalised. */
  public void fixMultiplier(int function, double multiplier) {
    lambda[function] = multiplier;
    rho[function] = 0;
  }

  /** Takes up earlier multipliers, one for each function. Those without a limit are not read. */
  public void resumeMultipliers(double[] multipliers) {
    Arrays.setAll(lambda, k -> hasLimit(k) ? multipliers[k] : 0);
  }

  /** Sets every lambda and every centre to zero. */
  public void forgetDuals() {
    Arrays.fill(lambda, 0);
    for (Term term : terms) {
      term.evaluator.resume(new double[0]);
    }
  }

  /** Returns whether no term of a function is ever negative. */
  public boolean isNonnegative(int function) {
    return functions.get(function).nonnegative();
  }

  /** Returns mu, given a function's smoothed value. */
  public double multiplier(int function, double level) {
    return hasLimit(function)
        ? Math.max(0, lambda[function] + rho[function] * (level - limit(function)))
        : 1;
  }

  /** Makes x the current point, where every term's u and every mu are then known. */
  public void moveTo(double[] x) {
    evaluate(x, true);
  }

  /** Writes the gradient at x, which must be the current point. */
  public void currentGradient(double[] x, double[] g) {
    sumGradients(x, g, true);
  }

  /** Moves to x and writes the gradient. */
  public void gradient(double[] x, double[] g) {
    moveTo(x);
    currentGradient(x, g);
  }

  /** As {@link #gradient}, without the frozen terms. */
  public void liveGradient(double[] x, double[] g) {
    evaluate(x, false);
    sumGradients(x, g, false);
  }

  private void sumGradients(double[] x, double[] g, boolean withFrozen) {
    Arrays.fill(g, 0);
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      if (withFrozen || !term.isFrozen()) {
        addGradient(term, mu[term.function], x, g);
      }
    }
  }

  private void evaluate(double[] x, boolean withFrozen) {
    Arrays.fill(levels, 0);
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      if (withFrozen || !term.isFrozen()) {
        term.evaluator.gradient(x);
        if (hasLimit(term.function)) {
          levels[term.function] += term.weight * term.evaluator.values().smoothed;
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
      double[] slope = term.evaluator.gradient(x);
      double height = factor * term.weight;
      int[] support = term.evaluator.support();
      if (support == null) {
        for (int j = 0; j < slope.length; j++) {
          g[j] += height * slope[j];
        }
      } else {
        for (int j : support) {
          g[j] += height * slope[j];
        }
      }
    }
  }

  /** Adds the Hessian in the given increasing variables, at the current point x. */
  public void addCurvature(double[] x, int[] variables, double[][] lower) {
    for (Term term : terms) {
      if (mu[term.function] > 0 && !term.isFrozen()) {
        term.evaluator.addCurvature(mu[term.function] * term.weight, variables, lower);
      }
    }
    double[] normal = new double[x.length];
    for (int k = 1; k < functions(); k++) {
      if (addNormal(k, x, normal)) {
        Triangles.addOuter(1, Maps.pick(normal, variables), lower);
        Arrays.fill(normal, 0);
      }
    }
  }

  /**
   * Adds {@code sqrt(rho)} times an active limit's gradient, whose square is in the Hessian, and
   * returns whether the function has one.
   */
  public boolean addNormal(int function, double[] x, double[] normal) {
    boolean any = false;
    for (Term term : termsOf(function)) {
      if (hasLimit(function) && mu[function] > 0 && !term.isFrozen()) {
        addGradient(term, Math.sqrt(rho[function]), x, normal);
        any = true;
      }
    }
    return any;
  }

  /** Returns the value, less the constant, without the frozen terms. */
  public double liveValue() {
    double value = 0;
    for (Term term : terms) {
      if (!hasLimit(term.function) && !term.isFrozen()) {
        value += term.weight * term.evaluator.values().smoothed;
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
    return termsOf(function).stream().mapToDouble(this::centreMove).sum();
  }

  private double centreMove(Term term) {
    return term.atom().centred() && !term.isFrozen()
        ? mu[term.function] * term.weight * term.evaluator.values().move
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
    evaluate(x, false);
    keepDuals(recentred);
  }

  /** As {@link #updateDuals}, at the current point. */
  public void keepDuals(boolean[] recentred) {
    for (int k = 1; k < mu.length; k++) {
      lambda[k] = hasLimit(k) ? mu[k] : 0;
    }
    for (int t = 0; t < terms.size(); t++) {
      if (recentred[t] && !terms.get(t).isFrozen()) {
        terms.get(t).evaluator.recentre();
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

  /**
   * Returns the same problem and multipliers on fewer variables, with evaluators made by the
   * caller.
   */
  public Lagrangian restrict(int[] variables, Function<Term, TermEvaluator> restriction) {
    List<Term> narrow = new ArrayList<>();
    for (Term term : terms) {
      narrow.add(term.restrict(restriction.apply(term)));
    }
    Lagrangian part =
        new Lagrangian(narrow, constant, functions, scales.restrict(variables), engine);
    System.arraycopy(lambda, 0, part.lambda, 0, lambda.length);
    return part;
  }

  /** Takes over the state of a restriction, whose current point is x with its zeros left out. */
  public void adopt(Lagrangian part, double[] x) {
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).adopt(part.terms.get(t), x);
    }
    System.arraycopy(part.lambda, 0, lambda, 0, lambda.length);
    System.arraycopy(part.rho, 0, rho, 0, rho.length);
    System.arraycopy(part.mu, 0, mu, 0, mu.length);
  }
}
