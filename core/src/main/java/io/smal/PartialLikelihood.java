package io.smal;

import io.smal.internal.atom.Cox;
import io.smal.internal.atom.RiskSets;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minus the log of Cox's partial likelihood, as a function of each row's score s. A row with an
 * event at the time t adds its weight times {@code log(sum of w exp(s) over the rows with times
 * from t on) - s}. The times are sorted once, and each evaluation then reads each row once or
 * twice.
 */
public final class PartialLikelihood {
  private final Cox cox;
  private final int rows;

  /** The weights are held in this unit. */
  private final double unit;

  private final double least;

  private PartialLikelihood(double[] times, boolean[] events, double[] weights, boolean efron) {
    rows = times.length;
    Checks.require(events.length == rows, "the number of events", "" + rows, events.length);
    unit = Losses.unit(Checks.finite("weights", Checks.weights(weights), rows));
    double[] checked = Checks.finite("times", times, rows);
    cox = new Cox(new RiskSets(checked, events, Losses.inUnit(weights, unit), efron));
    double deaths = IntStream.range(0, rows).mapToDouble(i -> events[i] ? weights[i] : 0).sum();
    least = unit * cox.sets().leastLoss() + deaths * Math.log(unit);
  }

  /** Returns the loss in which tied events all have the same risk set. */
  public static PartialLikelihood breslow(double[] times, boolean[] events, double[] weights) {
    return new PartialLikelihood(times, events, weights, false);
  }

  /**
   * Returns the loss in which tied events leave the risk set in equal steps, at their mean weight.
   */
  public static PartialLikelihood efron(double[] times, boolean[] events, double[] weights) {
    return new PartialLikelihood(times, events, weights, true);
  }

  /**
   * Returns the loss of the scores that an operator gives, which must have an intercept.
   *
   * <p>A shift of all the scores does not change the likelihood. The function fixes that shift, by
   * adding half the events' weight times the square of their mean score. An intercept that nothing
   * else reads takes up the shift, so that the square is zero at a solution.
   */
  public ConvexFunction of(Operator scores) {
    Checks.require(scores.rows() == rows, "the number of scores", "" + rows, scores.rows());
    Checks.require(rowsAtRisk() > 0, "the number of events with weight", "positive", 0);
    if (scores.map().intercept() < 0) {
      throw new IllegalArgumentException("the scores of a partial likelihood need an intercept");
    }
    return Losses.coupled(cox, scores.map()).times(unit).plus(least);
  }

  /** Returns the loss of known scores. */
  public double value(double[] scores) {
    return least + deviance(scores) / 2;
  }

  /** Returns twice the excess of the loss over its infimum, which a perfect ranking approaches. */
  public double deviance(double[] scores) {
    return 2 * unit * cox.halfDeviance(Checks.finite("scores", scores, rows));
  }

  /** Returns the loss's slope in each score: minus the row's weighted martingale residual. */
  public double[] slopes(double[] scores) {
    double[] slopes = cox.slopes(Checks.finite("scores", scores, rows));
    return Arrays.stream(slopes).map(slope -> unit * slope).toArray();
  }

  /** Returns how many rows with weight are at risk of the first event, or zero if there is none. */
  public int rowsAtRisk() {
    return cox.sets().rowsAtRisk();
  }
}
