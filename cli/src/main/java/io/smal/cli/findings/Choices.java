package io.smal.cli.findings;

import static java.util.stream.Collectors.joining;

import io.smal.Status;
import io.smal.cli.option.FoldOptions;
import io.smal.cli.terminal.Job;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.io.ModelFile;
import io.smal.model.Choice;
import io.smal.model.Choice.Trial;
import io.smal.model.KernelModel;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Metric;
import io.smal.model.Summary;
import io.smal.model.Tuning;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The findings that every cross-validation shares. */
public record Choices(Choice<?> choice, List<Varied> varied, FoldOptions options, Job job) {
  /** Returns the findings of the search, with the certificate of the chosen model. */
  public Findings findings(String title, String subject) {
    Findings findings =
        new Findings(
            title + ", cross-validated",
            subject,
            job.status(choice.status()),
            choice.proof(),
            choice.notes(),
            choice.work());
    Trial chosen = options.chosen(choice);
    addJson(findings);
    addFacts(findings, chosen);
    addTable(findings);
    Certificates.add(findings, chosen.model().summary());
    findings.search =
        Optional.of(
            new ModelFile.Search(
                findings.status,
                choice.criterion().name(),
                chosen.score(),
                choice.folds(),
                choice.candidates().size()));
    if (findings.status == Status.LIMIT_REACHED || findings.status == Status.INTERRUPTED) {
      job.note(
          ("the search was cut short, so the choice rests on "
                  + Words.count(choice.candidates().size(), "candidate"))
              + (" and " + Words.count(choice.folds(), "fold") + ", or on unfinished fits")
              + (findings.status == Status.LIMIT_REACHED
                  ? "; raise --max-seconds or --max-steps"
                  : ""));
    }
    if (!varied.isEmpty()) {
      findings.plot(() -> ChoiceCharts.of(choice, varied));
    }
    return findings;
  }

  /** Says so if the best candidate may lie beyond those that were tried. */
  public void noteEnd(String advice) {
    List<? extends Trial> all = choice.candidates();
    if (choice.status() == Status.OPTIMAL
        && all.size() > 1
        && choice.best().equals(all.get(all.size() - 1))) {
      job.note("the loosest candidate is the best; " + advice);
    }
  }

  private void addJson(Findings findings) {
    findings.put("metric", choice.criterion().name());
    findings.put("folds", choice.folds());
    findings.put("varied", varied.stream().map(Varied::json).toList());
    findings.put("chosen", options.rule);
    findings.put("best", json(choice.best()));
    findings.put("one_standard_error", json(choice.oneStandardError()));
    findings.put("candidates", choice.candidates().stream().map(this::json).toList());
  }

  private void addFacts(Findings findings, Trial chosen) {
    addScore(findings, chosen);
    findings.fact(
        "search",
        Words.count(choice.candidates().size(), "candidate")
            + ", "
            + Words.count(choice.folds(), "fold"));
    String values =
        IntStream.range(0, varied.size())
            .mapToObj(k -> varied.get(k).label() + " " + Words.number(chosen.values().get(k)))
            .collect(joining(", "));
    String reason = options.rule.equals("best") ? "the best score" : "the one-standard-error rule";
    if (!varied.isEmpty()) {
      findings.pointFact(
          "chosen",
          values + (Double.isNaN(chosen.score()) ? ", with no score yet" : ", by " + reason));
    }
    if (chosen instanceof Tuning.Candidate<?> tuned && !tuned.metrics().isEmpty()) {
      findings.pointFact(
          "held out",
          Fits.describe(
              tuned.metrics(), Metric.FALSE_POSITIVE_RATE, Metric.FALSE_NEGATIVE_RATE, Metric.AUC));
    }
  }

  private void addScore(Findings findings, Trial chosen) {
    if (Double.isNaN(chosen.score())) {
      return;
    }
    findings.lead = "held-out " + choice.criterion().name();
    String error =
        Double.isNaN(chosen.standardError())
            ? ""
            : " +/- " + Words.number(chosen.standardError(), 2);
    findings.pointFact(findings.lead, Words.number(chosen.score(), 4) + error);
    boolean halved =
        choice.criterion().name().equals(Metric.LOSS.toString())
            && chosen.model().schema().targets().size() <= 1
            && chosen.model().loss().equals(Optional.of(Loss.squared()));
    if (halved) {
      findings.pointFact(
          "held-out mse",
          Words.number(2 * chosen.score(), 4)
              + (", twice the loss; its root is "
                  + Words.number(Math.sqrt(2 * chosen.score()), 4)));
    }
  }

  private void addTable(Findings findings) {
    List<String> header = new ArrayList<>(List.of(""));
    varied.forEach(setting -> header.add(setting.label()));
    header.addAll(List.of(choice.criterion().name(), "std. error", "nonzeros"));
    List<List<String>> rows =
        List.of(row("best", choice.best()), row("1se", choice.oneStandardError()));
    findings.add(new Table("Held-out scores", header, rows));
  }

  private static List<String> row(String name, Trial trial) {
    List<String> row = new ArrayList<>(List.of(name));
    trial.values().forEach(value -> row.add(Words.number(value)));
    row.add(Words.number(trial.score(), 4));
    row.add(Words.number(trial.standardError(), 2));
    row.add(Integer.toString(nonzeros(trial)));
    return row;
  }

  /** Returns the number of features in use, or of support vectors. */
  static int nonzeros(Trial trial) {
    return trial.model() instanceof KernelModel kernel
        ? kernel.expansion().vectors().size()
        : ((LinearModel) trial.model()).support().length;
  }

  private Map<String, Object> json(Trial trial) {
    Summary summary = trial.model().summary();
    Map<String, Object> json =
        JsonText.object(
            "values", trial.values(),
            "score", trial.score(),
            "standard_error", trial.standardError(),
            "nonzeros", nonzeros(trial),
            "status", job.status(summary.status()),
            "proof", summary.proof());
    if (trial instanceof Tuning.Candidate<?> tuned) {
      json.put("metrics", tuned.metrics());
    }
    return json;
  }
}
