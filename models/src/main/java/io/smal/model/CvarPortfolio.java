package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Functions;
import io.smal.Session;
import io.smal.Solution;
import io.smal.Status;
import io.smal.data.DataSet;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * The portfolio of greatest mean return whose conditional value at risk is at most a limit. Rows
 * are scenarios, with probabilities in proportion to their weights, and columns are assets'
 * returns.
 *
 * <p>The holdings are at least 0 and sum to 1, unless {@link #lower} or {@link #sum} says
 * otherwise.
 */
public final class CvarPortfolio extends LinearEstimator<CvarPortfolio> {
  /**
   * A portfolio.
   *
   * @param model the holdings as coefficients, with the multiplier {@code limit} in its summary
   * @param meanReturn its mean return
   * @param cvar the mean of its worst losses
   * @param leastCvar if the limit cannot be met, the least that can under the other constraints
   */
  public record Result(
      LinearModel model, double meanReturn, double cvar, OptionalDouble leastCvar) {}

  /** The certificate factors at most so many free directions. */
  private static final int MOST_DIRECTIONS = 5000;

  private final double level;
  private final double limit;

  private CvarPortfolio(double level, double limit, Options options) {
    super(options);
    this.level = level;
    this.limit = limit;
  }

  /** Returns the estimator that limits the mean of the worst {@code 1 - level} share of losses. */
  public static CvarPortfolio of(double level, double limit) {
    Require.value(0 <= level && level < 1, "the level", "at least 0 and below 1", level);
    return new CvarPortfolio(level, Require.finite("the limit", limit), new Options())
        .withoutIntercept()
        .lower(0)
        .sum(1);
  }

  @Override
  CvarPortfolio with(Options changed) {
    return new CvarPortfolio(level, limit, changed);
  }

  /** Chooses the holdings. */
  public Result fit(DataSet returns) {
    long start = System.nanoTime();
    double[] weights = returns.weights();
    Formulation formulation = Formulation.of(options, returns);
    double[] scales = formulation.scales();
    double total = Arrays.stream(weights).sum();
    double[] meanLosses = Vectors.combineRows(returns.features(), weights);
    Arrays.setAll(meanLosses, j -> -scales[j] * meanLosses[j] / total);
    ConvexFunction meanLoss = Functions.linear(meanLosses);
    ConvexFunction cvar = Functions.cvar(level, weights);
    ConvexFunction risk = cvar.of(formulation.scores(returns.features()).negate());
    try (Session session = options.solver.openSession()) {
      Solution solution =
          session.solve(formulation.problem(meanLoss).subjectTo(Options.LIMIT, risk.atMost(limit)));
      LinearModel model = formulation.model(solution);
      long free = formulation.unboundedCoefficients();
      model = model.withSummary(owingBound(model.summary(), free)).diagnosed(returns);
      OptionalDouble leastCvar = OptionalDouble.empty();
      if (solution.status() == Status.INFEASIBLE) {
        Solution safest = session.solve(formulation.withoutPenalties(risk));
        if (owingBound(Summary.of(safest), free).status() == Status.OPTIMAL) {
          leastCvar = OptionalDouble.of(safest.objective());
        }
        model =
            model.withSummary(model.summary().withWork(Work.of(solution).plus(Work.of(safest))));
      }
      double[] losses = Arrays.stream(model.predict(returns).scores()).map(gain -> -gain).toArray();
      double meanReturn = -Vectors.mean(weights, i -> losses[i]);
      return new Result(model.timedSince(start), meanReturn, cvar.value(losses), leastCvar);
    }
  }

  /**
   * Withholds a status of optimal that has no bound, unless the free holdings are too many for one.
   * The solver allows it, since it takes a linear objective for a general problem.
   */
  static Summary owingBound(Summary summary, long freeHoldings) {
    return summary.isEstimated() && freeHoldings <= MOST_DIRECTIONS
        ? summary.withStatus(Status.STALLED)
        : summary;
  }
}
