package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Solution;
import io.smal.data.DataSet;
import java.util.Optional;

/** A regression bound to its rows: what stays the same along a path. */
record Training(
    Options options,
    DataSet data,
    Loss loss,
    Optional<Classes> classes,
    double[] targets,
    Formulation formulation,
    ConvexFunction meanLoss) {

  LinearModel model(Formulation solved, Solution solution) {
    LinearModel model = solved.model(solution).withLoss(loss);
    return classes.map(model::withClasses).orElse(model);
  }
}
