package io.smal.cli.findings;

import io.smal.cli.text.Words;
import io.smal.model.LinearModel;
import io.smal.model.RegularizationPath;
import io.smal.model.Selection;
import io.smal.model.Sweep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The plots of models along a sweep. Values run from the tightest to the loosest. */
public final class SweepCharts {
  private static final int MOST_LINES = 100;
  static final int COLOURED_LINES = 6;

  private SweepCharts() {}

  /** Returns the columns whose coefficient is not zero at some point, in order. */
  static int[] everNonzero(List<RegularizationPath.Point> points) {
    BitSet used = new BitSet();
    points.forEach(point -> Arrays.stream(point.model().support()).forEach(used::set));
    return used.stream().toArray();
  }

  public static void addCoefficients(Findings findings, Selection selection, Effects effects) {
    List<RegularizationPath.Point> points =
        selection.candidates().stream()
            .map(each -> new RegularizationPath.Point(each.values().get(0), each.model()))
            .toList();
    addCoefficients(
        findings, selection.sweeps().get(0), points, ChoiceCharts.rules(selection, 0), effects);
  }

  /** Adds a plot for each output. */
  static void addCoefficients(
      Findings findings,
      Sweep sweep,
      List<RegularizationPath.Point> points,
      List<Chart.Layer> rules,
      Effects effects) {
    Outputs.plotPaths(
        findings,
        points,
        (suffix, ofOutput) ->
            coefficients(
                "Coefficient paths" + suffix, axis(sweep, points), ofOutput, rules, effects));
  }

  static Chart coefficients(
      String title,
      Chart.Axis axis,
      List<RegularizationPath.Point> points,
      List<Chart.Layer> rules,
      Effects effects) {
    int[] used = everNonzero(points);
    List<String> names = points.get(0).model().schema().featureNames();
    double[] factors = effects.factors(names.size());
    double[] peaks = new double[names.size()];
    for (RegularizationPath.Point point : points) {
      for (int j : point.model().support()) {
        peaks[j] = Math.max(peaks[j], factors[j] * Math.abs(point.model().coefficient(j)));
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
              model -> factors[j] * model.coefficient(j)));
    }
    String caption =
        used.length > MOST_LINES
            ? "The "
                + MOST_LINES
                + " largest of "
                + Words.count(used.length, "coefficient")
                + " that leave zero."
            : "A line for each coefficient that leaves zero.";
    return new Chart(title, caption, true, axis, Chart.Axis.linear(effects.label()), layers);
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
    return axis(
        Varied.of(sweep), points.stream().mapToDouble(RegularizationPath.Point::value).toArray());
  }

  static Chart.Axis axis(Varied setting, double[] values) {
    return new Chart.Axis(setting.label(), suitsLog(values), setting.falls(), List.of());
  }

  static boolean suitsLog(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    return sorted.length > 0 && sorted[0] > 0 && sorted[sorted.length - 1] > 10 * sorted[0];
  }
}
