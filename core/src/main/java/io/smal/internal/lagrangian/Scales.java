package io.smal.internal.lagrangian;

import io.smal.internal.linalg.Maps;

/**
 * The natural sizes in a problem. Every internal tolerance and parameter is relative to them.
 *
 * @param objective F, the size of the objective
 * @param floor the least objective that a gap is taken relative to
 * @param functions S, the size of each constraint's value
 * @param metric D: moving variable j by {@code sqrt(F / D[j])} changes the objective by about F
 * @param origin the cold start
 */
public record Scales(
    double objective, double floor, double[] functions, double[] metric, double[] origin) {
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

  /** Returns a difference relative to a value of the objective. */
  public double relative(double difference, double value) {
    return difference / Math.max(Math.abs(value), floor);
  }

  Scales restrict(int[] variables) {
    return new Scales(
        objective, floor, functions, Maps.pick(metric, variables), Maps.pick(origin, variables));
  }
}
