package io.smal.cli.option;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.model.Loss;
import io.smal.model.Regression;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The loss of a regression or of a plain classifier. */
public final class LossOptions {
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
  public String name = "squared";

  @Option(
      names = "--positive",
      paramLabel = "LABEL",
      description = "The class with y = +1. Default: of two labels, the one that sorts last.")
  @Nullable String positive;

  @Option(
      names = "--joint",
      description =
          "With several classes or targets, l1 and group take the l2 norm across them, so that a feature is in or out for all.")
  public boolean joint;

  @Mixin public ResponseOptions columns = new ResponseOptions();

  public Regression regression() {
    return Arguments.with(Regression.of(Loss.parse(name)), positive, Regression::positive);
  }

  /** Refuses a text response under a loss of the residual, naming the flags that would take it. */
  public void check(DataSet data) {
    Loss loss = Loss.parse(name);
    Arguments.require(
        !joint || loss.scoresEachClass() || data.responses().size() > 1,
        "--joint needs --loss multinomial, or several --targets");
    if (positive == null && !loss.needsClasses() && !loss.scoresEachClass()) {
      try {
        data.responses().forEach(Response::numbers);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            e.getMessage()
                + "; to classify, pass --loss logistic or --loss hinge, or --loss multinomial",
            e);
      }
    }
  }
}
