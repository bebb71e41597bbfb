package io.smal.cli.findings;

import io.smal.cli.text.Words;
import io.smal.model.LinearModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;

/** Named values in column order, in which neighbours that are exactly equal form a run. */
public record Coefficients(List<String> names, double[] values) {
  /** The columns from {@code first} to {@code last}, which share a nonzero value. */
  record Run(int first, int last) {}

  public Coefficients(LinearModel model) {
    this(model.schema().featureNames(), model.coefficients());
  }

  List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    int first = 0;
    for (int j = 0; j < values.length; j++) {
      if (j + 1 == values.length || values[j + 1] != values[j]) {
        if (values[j] != 0) {
          runs.add(new Run(first, j));
        }
        first = j + 1;
      }
    }
    return runs;
  }

  String label(Run run) {
    return names.get(run.first) + (run.first == run.last ? "" : " .. " + names.get(run.last));
  }

  public void addTo(
      Findings findings, String title, String noun, OptionalDouble intercept, Effects effects) {
    Map<String, Double> nonzeros = new LinkedHashMap<>();
    for (int j = 0; j < values.length; j++) {
      if (values[j] != 0) {
        nonzeros.put(names.get(j), values[j]);
      }
    }
    findings.put("coefficients", nonzeros);

    findings.plot(() -> FitCharts.bars(title, noun, effects.label(), effects.of(this)));
    List<Run> runs = runs();
    boolean fused = runs.size() < nonzeros.size();
    String count =
        (": " + nonzeros.size() + " of " + values.length + " nonzero")
            + (fused ? ", in " + Words.count(runs.size(), "run") : "");
    int columns = fused ? 3 : 2;
    int above = intercept.isPresent() ? 1 : 0;
    IntFunction<List<String>> row =
        i ->
            i < above
                ? List.of("(intercept)", Words.number(intercept.getAsDouble()), "")
                : row(runs.get(i - above));
    findings.add(
        new Table(
            title + count,
            List.of(noun, "value", "length").subList(0, columns),
            above + runs.size(),
            i -> row.apply(i).subList(0, columns)));
  }

  private List<String> row(Run run) {
    return List.of(
        label(run), Words.number(values[run.first]), Integer.toString(run.last - run.first + 1));
  }
}
