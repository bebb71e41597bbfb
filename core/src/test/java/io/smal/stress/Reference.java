package io.smal.stress;

import io.smal.Status;

/**
 * What the oracle knows of a programme.
 *
 * @param status the right answer: optimal, infeasible or unbounded
 * @param value the optimum, which may be infinite, or else the objective of a feasible point
 * @param method how the value was found
 */
record Reference(Status status, double value, String method) {
  static Reference optimal(Dyadic value, String method) {
    return new Reference(Status.OPTIMAL, value.doubleValue(), method);
  }

  static Reference infeasible(String method) {
    return new Reference(Status.INFEASIBLE, Double.POSITIVE_INFINITY, method);
  }

  static Reference unbounded(String method) {
    return new Reference(Status.UNBOUNDED, Double.NEGATIVE_INFINITY, method);
  }

  @Override
  public String toString() {
    return (status == Status.OPTIMAL ? value : status) + " by " + method;
  }
}
