package io.smal.internal.inner.barrier;

import io.smal.internal.atom.Simplex;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.atom.Values;
import io.smal.internal.evaluate.Cost;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * A loss whose rows stay in their evaluator, because they are many or far away. If it has kinks, it
 * is smoothed around zero, so that only a band of rows curves. The band narrows to a given count.
 */
final class EvaluatedTerm extends Expansion {
  /** The band starts with this share of the rows, where the loss is nearly quadratic. */
  private static final double FIRST_SHARE = 0.3;

  /** Or with so many times a CVaR's tail, since a wider band makes it more like the mean. */
  private static final double TAILS = 2;

  /** One Newton step makes up for narrowing the band by this factor. */
  private static final double NARROWING = 3;

  /** The most that eta changes by at a time: the count of rows is only locally linear in it. */
  private static final double MOST_CHANGE = 10;

  /** So many changes cover any error in eta's unit. */
  private static final int MOST_CHANGES = 12;

  /** Above this share of the rows, their count says little of how much too wide the band is. */
  private static final double SATURATED = 0.9;

  private final Term term;
  private final TermEvaluator evaluator;
  private final double lastBand;
  private final double[][] hessian;
  private double[] point = {};
  private boolean hasHessian;
  private double value;
  private double smoothingError;
  private double curvedRows;
  private double band;
  private double multiple = 1;

  EvaluatedTerm(Term term, int lastBand) {
    super(term.function, Maps.range(term.evaluator.variables()));
    this.term = term;
    this.lastBand = Math.min(lastBand, FIRST_SHARE * term.evaluator.count());
    evaluator = term.evaluator;
    hessian = Triangles.create(support.length);
    band = term.atom().smooth() ? 0 : Math.max(this.lastBand, firstShare() * evaluator.count());
  }

  private double firstShare() {
    return term.atom() instanceof Simplex tail
        ? Math.min(FIRST_SHARE, TAILS / Vectors.sum(tail.caps()))
        : FIRST_SHARE;
  }

  /** Sets the first smoothing. All terms do so before any moves, since they may share a trip. */
  void start() {
    evaluator.resume(new double[0]);
    term.smooth(Smoothing.CENTRED, multiple);
  }

  /** Chooses eta for the next point. The band stays as wide if the last step was cut short. */
  void resmooth(boolean narrower) {
    if (band > 0) {
      band = narrower ? Math.max(lastBand, band / NARROWING) : band;
      scaleEta(band / curvedRows);
    }
  }

  private void scaleEta(double factor) {
    multiple *= Math.max(1 / MOST_CHANGE, Math.min(MOST_CHANGE, factor));
    term.smooth(Smoothing.CENTRED, multiple);
  }

  /** Returns whether the band is about as narrow as it is to be. */
  boolean isSharp() {
    return band <= lastBand && curvedRows <= 2 * band;
  }

  /** Returns how far the tangent lies below the term itself, times the multiplier. */
  double smoothingError() {
    return mu * smoothingError;
  }

  @Override
  double moveTo(double[] x) {
    point = x.clone();
    double[] slope = evaluate(x);
    for (int k = 0; k < MOST_CHANGES && isWorthNarrowing(); k++) {
      double curved = evaluator.values().curvedRows;
      scaleEta(curved < SATURATED * evaluator.count() ? band / curved : 1 / MOST_CHANGE);
      slope = evaluate(x);
    }
    for (int k = 0; k < MOST_CHANGES && evaluator.values().curvedRows < band / MOST_CHANGE; k++) {
      scaleEta(MOST_CHANGE);
      slope = evaluate(x);
    }
    for (int j = 0; j < gradient.length; j++) {
      gradient[j] = term.weight * slope[j];
    }
    Values values = evaluator.values();
    value = term.weight * values.exact;
    smoothingError = term.weight * (values.exact - values.minorant);
    curvedRows = values.curvedRows;
    hasHessian = false;
    return value;
  }

  /** Returns whether the Hessian of the surplus rows would cost more than another gradient. */
  private boolean isWorthNarrowing() {
    Values values = evaluator.values();
    Cost cost = evaluator.cost();
    double surplus = (values.curvedRows - 2 * band) / evaluator.count();
    // If the rows are at their kinks, they curve under any eta.
    return band > 0
        && values.exact > values.minorant
        && surplus * cost.gram() > cost.pass() + cost.latency();
  }

  private double[] evaluate(double[] x) {
    evaluator.expectCurvature(support);
    return evaluator.gradient(x);
  }

  private double[][] hessian() {
    if (!hasHessian) {
      evaluate(point);
      Arrays.stream(hessian).forEach(row -> Arrays.fill(row, 0));
      evaluator.addCurvature(term.weight, support, hessian);
      hasHessian = true;
    }
    return hessian;
  }

  @Override
  long entries() {
    return (long) support.length * support.length;
  }

  @Override
  void addHessianTimes(double[] v, double[] sums) {
    double[][] lower = hessian();
    for (int i = 0; i < lower.length; i++) {
      sums[i] += mu * Vectors.dot(lower[i], v, i + 1);
      for (int j = 0; j < i; j++) {
        sums[j] += mu * v[i] * lower[i][j];
      }
    }
  }

  @Override
  void forHessian(EntryConsumer consumer) {
    double[][] lower = hessian();
    for (int i = 0; i < lower.length; i++) {
      for (int j = 0; j <= i; j++) {
        consumer.accept(i, j, mu * lower[i][j]);
      }
    }
  }

  /** A trial step moves the evaluator, so the step that is taken has been evaluated already. */
  Bending along(double[] dx) {
    if (band > 0 && smoothingError == 0) {
      // Every row is at its kink, as at an empty portfolio, so no shorter step would be better
      // modelled.
      return new Bending(0, step -> 0);
    }
    double[] bent = new double[support.length];
    addHessianTimes(dx, bent);
    double slope = Vectors.dot(gradient, dx, support.length);
    return new Bending(
        Vectors.dot(bent, dx, support.length),
        step -> {
          double[] there = new double[point.length];
          Arrays.setAll(there, j -> point[j] + step * dx[j]);
          double slopeThere = term.weight * Vectors.dot(evaluate(there), dx, support.length);
          double exact = term.weight * evaluator.values().exact - value - step * slope;
          // The first is exact but for cancellation, and for a smooth term the second is above it.
          return mu * (band > 0 ? exact : Math.min(exact, step * (slopeThere - slope)));
        });
  }
}
