package io.smal.model;

import io.smal.internal.model.common.Names;
import io.smal.internal.model.common.Require;
import io.smal.model.RegularizationPath.Point;
import java.util.Comparator;
import java.util.List;

/**
 * The models along a path without the account of their fits, as a file keeps them.
 *
 * @param measure the name of the measure that varies
 * @param role whether it varies as a budget or a penalty
 * @param points at least one, all with the same features and outputs
 */
public record ModelPath(String measure, Role role, List<Point> points) {
  /** Text shows a value to six digits, so one that is copied from there may miss an end by this. */
  private static final double SHOWN_ERROR = 1e-5;

  /** Copies the points. */
  public ModelPath {
    points = List.copyOf(points);
    Require.that(!points.isEmpty(), "the path has no point with a model");
    LinearModel first = points.get(0).model();
    for (Point point : points) {
      Require.that(
          point.model().schema().equals(first.schema())
              && point.model().outputs().equals(first.outputs()),
          "the models of a path must have the same features and outputs");
    }
  }

  /**
   * Returns the model at a value. Between two points its coefficients are interpolated linearly, so
   * it has no summary and is no certified optimum.
   *
   * @throws IllegalArgumentException if the value lies outside the path
   */
  public LinearModel at(double value) {
    List<Point> rising = points.stream().sorted(Comparator.comparingDouble(Point::value)).toList();
    double least = rising.get(0).value();
    double most = rising.get(rising.size() - 1).value();
    Require.that(
        least * (1 - SHOWN_ERROR) <= value && value <= most * (1 + SHOWN_ERROR),
        ("the path has the " + measure + " " + role)
            + (" from "
                + Names.of(least)
                + " to "
                + Names.of(most)
                + ", and not at "
                + Names.of(value)));
    Point below = rising.get(0);
    for (Point above : rising) {
      if (above.value() == value) {
        return above.model();
      }
      if (below.value() < value && value < above.value()) {
        double share = (value - below.value()) / (above.value() - below.value());
        return below.model().towards(above.model(), share);
      }
      below = above;
    }
    return (value < least ? rising.get(0) : below).model();
  }
}
