package io.smal.cli;

import io.smal.data.DataSet;
import io.smal.model.Choice;
import io.smal.model.Folds;
import io.smal.model.Metric;
import io.smal.model.Tuning;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How cross-validation divides the rows, scores them, and chooses. */
final class FoldOptions {
  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "The number of folds, which classes share evenly. Default: 10.")
  @Nullable Integer count;

  @Option(names = "--in-order", description = "The rows are in time order: fit only the past.")
  boolean inOrder;

  @Option(
      names = "--gap",
      paramLabel = "N",
      description = "In time order, leave out the N times before those that are held out.")
  @Nullable Integer gap;

  @Option(names = "--seed", paramLabel = "N", description = "Deals the rows. Default: 0.")
  long seed;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      completionCandidates = MetricNames.class,
      description =
          "What is measured on held-out rows: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  String metric;

  @Option(
      names = "--choose",
      paramLabel = "RULE",
      description = "best (the default), or 1se: the tightest within one standard error of it.")
  String rule = "best";

  private final String usualMetric;

  FoldOptions(String usualMetric) {
    this.usualMetric = usualMetric;
    metric = usualMetric;
  }

  /** Refuses flags that do not go together, before any data are read. */
  void check() {
    Arguments.require(
        rule.equals("best") || rule.equals("1se"),
        "--choose must be best or 1se, not '" + rule + "'");
    Arguments.require(gap == null || inOrder, "--gap needs --in-order or --time-column");
  }

  /** Returns whether any of these flags asks for a cross-validation. */
  boolean isAsked() {
    return count != null || inOrder || hasMetric() || !rule.equals("best");
  }

  private boolean hasMetric() {
    return !metric.replace('_', '-').equalsIgnoreCase(usualMetric);
  }

  Metric metric() {
    return Arguments.choice("--metric", Metric.class, metric);
  }

  Folds folds(DataSet data) {
    int skipped = gap == null ? 0 : gap;
    Folds folds = inOrder ? Folds.inOrder(skipped) : Folds.random();
    return Arguments.with(folds.seed(seed), count, Folds::count);
  }

  <R> Choice<Tuning.Candidate<R>> run(Tuning<R> tuning, DataSet data, Job job) {
    return (hasMetric() ? tuning.scoredBy(metric()) : tuning)
        .folds(folds(data))
        .fit(data, job::afterFit);
  }

  <C extends Choice.Trial> C chosen(Choice<C> choice) {
    return rule.equals("best") ? choice.best() : choice.oneStandardError();
  }

  /** The metrics, as the help lists them. */
  static final class MetricNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Metric.values())
          .map(metric -> Words.of(metric).replace('_', '-'))
          .iterator();
    }
  }
}
