package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Session;
import io.smal.Solution;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.constraint.Restriction;
import io.smal.model.CvarPortfolio.Goal;
import io.smal.model.CvarPortfolio.Result;
import io.smal.model.CvarPortfolio.Turnover;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The portfolio problems of one set of scenarios, solved in one session. */
final class Allocation implements AutoCloseable {
  /** The certificate factors at most so many free directions. */
  private static final int MOST_DIRECTIONS = 5000;

  private final DataSet returns;
  private final Formulation formulation;
  private final ConvexFunction meanLoss;
  private final ConvexFunction cvar;
  private final ConvexFunction risk;
  private final Optional<ConvexFunction> traded;
  private final double mostTraded;
  private final Session session;
  private @Nullable Solution lastOfLeastRisk;

  /** The work since the last result, and when that began. */
  private Work work = Work.NONE;

  private long start = System.nanoTime();

  Allocation(Options options, DataSet returns, double level, Optional<Turnover> turnover) {
    this.returns = returns;
    formulation = Formulation.of(options, returns);
    double[] weights = returns.weights();
    double[] scales = formulation.scales();
    double total = Arrays.stream(weights).sum();
    double[] meanLosses = Vectors.combineRows(returns.features(), weights);
    Arrays.setAll(meanLosses, j -> -scales[j] * meanLosses[j] / total);
    meanLoss = Functions.linear(meanLosses);
    cvar = Functions.cvar(level, weights);
    risk = cvar.of(formulation.scores(returns.features()).negate());
    traded =
        turnover
            .map(given -> LinearModel.of(returns.schema(), given.holdings(), 0).coefficients())
            .map(held -> Functions.l1().of(Operator.diagonal(scales).minus(held)));
    mostTraded = turnover.map(Turnover::limit).orElse(0.0);
    session = options.solver.openSession();
  }

  Result mostReturn(Goal goal) {
    return result(solve(formulation.problem(meanLoss), goal, null), goal);
  }

  /** Each of these starts from the last, as the points of a frontier are neighbours. */
  Result leastRisk(Goal goal) {
    lastOfLeastRisk = solve(formulation.problem(risk), goal, lastOfLeastRisk);
    return result(lastOfLeastRisk, goal);
  }

  private Solution solve(Problem unlimited, Goal goal, @Nullable Solution from) {
    Problem problem = Restriction.impose(restrictions(goal), unlimited);
    Solution solution = from == null ? session.solve(problem) : session.solve(problem, from);
    work = work.plus(Work.of(solution));
    return solution;
  }

  private List<Restriction> restrictions(Goal goal) {
    List<Restriction> all = new ArrayList<>();
    if (Double.isFinite(goal.limit())) {
      all.add(Restriction.of(Options.LIMIT, risk.atMost(goal.limit())));
    }
    if (Double.isFinite(goal.required())) {
      all.add(Restriction.of(Options.RETURN, meanLoss.atMost(-goal.required())));
    }
    traded.ifPresent(sum -> all.add(Restriction.of(Options.TURNOVER, sum.atMost(mostTraded))));
    return all;
  }

  private Result result(Solution solution, Goal goal) {
    OptionalDouble leastCvar = OptionalDouble.empty();
    OptionalDouble leastLoss = OptionalDouble.empty();
    if (solution.status() == Status.INFEASIBLE && Double.isFinite(goal.limit())) {
      leastCvar = minimum(risk, new Goal(Double.POSITIVE_INFINITY, goal.required()));
    }
    if (solution.status() == Status.INFEASIBLE && Double.isFinite(goal.required())) {
      leastLoss = minimum(meanLoss, new Goal(goal.limit(), Double.NEGATIVE_INFINITY));
    }
    LinearModel model = formulation.model(solution);
    Summary summary = owingBound(model.summary(), formulation.unboundedCoefficients());
    model =
        model
            .withSummary(summary.withWork(work))
            .diagnosed(returns, formulation, restrictions(goal));
    model = model.timedSince(start);
    work = Work.NONE;
    start = System.nanoTime();
    double[] losses = Arrays.stream(model.predict(returns).scores()).map(gain -> -gain).toArray();
    return new Result(
        model,
        -Vectors.mean(returns.weights(), i -> losses[i]),
        cvar.value(losses),
        leastCvar,
        leastLoss.stream().map(loss -> -loss).findAny(),
        traded.stream().mapToDouble(sum -> sum.value(solution.point())).findAny());
  }

  private OptionalDouble minimum(ConvexFunction objective, Goal goal) {
    Solution solution = solve(formulation.withoutPenalties(objective), goal, null);
    Summary summary = owingBound(Summary.of(solution), formulation.unboundedCoefficients());
    return summary.status() == Status.OPTIMAL
        ? OptionalDouble.of(solution.objective())
        : OptionalDouble.empty();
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

  @Override
  public void close() {
    session.close();
  }
}
