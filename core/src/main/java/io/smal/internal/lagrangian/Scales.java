package io.smal.internal.lagrangian;

import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Units;

/**
 * The natural sizes in a problem. Every internal tolerance and parameter is relative to them.
 *
 * @param objective F, the size of the objective
 * @param floor the least objective that a gap is taken relative to
 * @param outlying the part of the objective that outliers make, which is no part of its size
 * @param functions S, the size of each constraint's value
 * @param limits the size of each limit, which is S where the limit is zero
 * @param metric D: moving variable j by {@code sqrt(F / D[j])} changes the objective by about F
 * @param origin the cold start
 */
public record Scales(
    double objective,
    double floor,
    double outlying,
    double[] functions,
    double[] limits,
    double[] metric,
    double[] origin)
    implements Units {

  @Override
  public double variable(int variable) {
    return size(variable);
  }

  @Override
  public double limit(int function) {
    return limits[function];
  }

  /** Returns the size of a variable. */
  public double size(int variable) {
    return Math.sqrt(objective / metric[variable]);
  }

  /** Returns the distance of x from the origin, in sizes. */
  public double distance(double[] x) {
    double squares = 0;
    for (int j = 0; j < x.length; j++) {
      squares += metric[j] * (x[j] - origin[j]) * (x[j] - origin[j]);
    }
    return Math.sqrt(squares / objective);
  }

  /**
   * Returns a value of the objective less the outliers' part, unless it is smaller than that part.
   */
  public double typical(double value) {
    return value > outlying ? value - outlying : value;
  }

  /** Returns a difference relative to a value of the objective. */
  public double relative(double difference, double value) {
    return difference / Math.max(Math.abs(typical(value)), floor);
  }

  public Scales withFloor(double other) {
    return new Scales(objective, other, outlying, functions, limits, metric, origin);
  }

  Scales restrict(int[] variables) {
    return new Scales(
        objective,
        floor,
        outlying,
        functions,
        limits,
        Maps.pick(metric, variables),
        Maps.pick(origin, variables));
  }
}
