package io.smal.cli.findings;

import io.smal.Status;
import io.smal.cli.option.OutputOptions;
import io.smal.cli.terminal.Job;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.io.CsvWriter;
import io.smal.io.ModelFile;
import io.smal.io.OutputFiles;
import io.smal.model.LinearModel;
import io.smal.model.RegularizationPath;
import io.smal.model.Summary;
import io.smal.model.Sweep;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The findings of {@code smal path}. */
public record PathFindings(RegularizationPath path, Sweep sweep, Job job) {
  private static final int SUMMARY_ROWS = 12;

  public Findings findings(String subject, OutputOptions output, Effects effects) {
    List<RegularizationPath.Point> fitted = path.points();
    String label = Varied.of(sweep).label();

    String title = Fits.title(fitted.get(0).model()) + ", along the " + label;
    Findings findings =
        new Findings(
            title, subject, job.status(path.status()), path.proof(), path.notes(), path.work());
    findings.put("measure", path.measure());
    findings.put("role", path.role());
    findings.put("points", fitted.stream().map(this::json).toList());
    addCertificates(findings);
    findings.add(table(label, output.verbose));
    SweepCharts.addCoefficients(findings, sweep, fitted, List.of(), effects);
    findings.plot(
        () -> SweepCharts.along(sweep, fitted, "Objective", model -> model.summary().objective()));
    findings.plot(
        () ->
            SweepCharts.along(
                sweep, fitted, "Nonzero coefficients", model -> model.support().length));
    if (fitted.stream()
        .anyMatch(point -> Certificates.hasPoint(point.model().summary().status()))) {
      findings.put("model", new JsonText.Raw(() -> ModelFile.sharedBy(path.models())));
    }
    if (output.out != null && !OutputOptions.isJson(output.out)) {
      findings.saver = file -> OutputFiles.write(file, this::writeCsv);
    }
    return findings;
  }

  private void addCertificates(Findings findings) {
    List<RegularizationPath.Point> fitted = path.points();
    List<Summary> optimal =
        fitted.stream()
            .map(point -> point.model().summary())
            .filter(summary -> summary.status() == Status.OPTIMAL)
            .toList();
    long proven = optimal.stream().filter(summary -> summary.lowerBound().isPresent()).count();
    findings.fact(
        "points",
        optimal.size() + " of " + fitted.size() + " optimal, " + proven + " with a proven bound");
    optimal.stream()
        .mapToDouble(Summary::gap)
        .max()
        .ifPresent(
            gap ->
                findings.fact(
                    "gap",
                    "at most " + Words.gap(gap, proven == optimal.size()) + " at those points"));
  }

  private Map<String, Object> json(RegularizationPath.Point point) {
    LinearModel model = point.model();
    Map<String, Object> json =
        JsonText.object("value", point.value(), "status", job.status(model.summary().status()));
    json.put("proof", model.summary().proof());
    json.putAll(Certificates.json(model.summary()));
    json.put("intercept", Outputs.json(model, LinearModel::intercept));
    json.put("coefficients", Outputs.json(model, LinearModel::nonzeros));
    return json;
  }

  private Table table(String label, boolean whole) {
    List<RegularizationPath.Point> fitted = path.points();
    int count = fitted.size();
    int shown = whole ? count : Math.min(count, SUMMARY_ROWS);
    return new Table(
        shown == count ? "Points" : shown + " of the " + count + " points; --csv lists them all",
        List.of(label, "status", "nonzeros", "objective", "gap"),
        shown,
        i -> {
          RegularizationPath.Point point =
              fitted.get(shown == count ? i : i * (count - 1) / (shown - 1));
          Summary summary = point.model().summary();
          String value = Words.number(point.value());
          String status = Certificates.label(job.status(summary.status()), summary.proof());
          if (!Certificates.hasPoint(summary.status())) {
            return List.of(value, status, "", "", "");
          }
          return List.of(
              value,
              status,
              Integer.toString(point.model().support().length),
              Words.number(summary.objective()),
              Words.gap(summary));
        });
  }

  /** Writes a row for each point, and a column for each coefficient that is ever nonzero. */
  public void writeCsv(Writer out) throws IOException {
    List<RegularizationPath.Point> fitted = path.points();
    int[] used = SweepCharts.everNonzero(fitted);
    List<String> header =
        new ArrayList<>(
            List.of("value", "status", "objective", "lower_bound", "gap", "violation", "nonzeros"));
    List<String> names = fitted.get(0).model().schema().featureNames();
    for (String output : Outputs.suffixes(fitted.get(0).model(), ":")) {
      header.add("intercept" + output);
      Arrays.stream(used).forEach(j -> header.add("beta" + output + ":" + names.get(j)));
    }
    CsvWriter writer = new CsvWriter(out);
    writer.row(header);
    for (RegularizationPath.Point point : fitted) {
      LinearModel model = point.model();
      Summary summary = model.summary();
      writer.number(point.value()).text(Words.of(job.status(summary.status())));
      DoubleStream certificate =
          DoubleStream.of(
              summary.objective(),
              summary.lowerBound().orElse(Double.NaN),
              summary.gap(),
              summary.violation(),
              model.support().length);
      DoubleStream scores =
          model.scores().stream()
              .flatMapToDouble(
                  score ->
                      DoubleStream.concat(
                          DoubleStream.of(score.intercept()),
                          Arrays.stream(used).mapToDouble(score::coefficient)));
      for (double cell : DoubleStream.concat(certificate, scores).toArray()) {
        writer.number(Certificates.hasPoint(summary.status()) ? cell : Double.NaN);
      }
      writer.endRow();
    }
  }
}
