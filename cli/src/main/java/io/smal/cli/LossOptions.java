package io.smal.cli;

import io.smal.data.DataSet;
import io.smal.model.Loss;
import io.smal.model.Regression;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The loss of a regression or of a plain classifier. */
final class LossOptions {
  @Option(
      names = "--loss",
      paramLabel = "LOSS",
      description = "squared (the default), absolute, quantile:T, huber:D, hinge or logistic.")
  String name = "squared";

  @Option(
      names = "--positive",
      paramLabel = "LABEL",
      description = "The class with y = +1. Default: the later of two labels.")
  @Nullable String positive;

  Regression regression() {
    return Arguments.with(Regression.of(Loss.parse(name)), positive, Regression::positive);
  }

  /** Refuses a text response under a loss of the residual, naming the flags that would take it. */
  void check(DataSet data) {
    if (positive == null && !Loss.parse(name).needsClasses()) {
      try {
        data.response().numbers();
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            e.getMessage() + "; to classify, pass --loss logistic or --loss hinge", e);
      }
    }
  }
}
