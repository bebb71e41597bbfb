package io.smal.cli.findings;

import io.smal.cli.option.OutputOptions;
import io.smal.cli.terminal.Job;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.io.CsvWriter;
import io.smal.io.OutputFiles;
import io.smal.model.CvarPortfolio.Frontier;
import io.smal.model.CvarPortfolio.Result;
import io.smal.model.LinearModel;
import io.smal.model.RegularizationPath;
import io.smal.model.Summary;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The findings of {@code smal cvar --frontier}.
 *
 * @param risk the name of the CVaR, with its level
 */
public record Frontiers(Frontier frontier, String risk, Job job) {
  public Findings findings(String subject, OutputOptions output) {
    Findings findings =
        new Findings(
            "Frontier of mean return and " + risk,
            subject,
            job.status(frontier.status()),
            frontier.proof(),
            frontier.notes(),
            frontier.work());
    List<Result> points = frontier.points();
    findings.put("points", points.stream().map(this::json).toList());
    findings.add(
        new Table(
            "Portfolios",
            List.of("mean return", "CVaR", "assets", "status", "gap"),
            points.stream().map(this::row).toList()));
    findings.plot(this::curve);
    findings.plot(
        () ->
            SweepCharts.coefficients(
                "Holdings", Chart.Axis.linear("mean return"), byReturn(), List.of(), Effects.RAW));
    if (output.out != null && !OutputOptions.isJson(output.out)) {
      findings.saver = file -> OutputFiles.write(file, this::writeCsv);
    }
    return findings;
  }

  /** Returns the JSON keys that describe any portfolio. */
  public static Map<String, Object> figures(Result result) {
    Map<String, Object> json =
        JsonText.object("mean_return", result.meanReturn(), "cvar", result.cvar());
    result.turnover().ifPresent(traded -> json.put("turnover", traded));
    return json;
  }

  private Map<String, Object> json(Result point) {
    Summary summary = point.model().summary();
    Map<String, Object> json = figures(point);
    json.put("status", job.status(summary.status()));
    json.put("proof", summary.proof());
    json.putAll(Certificates.json(summary));
    json.put("coefficients", point.model().nonzeros());
    return json;
  }

  private List<String> row(Result point) {
    Summary summary = point.model().summary();
    return List.of(
        Words.number(point.meanReturn()),
        Words.number(point.cvar()),
        Integer.toString(point.model().support().length),
        Certificates.label(job.status(summary.status()), summary.proof()),
        Words.gap(summary));
  }

  private List<RegularizationPath.Point> byReturn() {
    return frontier.points().stream()
        .map(point -> new RegularizationPath.Point(point.meanReturn(), point.model()))
        .toList();
  }

  private Chart curve() {
    List<Chart.Point> points =
        frontier.points().stream().map(at -> new Chart.Point(at.cvar(), at.meanReturn())).toList();
    return new Chart(
        "Efficient frontier",
        "Each dot is the least CVaR for its mean return, on the rows of the data.",
        true,
        Chart.Axis.linear(risk),
        Chart.Axis.linear("mean return"),
        List.of(
            new Chart.Layer(Chart.Mark.LINE, "", 0, points),
            new Chart.Layer(Chart.Mark.DOT, "", 0, points)));
  }

  /** Writes a row for each portfolio, and a column for each asset that is ever held. */
  private void writeCsv(Writer out) throws IOException {
    int[] used = SweepCharts.everNonzero(byReturn());
    List<String> header = new ArrayList<>(List.of("mean_return", "cvar", "status", "gap"));
    List<String> names = frontier.points().get(0).model().schema().featureNames();
    Arrays.stream(used).forEach(j -> header.add("beta:" + names.get(j)));
    CsvWriter writer = new CsvWriter(out);
    writer.row(header);
    for (Result point : frontier.points()) {
      LinearModel model = point.model();
      writer.number(point.meanReturn()).number(point.cvar());
      writer.text(Words.of(job.status(model.summary().status()))).number(model.summary().gap());
      for (int j : used) {
        writer.number(model.coefficient(j));
      }
      writer.endRow();
    }
  }
}
