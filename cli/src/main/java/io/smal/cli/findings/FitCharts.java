package io.smal.cli.findings;

import io.smal.Progress;
import io.smal.cli.text.Words;
import io.smal.data.DataSet;
import io.smal.model.Classes;
import io.smal.model.LinearModel;
import io.smal.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The plots of one solve. Each draws a bounded number of marks, whatever the size of the data. */
public final class FitCharts {
  private static final int MOST_MARKS = 2000;
  private static final int MOST_NAMES = 40;
  private static final int BINS = 40;

  /** A gap relative to an early objective near zero can be huge, and would flatten the rest. */
  private static final int CEILING = 100;

  private FitCharts() {}

  /** Returns a bar for each value if they are few enough to name, and otherwise for each run. */
  static Chart bars(String title, String noun, String label, Coefficients coefficients) {
    double[] values = coefficients.values();
    boolean named = values.length <= MOST_NAMES;
    List<Coefficients.Run> runs =
        named
            ? IntStream.range(0, values.length).mapToObj(j -> new Coefficients.Run(j, j)).toList()
            : coefficients.runs();
    List<Chart.Point> positive = new ArrayList<>();
    List<Chart.Point> negative = new ArrayList<>();
    Comparator<Coefficients.Run> largest =
        Comparator.comparingDouble(run -> -Math.abs(values[run.first()]));
    for (Coefficients.Run run : runs.stream().sorted(largest).limit(MOST_MARKS).toList()) {
      double value = values[run.first()];
      double middle = (run.first() + run.last()) / 2.0 + (named ? 0 : 1);
      double width = named ? 0.7 : run.last() - run.first() + 1;
      String tip = coefficients.label(run) + ": " + Words.number(value);
      (value < 0 ? negative : positive).add(new Chart.Point(middle, value, width, tip));
    }
    // A bar of no height stretches the axis over the zeros at both ends.
    if (!named) {
      positive.add(new Chart.Point((values.length + 1) / 2.0, 0, values.length, ""));
    }
    return new Chart(
        title,
        runs.size() > MOST_MARKS
            ? "The largest " + Words.count(MOST_MARKS, "run") + "."
            : named ? "" : "In column order. Equal neighbours form one bar.",
        values.length > 12,
        named ? Chart.Axis.named("", coefficients.names()) : Chart.Axis.linear(noun + " number"),
        Chart.Axis.linear(label),
        List.of(
            new Chart.Layer(Chart.Mark.BAR, "", 0, positive),
            new Chart.Layer(Chart.Mark.BAR, "", 1, negative)));
  }

  public static Chart convergence(List<Progress> history) {
    return new Chart(
        "Convergence",
        "Relative, as estimated after each epoch. Zeros and values above "
            + CEILING
            + " are left out.",
        false,
        Chart.Axis.linear("passes over the data"),
        new Chart.Axis("", true, false, List.of()),
        List.of(
            series("estimated gap", 0, history, Progress::gap),
            series("violation", 1, history, Progress::violation)));
  }

  private static Chart.Layer series(
      String name, int colour, List<Progress> history, ToDoubleFunction<Progress> value) {
    List<Chart.Point> points =
        sample(history.size())
            .mapToObj(history::get)
            .map(now -> new Chart.Point(now.passes(), value.applyAsDouble(now)))
            .filter(point -> point.y() <= CEILING)
            .toList();
    return new Chart.Layer(Chart.Mark.LINE, name, colour, points);
  }

  /** Returns the fitted values against the observed, or a classifier's scores by class. */
  public static Chart training(Model model, DataSet data) {
    double[] scores = Fits.fitted(model, data).scores();
    if (data.hasEvents()) {
      return SurvivalCharts.byRisk(scores, data);
    }
    return model.classes().isPresent()
        ? byClass(scores, model.classes().get(), data)
        : scatter(
            "Observed against fitted", model.predict(data).values(), data.response().numbers());
  }

  static Chart scatter(String title, double[] fitted, double[] observed) {
    List<Chart.Point> dots =
        sample(fitted.length).mapToObj(i -> new Chart.Point(fitted[i], observed[i])).toList();
    double low = Arrays.stream(fitted).min().orElseThrow();
    double high = Arrays.stream(fitted).max().orElseThrow();
    List<Chart.Point> diagonal = List.of(new Chart.Point(low, low), new Chart.Point(high, high));
    return new Chart(
        title,
        Words.count(dots.size(), "training row")
            + (dots.size() < fitted.length ? ", evenly spaced." : "."),
        false,
        Chart.Axis.linear("fitted"),
        Chart.Axis.linear("observed"),
        List.of(
            new Chart.Layer(Chart.Mark.LINE, "", -1, diagonal),
            new Chart.Layer(Chart.Mark.DOT, "", 0, dots)));
  }

  private static Chart byClass(double[] scores, Classes classes, DataSet data) {
    boolean restIsPositive = classes.rest() == Classes.Rest.POSITIVE;
    boolean[] named =
        data.response().matches(restIsPositive ? classes.negative() : classes.positive());
    double[] positive = data.weights();
    double[] negative = data.weights();
    for (int i = 0; i < scores.length; i++) {
      (named[i] == restIsPositive ? positive : negative)[i] = 0;
    }
    return histogram(
        "Scores by class",
        "score",
        List.of(
            bins(classes.positive(), 0, scores, positive),
            bins(classes.negative(), 1, scores, negative),
            Chart.Layer.rule("threshold", classes.threshold())));
  }

  public static Chart losses(LinearModel holdings, DataSet returns, double cvar) {
    double[] losses =
        Arrays.stream(holdings.predict(returns).scores()).map(gain -> -gain).toArray();
    return histogram(
        "The portfolio's losses",
        "loss",
        List.of(bins("", 0, losses, returns.weights()), Chart.Layer.rule("CVaR", cvar)));
  }

  private static Chart histogram(String title, String label, List<Chart.Layer> layers) {
    return new Chart(
        title,
        "On the rows of the data.",
        false,
        Chart.Axis.linear(label),
        Chart.Axis.linear("rows"),
        layers);
  }

  private static Chart.Layer bins(String name, int colour, double[] values, double[] weights) {
    double low = Arrays.stream(values).min().orElseThrow();
    double range = Arrays.stream(values).max().orElseThrow() - low;
    double width = (range > 0 ? range : 1) / BINS;
    double[] totals = new double[BINS];
    for (int i = 0; i < values.length; i++) {
      totals[Math.min(BINS - 1, (int) ((values[i] - low) / width))] += weights[i];
    }
    List<Chart.Point> bars =
        IntStream.range(0, BINS)
            .mapToObj(k -> new Chart.Point(low + (k + 0.5) * width, totals[k], width, ""))
            .toList();
    return new Chart.Layer(Chart.Mark.BAR, name, colour, bars);
  }

  /** Returns evenly spaced places, the first and the last among them. */
  private static IntStream sample(int size) {
    return size <= MOST_MARKS
        ? IntStream.range(0, size)
        : IntStream.range(0, MOST_MARKS).map(k -> (int) (k * (size - 1L) / (MOST_MARKS - 1)));
  }
}
