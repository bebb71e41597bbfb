package io.smal.cli;

import static java.util.stream.Collectors.joining;

import io.smal.Solver;
import io.smal.Status;
import io.smal.model.CrossValidation;
import io.smal.model.LinearModel;
import io.smal.model.Metric;
import io.smal.model.Selection;
import io.smal.model.Summary;
import io.smal.model.Sweep;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code smal cv}. */
@Command(
    name = "cv",
    header = "Choose a budget or a penalty, or two, by cross-validation.",
    description =
        SweepCommand.HOW_TO_VARY
            + " Two that vary make a grid. The chosen model is fitted to all the rows, and --out"
            + " saves it, for smal predict.",
    footer = {
      "%nExamples:",
      "  smal cv examples/tecator.csv --target fat",
      "  smal cv examples/tecator.csv --target fat --budget l1 --budget tv --report cv.html"
    })
final class CrossValidationCommand extends SweepCommand {
  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "The number of folds, which classes share evenly. Default: 10.")
  @Nullable Integer folds;

  @Option(names = "--seed", paramLabel = "N", description = "Deals the rows. Default: 0.")
  long seed;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description =
          "What is measured on held-out rows: loss (the default), rmse, mae, r2, accuracy, auc,"
              + " precision, recall, false-positive-rate or false-negative-rate.")
  String metricName = "loss";

  @Option(
      names = "--choose",
      paramLabel = "RULE",
      description = "best (the default), or 1se: the tightest within one standard error of it.")
  String rule = "best";

  @Override
  Findings solve(Job job, Solver solver) {
    Metric metric = Arguments.choice("--metric", Metric.class, metricName);
    Arguments.require(
        rule.equals("best") || rule.equals("1se"),
        "--choose must be best or 1se, not '" + rule + "'");
    Search search = search(job, solver, 2);
    List<Sweep> sweeps = search.sweeps();
    CrossValidation validation =
        sweeps.size() == 1
            ? CrossValidation.of(search.regression(), sweeps.get(0))
            : CrossValidation.of(search.regression(), sweeps.get(0), sweeps.get(1));
    validation =
        Arguments.with(validation.seed(seed).scoredBy(metric), folds, CrossValidation::folds);
    Selection selection = validation.fit(search.data(), job::afterFit);

    Selection.Candidate chosen =
        rule.equals("best") ? selection.best() : selection.oneStandardError();
    LinearModel fitted = chosen.model();
    String title = Fits.title(fitted) + ", cross-validated";
    Findings findings =
        new Findings(
            title,
            describe(search.data()),
            job.status(selection.status()),
            selection.proof(),
            selection.notes(),
            selection.work());
    addChoice(findings, selection, chosen, job);
    Certificates.add(findings, fitted.summary());
    findings.plot(() -> SweepCharts.validation(selection));
    if (sweeps.size() == 1) {
      findings.plot(() -> SweepCharts.coefficients(selection));
    }
    Fits.addConstraints(findings, fitted, model);
    Fits.addModel(findings, fitted, !model.noIntercept);
    Fits.addMetrics(findings, fitted, search.data());

    List<Selection.Candidate> candidates = selection.candidates();
    if (selection.status() == Status.OPTIMAL
        && selection.best().equals(candidates.get(candidates.size() - 1))) {
      job.note("the loosest candidate is the best; a smaller --depth, or more values, go further");
    }
    return findings;
  }

  private void addChoice(
      Findings findings, Selection selection, Selection.Candidate chosen, Job job) {
    List<Sweep> sweeps = selection.sweeps();
    findings.put("metric", selection.metric());
    findings.put("folds", selection.folds());
    findings.put(
        "varied",
        sweeps.stream()
            .map(sweep -> JsonText.object("measure", sweep.measure().name(), "role", sweep.role()))
            .toList());
    findings.put("chosen", rule);
    findings.put("best", json(selection.best(), job));
    findings.put("one_standard_error", json(selection.oneStandardError(), job));
    findings.put(
        "candidates",
        selection.candidates().stream().map(candidate -> json(candidate, job)).toList());

    findings.fact(
        "search",
        Words.count(selection.candidates().size(), "candidate")
            + ", "
            + Words.count(selection.folds(), "fold"));
    String values =
        IntStream.range(0, sweeps.size())
            .mapToObj(k -> label(sweeps.get(k)) + " " + Words.number(chosen.values().get(k)))
            .collect(joining(", "));
    String reason = rule.equals("best") ? "the best score" : "the one-standard-error rule";
    findings.pointFact(
        "chosen",
        values + (Double.isNaN(chosen.score()) ? ", with no score yet" : ", by " + reason));

    List<String> header = new ArrayList<>(List.of(""));
    sweeps.forEach(sweep -> header.add(label(sweep)));
    header.addAll(List.of(Words.of(selection.metric()), "std. error", "nonzeros"));
    List<List<String>> rows =
        List.of(row("best", selection.best()), row("1se", selection.oneStandardError()));
    findings.add(new Table("Held-out scores", header, rows));
  }

  private static List<String> row(String name, Selection.Candidate candidate) {
    List<String> row = new ArrayList<>(List.of(name));
    candidate.values().forEach(value -> row.add(Words.number(value)));
    row.add(Words.number(candidate.score(), 4));
    row.add(Words.number(candidate.standardError(), 2));
    row.add(Integer.toString(candidate.model().support().length));
    return row;
  }

  private static Map<String, Object> json(Selection.Candidate candidate, Job job) {
    Summary summary = candidate.model().summary();
    return JsonText.object(
        "values",
        candidate.values(),
        "score",
        candidate.score(),
        "standard_error",
        candidate.standardError(),
        "nonzeros",
        candidate.model().support().length,
        "status",
        job.status(summary.status()),
        "proof",
        summary.proof());
  }
}
