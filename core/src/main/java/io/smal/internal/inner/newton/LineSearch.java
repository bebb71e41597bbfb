package io.smal.internal.inner.newton;

import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import java.util.Arrays;

/** Minimises the Lagrangian along a line, by finding the root of its slope from cached products. */
final class LineSearch {
  /** A bisection in every so many rounds keeps secant steps from stalling at one end. */
  private static final int BISECTION_PERIOD = 4;

  /** A bracket this narrow, relative to its end, is rounding error. */
  private static final double NARROWEST_BRACKET = 1e-15;

  /** With no lower end yet, a batch of 16 steps in this ratio spans a factor of 200. */
  private static final double BATCH_RATIO = 0.7;

  /** Enough for bisection alone to exhaust the digits of a double. */
  private static final int MOST_ROUNDS = 80;

  /** A batch shrinks the bracket so fast that later rounds would only chase rounding error. */
  private static final int MOST_BATCHED_ROUNDS = 7;

  private final Lagrangian lagrangian;
  private final double[] steps;
  private final double[] slopes;
  private final double[] termSlopes;
  private final double[] termValues;
  private final double[][] functionSlopes;
  private final double[][] functionValues;

  LineSearch(Lagrangian lagrangian) {
    int batch = 1;
    for (Term term : lagrangian.terms) {
      batch = Math.max(batch, term.evaluator.cost().probes());
    }
    this.lagrangian = lagrangian;
    steps = new double[batch];
    slopes = new double[batch];
    termSlopes = new double[batch];
    termValues = new double[batch];
    functionSlopes = new double[lagrangian.functions()][batch];
    functionValues = new double[lagrangian.functions()][batch];
  }

  /**
   * Moves x and the terms along a direction, by at most its length.
   *
   * @param first the slope at x, which is negative
   * @param extraSlope the slope at x of a quadratic that is added to the Lagrangian
   * @param extraCurvature that quadratic's curvature
   * @param slack the share of the first slope that may remain
   */
  void descend(
      double[] x,
      double[] direction,
      double first,
      double extraSlope,
      double extraCurvature,
      double slack) {
    for (Term term : lagrangian.terms) {
      term.evaluator.aim(direction);
    }
    double step = root(first, extraSlope, extraCurvature, -slack * first);
    for (int j = 0; j < x.length; j++) {
      x[j] += step * direction[j];
    }
    for (Term term : lagrangian.terms) {
      term.evaluator.advance(step, x);
    }
  }

  /**
   * The slope tends to be flat up to a kink and steep beyond. So the line through two points beyond
   * the root finds it, and a point short of it is followed by a bisection.
   */
  private double root(double first, double extraSlope, double extraCurvature, double tolerance) {
    double low = 0;
    double lowSlope = first;
    double high = 1;
    double highSlope = Double.NaN;
    double next = 1;
    for (int round = 0; round < (steps.length > 1 ? MOST_BATCHED_ROUNDS : MOST_ROUNDS); round++) {
      spread(next, low, high);
      probe();
      double beyond = Double.NaN;
      boolean fellShort = true;
      for (int k = 0; k < steps.length; k++) {
        double slope = slopes[k] + extraSlope + steps[k] * extraCurvature;
        if (Math.abs(slope) <= tolerance || (slope < 0 && steps[k] == 1)) {
          return steps[k];
        }
        if (slope < 0 && steps[k] > low) {
          low = steps[k];
          lowSlope = slope;
        } else if (!(slope < 0) && steps[k] <= high) {
          beyond = steps[k] - slope * (high - steps[k]) / (highSlope - slope);
          high = steps[k];
          highSlope = slope;
          fellShort = false;
        }
      }
      double between = low - lowSlope * (high - low) / (highSlope - lowSlope);
      next = low < beyond && beyond < high ? beyond : between;
      if (fellShort
          || round % BISECTION_PERIOD == BISECTION_PERIOD - 1
          || !(low < next && next < high)) {
        next = (low + high) / 2;
      }
      if (high - low <= NARROWEST_BRACKET * high) {
        break;
      }
    }
    return low > 0 ? high : 0;
  }

  /** Puts the best guess first, and the rest of a batch where they shrink the bracket most. */
  private void spread(double guess, double low, double high) {
    steps[0] = guess;
    for (int k = 1; k < steps.length; k++) {
      steps[k] =
          low == 0 ? high * Math.pow(BATCH_RATIO, k) : high - (high - low) * k / steps.length;
    }
  }

  private void probe() {
    for (int k = 0; k < lagrangian.functions(); k++) {
      Arrays.fill(functionSlopes[k], 0);
      Arrays.fill(functionValues[k], 0);
    }
    for (Term term : lagrangian.terms) {
      boolean needsValues = lagrangian.hasLimit(term.function);
      term.evaluator.probe(steps, termSlopes, needsValues ? termValues : null);
      for (int s = 0; s < steps.length; s++) {
        functionSlopes[term.function][s] += term.weight * termSlopes[s];
        functionValues[term.function][s] += needsValues ? term.weight * termValues[s] : 0;
      }
    }
    Arrays.fill(slopes, 0);
    for (int k = 0; k < lagrangian.functions(); k++) {
      for (int s = 0; s < steps.length; s++) {
        slopes[s] += lagrangian.multiplier(k, functionValues[k][s]) * functionSlopes[k][s];
      }
    }
  }
}
