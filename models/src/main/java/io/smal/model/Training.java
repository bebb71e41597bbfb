package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Solution;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.loss.Observations;
import java.util.Optional;

/** A regression bound to its rows: what stays the same along a path. */
record Training(
    Options options,
    Observations observations,
    Optional<Classes> classes,
    Loss loss,
    Formulation formulation,
    ConvexFunction meanLoss) {

  DataSet data() {
    return observations.data();
  }

  void requireSuits(Metric metric) {
    boolean twoClasses = classes().isPresent();
    boolean classifies = twoClasses || loss.scoresEachClass();
    Require.that(
        metric == Metric.LOSS || Metrics.suits(metric, loss.family(), twoClasses),
        metric
            + " cannot score a "
            + (classifies ? "classifier" : "regression")
            + " under the "
            + loss
            + " loss");
  }

  LinearModel model(Formulation solved, Solution solution) {
    LinearModel model = solved.model(solution).withLoss(loss);
    return classes().map(model::withClasses).orElse(model);
  }
}
