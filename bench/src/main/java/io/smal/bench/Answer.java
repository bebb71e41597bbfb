package io.smal.bench;

import io.smal.Solution;
import io.smal.Status;
import io.smal.model.LinearModel;
import io.smal.model.Summary;
import java.util.function.Supplier;

/**
 * What smal claims of one solve. The coefficients are copied only when asked for, off the clock.
 */
record Answer(
    Status status,
    double objective,
    double passes,
    String backend,
    Supplier<double[]> coefficients) {

  static Answer of(LinearModel model) {
    Summary summary = model.summary();
    return new Answer(
        summary.status(),
        summary.objective(),
        summary.work().passes(),
        summary.work().backend(),
        model::coefficients);
  }

  static Answer of(Solution solution) {
    return new Answer(
        solution.status(),
        solution.objective(),
        solution.passes(),
        solution.backend(),
        solution::point);
  }
}
