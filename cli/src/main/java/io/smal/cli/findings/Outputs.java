package io.smal.cli.findings;

import io.smal.cli.text.Words;
import io.smal.data.DataSet;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Predictions;
import io.smal.model.RegularizationPath.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** How the findings show a model with a score for each of several classes or targets. */
final class Outputs {
  /** A report has a plot for each of the first so many. */
  private static final int MOST_PLOTTED = 12;

  private Outputs() {}

  /** Returns a value of a single score as it is, and otherwise one under each output's name. */
  static Object json(LinearModel model, Function<LinearModel, Object> value) {
    if (model.outputs().isEmpty()) {
      return value.apply(model);
    }
    Map<String, Object> all = new LinkedHashMap<>();
    model.outputs().forEach(name -> all.put(name, value.apply(model.output(name))));
    return all;
  }

  /** Returns what to add to a title or a header for each of a model's scores. */
  static List<String> suffixes(LinearModel model, String separator) {
    return model.outputs().isEmpty()
        ? List.of("")
        : model.outputs().stream().map(name -> separator + name).toList();
  }

  /** Returns a path of one of the models' scores. */
  static List<Point> along(List<Point> points, int score) {
    return points.stream()
        .map(point -> new Point(point.value(), point.model().scores().get(score)))
        .toList();
  }

  /** Adds a plot of each score's path, given what to add to its title. */
  static void plotPaths(
      Findings findings, List<Point> points, BiFunction<String, List<Point>, Chart> chart) {
    List<String> suffixes = suffixes(points.get(0).model(), " for ");
    IntStream.range(0, Math.min(suffixes.size(), MOST_PLOTTED))
        .forEach(k -> findings.plot(() -> chart.apply(suffixes.get(k), along(points, k))));
  }

  /** Adds the coefficients, with a column for each output. */
  static void addCoefficients(
      Findings findings, LinearModel model, boolean hasIntercept, Effects effects) {
    findings.put("outputs", model.outputs());
    findings.put("intercept", json(model, LinearModel::intercept));
    findings.put("coefficients", json(model, LinearModel::nonzeros));
    model.outputs().stream()
        .limit(MOST_PLOTTED)
        .forEach(
            name ->
                findings.plot(
                    () ->
                        FitCharts.bars(
                            "Coefficients for " + name,
                            "feature",
                            effects.label(),
                            effects.of(new Coefficients(model.output(name))))));
    List<String> header = new ArrayList<>(List.of("feature"));
    header.addAll(model.outputs());
    List<String> names = model.schema().featureNames();
    int[] used = model.support();
    int above = hasIntercept ? 1 : 0;
    findings.add(
        new Table(
            "Coefficients: " + used.length + " of " + names.size() + " features in use",
            header,
            above + used.length,
            i -> {
              List<String> row = new ArrayList<>();
              row.add(i < above ? "(intercept)" : names.get(used[i - above]));
              for (LinearModel score : model.scores()) {
                row.add(
                    Words.number(
                        i < above ? score.intercept() : score.coefficient(used[i - above])));
              }
              return row;
            }));
  }

  /** Adds how a model fits its rows: each target against its fit, or the classes' confusion. */
  static void addFit(Findings findings, LinearModel model, DataSet data) {
    Predictions predictions = model.predict(data);
    List<String> outputs = model.outputs();
    if (model.loss().filter(Loss::scoresEachClass).isPresent()) {
      findings.add(confusion(outputs, predictions.labels(), data));
      findings.plot(() -> ClassifierCharts.eachAgainstRest(predictions, data));
      return;
    }
    IntStream.range(0, Math.min(outputs.size(), MOST_PLOTTED))
        .forEach(
            k ->
                findings.plot(
                    () ->
                        FitCharts.scatter(
                            "Observed against fitted " + outputs.get(k),
                            predictions.values(k),
                            data.responses().get(k).numbers())));
  }

  private static Table confusion(List<String> classes, List<String> predicted, DataSet data) {
    List<String> header = new ArrayList<>(List.of("class"));
    header.addAll(classes);
    double[] weights = data.weights();
    return new Table(
        "Training rows by class, and across by prediction",
        header,
        classes.size(),
        k -> {
          boolean[] own = data.response().matches(classes.get(k));
          double[] totals = new double[classes.size()];
          IntStream.range(0, own.length)
              .filter(i -> own[i])
              .forEach(i -> totals[classes.indexOf(predicted.get(i))] += weights[i]);
          List<String> row = new ArrayList<>(List.of(classes.get(k)));
          Arrays.stream(totals).forEach(total -> row.add(Words.number(total)));
          return row;
        });
  }
}
