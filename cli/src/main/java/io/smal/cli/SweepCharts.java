package io.smal.cli;

import static java.util.stream.Collectors.joining;

import io.smal.model.LinearModel;
import io.smal.model.RegularizationPath;
import io.smal.model.Role;
import io.smal.model.Selection;
import io.smal.model.Sweep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The plots of a path or a cross-validation. Values run from the tightest to the loosest. */
final class SweepCharts {
  private static final int MOST_LINES = 100;
  private static final int COLOURED_LINES = 6;

  private SweepCharts() {}

  /** Returns the columns whose coefficient is not zero at some point, in order. */
  static int[] everNonzero(List<RegularizationPath.Point> points) {
    BitSet used = new BitSet();
    points.forEach(point -> Arrays.stream(point.model().support()).forEach(used::set));
    return used.stream().toArray();
  }

  static Chart coefficients(Selection selection) {
    List<RegularizationPath.Point> points =
        selection.candidates().stream()
            .map(each -> new RegularizationPath.Point(each.values().get(0), each.model()))
            .toList();
    return coefficients(selection.sweeps().get(0), points, rules(selection));
  }

  static Chart coefficients(
      Sweep sweep, List<RegularizationPath.Point> points, List<Chart.Layer> rules) {
    return coefficients("Coefficient paths", axis(sweep, points), points, rules);
  }

  static Chart coefficients(
      String title,
      Chart.Axis axis,
      List<RegularizationPath.Point> points,
      List<Chart.Layer> rules) {
    int[] used = everNonzero(points);
    List<String> names = points.get(0).model().schema().featureNames();
    double[] peaks = new double[names.size()];
    for (RegularizationPath.Point point : points) {
      for (int j : point.model().support()) {
        peaks[j] = Math.max(peaks[j], Math.abs(point.model().coefficient(j)));
      }
    }
    List<Integer> largest =
        Arrays.stream(used)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -peaks[j]))
            .limit(MOST_LINES)
            .toList();
    List<Chart.Layer> layers = new ArrayList<>(rules);
    for (int rank = 0; rank < largest.size(); rank++) {
      int j = largest.get(rank);
      layers.add(
          line(
              names.get(j),
              rank < COLOURED_LINES ? rank : -1,
              points,
              model -> model.coefficient(j)));
    }
    String caption =
        used.length > MOST_LINES
            ? "The "
                + MOST_LINES
                + " largest of "
                + Words.count(used.length, "coefficient")
                + " that leave zero."
            : "A line for each coefficient that leaves zero.";
    return new Chart(title, caption, true, axis, Chart.Axis.linear("value"), layers);
  }

  static Chart along(
      Sweep sweep,
      List<RegularizationPath.Point> points,
      String title,
      ToDoubleFunction<LinearModel> value) {
    return new Chart(
        title,
        "",
        false,
        axis(sweep, points),
        Chart.Axis.linear(""),
        List.of(line("", 0, points, value)));
  }

  private static Chart.Layer line(
      String name,
      int colour,
      List<RegularizationPath.Point> points,
      ToDoubleFunction<LinearModel> value) {
    List<Chart.Point> vertices =
        points.stream()
            .filter(point -> Certificates.hasPoint(point.model().summary().status()))
            .map(point -> new Chart.Point(point.value(), value.applyAsDouble(point.model())))
            .toList();
    return new Chart.Layer(Chart.Mark.LINE, name, colour, vertices);
  }

  private static Chart.Axis axis(Sweep sweep, List<RegularizationPath.Point> points) {
    return axis(sweep, points.stream().mapToDouble(RegularizationPath.Point::value).toArray());
  }

  private static Chart.Axis axis(Sweep sweep, double[] values) {
    return new Chart.Axis(
        SweepCommand.label(sweep), suitsLog(values), sweep.role() == Role.PENALTY, List.of());
  }

  private static boolean suitsLog(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    return sorted.length > 0 && sorted[0] > 0 && sorted[sorted.length - 1] > 10 * sorted[0];
  }

  private static List<Chart.Layer> rules(Selection selection) {
    return List.of(
        Chart.Layer.rule("1se", selection.oneStandardError().values().get(0)),
        Chart.Layer.rule("best", selection.best().values().get(0)));
  }

  static Chart validation(Selection selection) {
    return selection.sweeps().size() == 1 ? curve(selection) : grid(selection);
  }

  private static Chart curve(Selection selection) {
    List<Chart.Point> dots =
        selection.candidates().stream()
            .map(
                each ->
                    new Chart.Point(
                        each.values().get(0),
                        each.score(),
                        each.standardError(),
                        tip(selection, each)))
            .toList();
    List<Chart.Layer> layers = new ArrayList<>(rules(selection));
    layers.add(new Chart.Layer(Chart.Mark.DOT, "", 0, dots));
    boolean log = suitsLog(dots.stream().mapToDouble(Chart.Point::y).toArray());
    return new Chart(
        "Cross-validation",
        "The mean over "
            + Words.count(selection.folds(), "fold")
            + ", with one standard error to each side.",
        true,
        axis(selection.sweeps().get(0), dots.stream().mapToDouble(Chart.Point::x).toArray()),
        new Chart.Axis("held-out " + selection.metric(), log, false, List.of()),
        layers);
  }

  private static Chart grid(Selection selection) {
    List<Double> across = distinct(selection, 0);
    List<Double> up = distinct(selection, 1);
    double sign = selection.metric().higherIsBetter() ? 1 : -1;
    Function<Selection.Candidate, Chart.Point> cell =
        each ->
            new Chart.Point(
                across.indexOf(each.values().get(0)),
                up.indexOf(each.values().get(1)),
                sign * each.score(),
                tip(selection, each));
    return new Chart(
        "Cross-validation",
        "Darker cells have a better held-out " + selection.metric() + ", by rank.",
        true,
        namedAxis(selection.sweeps().get(0), across),
        namedAxis(selection.sweeps().get(1), up),
        List.of(
            new Chart.Layer(
                Chart.Mark.CELL, "", 0, selection.candidates().stream().map(cell).toList()),
            new Chart.Layer(
                Chart.Mark.RING, "1se", -1, List.of(cell.apply(selection.oneStandardError()))),
            new Chart.Layer(Chart.Mark.RING, "best", -1, List.of(cell.apply(selection.best())))));
  }

  private static List<Double> distinct(Selection selection, int sweep) {
    return selection.candidates().stream()
        .map(each -> each.values().get(sweep))
        .distinct()
        .toList();
  }

  private static Chart.Axis namedAxis(Sweep sweep, List<Double> values) {
    return Chart.Axis.named(
        SweepCommand.label(sweep), values.stream().map(value -> Words.number(value, 3)).toList());
  }

  private static String tip(Selection selection, Selection.Candidate candidate) {
    return candidate.values().stream().map(value -> Words.number(value, 4)).collect(joining(", "))
        + (": " + selection.metric() + " " + Words.number(candidate.score(), 4))
        + (" \u00b1 " + Words.number(candidate.standardError(), 2))
        + (", " + Words.count(candidate.model().support().length, "nonzero"));
  }
}
