package io.smal.cli;

import io.smal.data.DataSet;
import io.smal.model.Loss;
import io.smal.model.Regression;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The loss of a regression or of a plain classifier. */
final class LossOptions {
  /** The losses, for the help and for completion. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Loss.names().iterator();
    }
  }

  @Option(
      names = "--loss",
      paramLabel = "LOSS",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: squared.")
  String name = "squared";

  @Option(
      names = "--positive",
      paramLabel = "LABEL",
      description = "The class with y = +1. Default: the later of two labels.")
  @Nullable String positive;

  @Mixin ResponseOptions columns = new ResponseOptions();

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
