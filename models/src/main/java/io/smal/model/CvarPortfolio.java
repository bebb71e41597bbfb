package io.smal.model;

import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * A portfolio that trades mean return against conditional value at risk: the greatest return within
 * a limit on CVaR, the least CVaR for a required return, or the frontier of the two. Rows are
 * scenarios, with probabilities in proportion to their weights, and columns are assets' returns.
 *
 * <p>The holdings are at least 0 and sum to 1, unless {@link #lower} or {@link #sum} says
 * otherwise.
 */
public final class CvarPortfolio extends LinearEstimator<CvarPortfolio> {
  /**
   * A portfolio.
   *
   * @param model the holdings as coefficients, with the multipliers {@code limit}, {@code return}
   *     and {@code turnover} in its summary, where there are such constraints
   * @param meanReturn its mean return
   * @param cvar the mean of its worst losses
   * @param leastCvar if the limit cannot be met, the least that can under the other constraints
   * @param greatestReturn if the required return cannot be had, the most that can
   * @param turnover the sum of the absolute changes from the given holdings, if there are any
   */
  public record Result(
      LinearModel model,
      double meanReturn,
      double cvar,
      OptionalDouble leastCvar,
      OptionalDouble greatestReturn,
      OptionalDouble turnover) {
    /** Makes the result of a portfolio with no required return and no given holdings. */
    public Result(LinearModel model, double meanReturn, double cvar, OptionalDouble leastCvar) {
      this(model, meanReturn, cvar, leastCvar, OptionalDouble.empty(), OptionalDouble.empty());
    }
  }

  /**
   * Portfolios of least CVaR at evenly spaced mean returns.
   *
   * @param points by rising return, each with its own certificate. If an end of the frontier was
   *     not found, there is only the result that says why.
   * @param status how the worst point ended
   * @param work all the work
   */
  public record Frontier(List<Result> points, Status status, Work work) {
    /** Copies the points. */
    public Frontier {
      points = List.copyOf(points);
    }

    /** Returns, for an optimal frontier, estimated if any point is, and otherwise proven. */
    public Optional<Proof> proof() {
      return Proof.of(status, points.stream().noneMatch(at -> at.model.summary().isEstimated()));
    }

    /** Returns what the reader should know of the data, once for all the points. */
    public List<Note> notes() {
      return Diagnosis.ofModels(points.stream().map(Result::model));
    }
  }

  /** A limit on the sum of the absolute changes from some holdings. */
  record Turnover(Map<String, Double> holdings, double limit) {}

  /** The most CVaR and the least mean return, each infinite if there is none. */
  record Goal(double limit, double required) {}

  private final double level;
  private final Goal goal;
  private final Optional<Turnover> turnover;

  private CvarPortfolio(double level, Goal goal, Optional<Turnover> turnover, Options options) {
    super(options);
    this.level = level;
    this.goal = goal;
    this.turnover = turnover;
  }

  /**
   * Returns the estimator of the greatest mean return, with a limit on the mean of the worst {@code
   * 1 - level} share of losses.
   */
  public static CvarPortfolio of(double level, double limit) {
    return limited(level, Require.finite("the limit", limit));
  }

  /** Returns the estimator of the least mean of the worst {@code 1 - level} share of losses. */
  public static CvarPortfolio safest(double level) {
    return limited(level, Double.POSITIVE_INFINITY);
  }

  private static CvarPortfolio limited(double level, double limit) {
    Require.value(0 <= level && level < 1, "the level", "at least 0 and below 1", level);
    Goal goal = new Goal(limit, Double.NEGATIVE_INFINITY);
    return new CvarPortfolio(level, goal, Optional.empty(), new Options())
        .withoutIntercept()
        .lower(0)
        .sum(1);
  }

  /**
   * Returns the relative changes of positive prices from each row to the next, which is later. Each
   * has the weight of its later row.
   */
  public static DataSet returnsOf(DataSet prices) {
    return Prices.returns(prices);
  }

  @Override
  CvarPortfolio with(Options changed) {
    return new CvarPortfolio(level, goal, turnover, changed);
  }

  /** Requires at least this mean return. Negative infinity requires nothing. */
  public CvarPortfolio returning(double least) {
    Require.value(least < Double.POSITIVE_INFINITY, "the required return", "finite", least);
    return new CvarPortfolio(level, new Goal(goal.limit, least), turnover, options);
  }

  /**
   * Limits the sum of the absolute changes from given holdings, so purchases and sales both count.
   *
   * @param holdings by asset; one that is not named is not held
   */
  public CvarPortfolio turnover(Map<String, Double> holdings, double limit) {
    holdings.forEach((asset, held) -> Require.finite("the holding of '" + asset + "'", held));
    Turnover given =
        new Turnover(new LinkedHashMap<>(holdings), Require.nonnegative("the turnover", limit));
    return new CvarPortfolio(level, goal, Optional.of(given), options);
  }

  /** Chooses the holdings. */
  public Result fit(DataSet returns) {
    try (Allocation allocation = new Allocation(options, returns, level, turnover)) {
      return Double.isFinite(goal.limit) ? allocation.mostReturn(goal) : allocation.leastRisk(goal);
    }
  }

  /**
   * Traces the frontier from the safest portfolio that has the required return to the one of
   * greatest return within the limit. It takes budgets, but no penalty.
   */
  public Frontier frontier(DataSet returns, int points) {
    return frontier(returns, points, progress -> {});
  }

  /** As {@link #frontier(DataSet, int)}, telling a listener of each finished point. */
  public Frontier frontier(DataSet returns, int points, Consumer<SweepProgress> listener) {
    Require.atLeast("the number of points", 2, points);
    Require.that(
        options.regularizers.stream().noneMatch(held -> held.role() == Role.PENALTY),
        "a frontier trades return against CVaR alone, so give a budget in place of a penalty");
    try (Allocation allocation = new Allocation(options, returns, level, turnover)) {
      return new FrontierSearch(allocation, options.solver, points, listener).trace(goal);
    }
  }
}
