package io.smal.model;

import io.smal.Status;
import java.util.List;

/**
 * The models along one budget or penalty, from the tightest value to the loosest.
 *
 * @param measure the name of the measure that varies
 * @param role whether it varies as a budget or a penalty
 * @param points at least one; after an interruption, those that were reached
 * @param status optimal if every feasible point is, infeasible if none is feasible, and otherwise
 *     how the worst point ended
 * @param work all the work, that of finding the range included
 */
public record RegularizationPath(
    String measure, Role role, List<Point> points, Status status, Work work) {

  /** Copies the points. */
  public RegularizationPath {
    points = List.copyOf(points);
  }

  /**
   * One fit of a path.
   *
   * @param value the budget, or the penalty's factor
   * @param model the model, whose summary has its own certificate
   */
  public record Point(double value, LinearModel model) {}
}
