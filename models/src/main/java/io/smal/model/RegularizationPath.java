package io.smal.model;

import io.smal.Status;
import java.util.List;
import java.util.Optional;

/**
 * The models along one budget or penalty, from the tightest value to the loosest.
 *
 * @param measure the name of the measure that varies
 * @param role whether it varies as a budget or a penalty
 * @param points at least one; after an interruption, those that were reached
 * @param status optimal if every feasible point is, infeasible if none is feasible, and otherwise
 *     how the worst point ended
 * @param work all the work, that of finding the range included
 * @param notes what the reader should know of the data, once for all the points
 */
public record RegularizationPath(
    String measure, Role role, List<Point> points, Status status, Work work, List<Note> notes) {

  /** Copies the points. */
  public RegularizationPath {
    points = List.copyOf(points);
    notes = List.copyOf(notes);
  }

  /** Makes a path without notes. */
  public RegularizationPath(
      String measure, Role role, List<Point> points, Status status, Work work) {
    this(measure, role, points, status, work, List.of());
  }

  /** Returns, for an optimal path, estimated if any point is, and otherwise proven. */
  public Optional<Proof> proof() {
    return Proof.of(
        status, points.stream().noneMatch(point -> point.model.summary().isEstimated()));
  }

  /**
   * Returns the models of the points that are neither infeasible nor unbounded.
   *
   * @throws IllegalArgumentException if there is none
   */
  public ModelPath models() {
    List<Status> pointless = List.of(Status.INFEASIBLE, Status.UNBOUNDED);
    return new ModelPath(
        measure,
        role,
        points.stream()
            .filter(point -> !pointless.contains(point.model.summary().status()))
            .toList());
  }

  /** As {@link ModelPath#at}. */
  public LinearModel at(double value) {
    return models().at(value);
  }

  /**
   * One fit of a path.
   *
   * @param value the budget, or the penalty's factor
   * @param model the model, whose summary has its own certificate
   */
  public record Point(double value, LinearModel model) {}
}
