package io.smal.cli.findings;

import io.smal.data.DataSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The plot of a Cox model: how long the rows last, by their score. */
final class SurvivalCharts {
  private static final List<String> THIRDS = List.of("low risk", "middle", "high risk");

  /** A curve steps only once it has fallen by this much, which bounds its marks. */
  private static final double LEAST_STEP = 1.0 / 300;

  private SurvivalCharts() {}

  static Chart byRisk(double[] scores, DataSet data) {
    double[] weights = data.weights();
    double[] times = data.response().numbers();
    int[] rows =
        IntStream.range(0, scores.length)
            .filter(i -> weights[i] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> times[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] sorted = Arrays.stream(rows).mapToDouble(i -> scores[i]).sorted().toArray();
    double low = sorted[sorted.length / 3];
    double high = sorted[2 * sorted.length / 3];
    List<Chart.Layer> layers = new ArrayList<>();
    for (int third = 0; third < THIRDS.size(); third++) {
      int wanted = third;
      int[] members =
          Arrays.stream(rows)
              .filter(i -> (scores[i] < low ? 0 : scores[i] > high ? 2 : 1) == wanted)
              .toArray();
      if (members.length > 0) {
        layers.add(
            new Chart.Layer(Chart.Mark.LINE, THIRDS.get(third), third, curve(members, data)));
      }
    }
    return new Chart(
        "Survival by risk",
        "Kaplan-Meier curves of the training rows, in thirds by their score.",
        false,
        Chart.Axis.linear("time"),
        Chart.Axis.linear("share without an event"),
        layers);
  }

  /** Takes rows in order of time. */
  static List<Chart.Point> curve(int[] rows, DataSet data) {
    double[] weights = data.weights();
    double[] times = data.response().numbers();
    boolean[] events = data.events();
    List<Chart.Point> points = new ArrayList<>();
    points.add(new Chart.Point(Math.min(0, times[rows[0]]), 1));
    double atRisk = Arrays.stream(rows).mapToDouble(i -> weights[i]).sum();
    double surviving = 1;
    double drawn = 1;
    for (int k = 0; k < rows.length; ) {
      double time = times[rows[k]];
      double before = atRisk;
      double deaths = 0;
      for (; k < rows.length && times[rows[k]] == time; k++) {
        deaths += events[rows[k]] ? weights[rows[k]] : 0;
        atRisk -= weights[rows[k]];
      }
      surviving *= before > deaths ? 1 - deaths / before : 0;
      if (drawn - surviving >= LEAST_STEP || k == rows.length) {
        points.add(new Chart.Point(time, drawn));
        points.add(new Chart.Point(time, surviving));
        drawn = surviving;
      }
    }
    return points;
  }
}
