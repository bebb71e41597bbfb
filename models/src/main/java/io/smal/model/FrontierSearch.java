package io.smal.model;

import io.smal.Solver;
import io.smal.Status;
import io.smal.model.CvarPortfolio.Frontier;
import io.smal.model.CvarPortfolio.Goal;
import io.smal.model.CvarPortfolio.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Finds the two ends of a frontier, and then the least CVaR at even steps of return between. */
final class FrontierSearch {
  private final Allocation allocation;
  private final Solver solver;
  private final int count;
  private final Consumer<SweepProgress> listener;
  private final List<Result> points = new ArrayList<>();
  private Work work = Work.NONE;

  FrontierSearch(
      Allocation allocation, Solver solver, int count, Consumer<SweepProgress> listener) {
    this.allocation = allocation;
    this.solver = solver;
    this.count = count;
    this.listener = listener;
  }

  Frontier trace(Goal goal) {
    Result top = counted(allocation.mostReturn(goal));
    if (!isUsable(top)) {
      return new Frontier(List.of(top), status(top), work);
    }
    Result bottom = safest(goal.required());
    add(bottom);
    double span = top.meanReturn() - bottom.meanReturn();
    // A return is known only to the tolerance, so ends nearer than that are one portfolio.
    boolean distinct = span > solver.tolerance() * top.model().summary().gapDivisor();
    for (int k = 1; k < count && distinct && isUsable(bottom); k++) {
      if (solver.isCancelled()) {
        return new Frontier(points, Status.INTERRUPTED, work);
      }
      Result point = safest(top.meanReturn() - span * (count - 1 - k) / (count - 1));
      // The last solve only breaks ties among the greatest returns, which rounding can put out of
      // reach.
      add(k == count - 1 && status(point) != Status.OPTIMAL ? top : point);
    }
    List<Result> all = new ArrayList<>(points);
    all.add(top);
    return new Frontier(points, Summary.worst(all.stream().map(FrontierSearch::status)), work);
  }

  private Result safest(double required) {
    return counted(allocation.leastRisk(new Goal(Double.POSITIVE_INFINITY, required)));
  }

  private Result counted(Result result) {
    work = work.plus(result.model().summary().work());
    return result;
  }

  private void add(Result point) {
    points.add(point);
    listener.accept(new SweepProgress(points.size(), count, point.model().summary()));
  }

  private static boolean isUsable(Result end) {
    return status(end) == Status.OPTIMAL || status(end) == Status.STALLED;
  }

  private static Status status(Result result) {
    return result.model().summary().status();
  }
}
