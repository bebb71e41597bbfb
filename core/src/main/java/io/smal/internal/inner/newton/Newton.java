package io.smal.internal.inner.newton;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;

/** Semismooth Newton steps on the Lagrangian, in the variables of a system. */
public final class Newton {
  /** The share of the first slope that a line search may leave, since more steps follow. */
  private static final double SLOPE_SLACK = 0.01;

  /** The rounding error of a pivot, relative to its diagonal entry. */
  private static final double LEAST_INFLATION = 1e-15;

  /** Each failure costs a factorisation, so there are at most eight. */
  private static final int INFLATION_GROWTH = 100;

  /** An epoch that needs more is abandoned, and the next has a larger eta. */
  private static final int MOST_STEPS = 60;

  private final Lagrangian lagrangian;
  private final int[] variables;
  private final LineSearch lineSearch;
  private final NewtonSystem system;
  private final double[] gradient;
  private final double[] direction;
  private int steps;
  private double move;

  public Newton(Lagrangian lagrangian, NewtonSystem system) {
    this.lagrangian = lagrangian;
    this.system = system;
    variables = system.variables();
    lineSearch = new LineSearch(lagrangian);
    gradient = new double[lagrangian.variables()];
    direction = new double[lagrangian.variables()];
  }

  /**
   * Minimises the Lagrangian plus {@code tau/2 |x - start|^2}, until the Newton decrement is small.
   *
   * @param enough the decrement that suffices, given the squared length of the epoch's move
   * @param mayStep asked before each step
   * @return whether that accuracy was reached
   */
  public boolean minimize(
      double[] x, double tau, DoubleUnaryOperator enough, BooleanSupplier mayStep) {
    double[] start = x.clone();
    for (steps = 0; steps < MOST_STEPS && mayStep.getAsBoolean(); ) {
      steps++;
      moveTo(x);
      move = tau * product(x, start, x, start);
      double wanted = enough.applyAsDouble(move + lagrangian.dualMove());
      double decrement = step(x, start, tau);
      if (!(decrement > wanted)) {
        return decrement >= 0;
      }
    }
    return false;
  }

  /** Returns the steps that the last {@link #minimize} took. */
  public int steps() {
    return steps;
  }

  /** Returns {@code tau |x - start|^2}, as it was before the last step. */
  public double move() {
    return move;
  }

  private void moveTo(double[] x) {
    for (Term term : lagrangian.terms) {
      term.evaluator.expectCurvature(variables);
    }
    lagrangian.gradient(x, gradient);
  }

  /**
   * Steps from x, where the gradient is current, and returns the decrement: NaN if no factor
   * exists.
   */
  private double step(double[] x, double[] start, double tau) {
    double[] metric = lagrangian.scales.metric();
    double[] descent = new double[variables.length];
    for (int a = 0; a < variables.length; a++) {
      int j = variables[a];
      descent[a] = -gradient[j] - tau * metric[j] * (x[j] - start[j]);
    }
    double[] solved = descent.clone();
    if (!solve(x, tau, solved)) {
      return Double.NaN;
    }
    double decrement = Vectors.dot(descent, solved, solved.length);
    if (decrement > 0 && Double.isFinite(decrement)) {
      Maps.place(solved, variables, direction);
      double[] zero = new double[x.length];
      double slope = tau * product(x, start, direction, zero);
      double curvature = tau * product(direction, zero, direction, zero);
      lineSearch.descend(x, direction, -decrement, slope, curvature, SLOPE_SLACK);
    }
    return decrement;
  }

  /** Inflates the diagonal by the least that survives rounding. */
  private boolean solve(double[] x, double tau, double[] b) {
    for (double inflation = LEAST_INFLATION; inflation < 1; inflation *= INFLATION_GROWTH) {
      if (system.solve(x, tau, inflation, b)) {
        return true;
      }
      if (lagrangian.engine.isStopped()) {
        break;
      }
    }
    return false;
  }

  /** {@code <a - b, c - d>} in the metric. */
  private double product(double[] a, double[] b, double[] c, double[] d) {
    double sum = 0;
    for (int j : variables) {
      sum += lagrangian.scales.metric()[j] * (a[j] - b[j]) * (c[j] - d[j]);
    }
    return sum;
  }
}
