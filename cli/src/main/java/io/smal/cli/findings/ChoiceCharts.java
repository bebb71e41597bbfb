package io.smal.cli.findings;

import static java.util.stream.Collectors.joining;

import io.smal.cli.text.Words;
import io.smal.model.Choice;
import io.smal.model.Choice.Trial;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The plot of a cross-validation's scores: a curve for one setting, and a grid for two. */
record ChoiceCharts(Choice<?> choice, List<Varied> varied) {
  static Chart of(Choice<?> choice, List<Varied> varied) {
    ChoiceCharts charts = new ChoiceCharts(choice, varied);
    int[] moving =
        IntStream.range(0, varied.size()).filter(k -> charts.distinct(k).size() > 1).toArray();
    return moving.length == 2 ? charts.grid() : charts.curve(moving.length == 0 ? 0 : moving[0]);
  }

  /** Marks the two usual choices along one setting. */
  static List<Chart.Layer> rules(Choice<?> choice, int setting) {
    return List.of(
        Chart.Layer.rule("1se", choice.oneStandardError().values().get(setting)),
        Chart.Layer.rule("best", choice.best().values().get(setting)));
  }

  private Chart curve(int setting) {
    List<Chart.Point> dots =
        choice.candidates().stream()
            .map(
                each ->
                    new Chart.Point(
                        each.values().get(setting), each.score(), each.standardError(), tip(each)))
            .toList();
    List<Chart.Layer> layers = new ArrayList<>(rules(choice, setting));
    layers.add(new Chart.Layer(Chart.Mark.DOT, "", 0, dots));
    boolean log = SweepCharts.suitsLog(dots.stream().mapToDouble(Chart.Point::y).toArray());
    return new Chart(
        "Cross-validation",
        "The mean over "
            + Words.count(choice.folds(), "fold")
            + ", with one standard error to each side.",
        true,
        SweepCharts.axis(varied.get(setting), dots.stream().mapToDouble(Chart.Point::x).toArray()),
        new Chart.Axis("held-out " + choice.criterion().name(), log, false, List.of()),
        layers);
  }

  private Chart grid() {
    List<Double> across = distinct(0);
    List<Double> up = distinct(1);
    double sign = choice.criterion().higherIsBetter() ? 1 : -1;
    Function<Trial, Chart.Point> cell =
        each ->
            new Chart.Point(
                across.indexOf(each.values().get(0)),
                up.indexOf(each.values().get(1)),
                each.score(),
                tip(each));
    List<Chart.Point> cells =
        choice.candidates().stream()
            .map(cell)
            .sorted(Comparator.comparingDouble(point -> -sign * point.extent()))
            .toList();
    return new Chart(
        "Cross-validation",
        "The mean over "
            + Words.count(choice.folds(), "fold")
            + ". Stronger colour is better, by rank.",
        true,
        namedAxis(0),
        namedAxis(1),
        List.of(
            new Chart.Layer(Chart.Mark.CELL, "held-out " + choice.criterion().name(), 0, cells),
            new Chart.Layer(
                Chart.Mark.OUTLINE, "1se", -1, List.of(cell.apply(choice.oneStandardError()))),
            new Chart.Layer(Chart.Mark.OUTLINE, "best", 1, List.of(cell.apply(choice.best())))));
  }

  private List<Double> distinct(int setting) {
    return choice.candidates().stream().map(each -> each.values().get(setting)).distinct().toList();
  }

  private Chart.Axis namedAxis(int setting) {
    return Chart.Axis.named(
        varied.get(setting).label(),
        distinct(setting).stream().map(value -> Words.number(value, 3)).toList());
  }

  private String tip(Trial trial) {
    return trial.values().stream().map(value -> Words.number(value, 4)).collect(joining(", "))
        + (": " + choice.criterion().name() + " " + Words.number(trial.score(), 4))
        + (" \u00b1 " + Words.number(trial.standardError(), 2))
        + (", " + Words.count(Choices.nonzeros(trial), "nonzero"));
  }
}
