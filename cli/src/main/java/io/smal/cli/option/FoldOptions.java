package io.smal.cli.option;

import io.smal.cli.terminal.Job;
import io.smal.cli.text.Words;
import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.io.DataFiles;
import io.smal.io.NewRows;
import io.smal.io.ReadOptions;
import io.smal.model.Choice;
import io.smal.model.Folds;
import io.smal.model.Metric;
import io.smal.model.Tuning;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How cross-validation divides the rows, scores them, and chooses. */
public final class FoldOptions {
  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "The number of folds, which classes share evenly. Default: 10.")
  @Nullable Integer count;

  @Option(
      names = "--fold-column",
      paramLabel = "COLUMN",
      description = "Hold out the rows of each value of this column in turn.")
  @Nullable String foldColumn;

  @Option(
      names = "--group-column",
      paramLabel = "COLUMN",
      description = "Keep the rows that share a value, such as a subject's, in one fold.")
  @Nullable String groupColumn;

  @Option(
      names = "--time-column",
      paramLabel = "COLUMN",
      description = "Numbers, or dates such as 2024-01-31: fit only the past.")
  @Nullable String timeColumn;

  @Option(names = "--in-order", description = "The rows are in time order: fit only the past.")
  boolean inOrder;

  @Option(
      names = "--gap",
      paramLabel = "N",
      description = "In time order, leave out the N times before those that are held out.")
  @Nullable Integer gap;

  @Option(names = "--seed", paramLabel = "N", description = "Deals the rows. Default: 0.")
  public long seed;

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
  public String rule = "best";

  private final String usualMetric;

  /** Each row's fold, group or time, once the data have been read. */
  private @Nullable Response keys;

  public FoldOptions(String usualMetric) {
    this.usualMetric = usualMetric;
    metric = usualMetric;
  }

  /** Refuses flags that do not go together, before any data are read. */
  public void check() {
    Arguments.require(
        rule.equals("best") || rule.equals("1se"),
        "--choose must be best or 1se, not '" + rule + "'");
    Arguments.require(
        columns().size() + (inOrder ? 1 : 0) < 2,
        "pass only one of --fold-column, --group-column, --time-column and --in-order");
    Arguments.require(
        gap == null || inOrder || timeColumn != null, "--gap needs --in-order or --time-column");
  }

  private List<String> columns() {
    return Stream.of(foldColumn, groupColumn, timeColumn).filter(Objects::nonNull).toList();
  }

  /** Reads the data, and sets aside the column that the folds follow, if there is one. */
  public DataSet read(Path file, ReadOptions options) {
    if (columns().isEmpty()) {
      return DataFiles.read(file, options);
    }
    NewRows rows = DataFiles.readKeeping(file, options, columns());
    rows.kept()
        .forEach(
            (name, cells) -> {
              int empty = cells.indexOf("");
              Arguments.require(
                  empty < 0,
                  ("the folds need a value in every row of column '" + name + "', but data row ")
                      + (rows.numbers()[Math.max(empty, 0)] + " has none"));
              keys = Response.of(cells.toArray(String[]::new));
            });
    return rows.data();
  }

  /** Returns whether any of these flags asks for a cross-validation. */
  public boolean isAsked() {
    return count != null || inOrder || !columns().isEmpty() || hasMetric() || !rule.equals("best");
  }

  private boolean hasMetric() {
    return !metric.replace('_', '-').equalsIgnoreCase(usualMetric);
  }

  public Metric metric() {
    return Arguments.choice("--metric", Metric.class, metric);
  }

  public Folds folds() {
    return Arguments.with(division().seed(seed), count, Folds::count);
  }

  private Folds division() {
    int skipped = gap == null ? 0 : gap;
    if (keys == null) {
      return inOrder ? Folds.inOrder(skipped) : Folds.random();
    }
    if (timeColumn != null) {
      return Folds.inOrder(keys, skipped);
    }
    return groupColumn != null ? Folds.byGroup(keys) : Folds.byLabel(keys);
  }

  public <R> Choice<Tuning.Candidate<R>> run(Tuning<R> tuning, DataSet data, Job job) {
    return (hasMetric() ? tuning.scoredBy(metric()) : tuning)
        .folds(folds())
        .fit(data, job::afterFit);
  }

  public <C extends Choice.Trial> C chosen(Choice<C> choice) {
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
