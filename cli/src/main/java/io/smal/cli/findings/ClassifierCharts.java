package io.smal.cli.findings;

import io.smal.cli.text.Words;
import io.smal.data.DataSet;
import io.smal.model.Classes;
import io.smal.model.Model;
import io.smal.model.Predictions;
import io.smal.model.RocCurve;
import io.smal.model.RocCurve.Confusion;
import java.util.ArrayList;
import java.util.List;

/** What a report shows of a classifier's errors on the rows that it was given. */
public record ClassifierCharts(RocCurve curve, Classes classes) {
  /** A corner is drawn once the curve has moved this far, which is less than a pixel. */
  private static final double RESOLUTION = 0.002;

  public static void addTo(Findings findings, Model model, DataSet data) {
    if (model.classes().isPresent()) {
      findings.plot(() -> of(model, data).roc());
      findings.addToReport(() -> of(model, data).confusion());
    }
  }

  private static ClassifierCharts of(Model model, DataSet data) {
    Classes classes = model.classes().orElseThrow();
    return new ClassifierCharts(
        RocCurve.of(Fits.fitted(model, data).scores(), classes, data), classes);
  }

  /** Returns the curve of each of several classes against the rest, by its probability. */
  static Chart eachAgainstRest(Predictions predictions, DataSet data) {
    List<String> labels = predictions.outputs();
    double[][] probabilities = predictions.classProbabilities();
    List<Chart.Layer> layers = new ArrayList<>();
    for (int k = 0; k < labels.size(); k++) {
      String label = labels.get(k);
      Classes classes = new Classes("not " + label, label, Classes.Rest.NEGATIVE, 0);
      layers.add(
          new ClassifierCharts(RocCurve.of(probabilities[k], classes, data), classes)
              .line(label, k < SweepCharts.COLOURED_LINES ? k : -1));
    }
    return chart("Each class against the rest, on the rows of the data.", layers);
  }

  private Chart roc() {
    Chart.Point used = point(curve.at(classes.threshold()), classes.threshold());
    return chart(
        "On the rows of the data, as the threshold moves.",
        List.of(
            line("", 0),
            new Chart.Layer(Chart.Mark.DOT, "the model's threshold", 1, List.of(used))));
  }

  private static Chart chart(String caption, List<Chart.Layer> curves) {
    List<Chart.Layer> layers = new ArrayList<>(curves);
    layers.add(
        new Chart.Layer(
            Chart.Mark.LINE, "", -1, List.of(new Chart.Point(0, 0), new Chart.Point(1, 1))));
    return new Chart(
        "ROC curve",
        caption,
        false,
        Chart.Axis.linear("false positive rate"),
        Chart.Axis.linear("true positive rate"),
        layers);
  }

  private Chart.Layer line(String name, int colour) {
    List<Chart.Point> corners = new ArrayList<>();
    double drawn = Double.POSITIVE_INFINITY;
    for (int k = 0; k < curve.size(); k++) {
      Confusion at = curve.point(k);
      double remaining = at.falsePositiveRate() + 1 - at.falseNegativeRate();
      if (drawn - remaining >= RESOLUTION || k == curve.size() - 1) {
        corners.add(point(at, at.threshold()));
        drawn = remaining;
      }
    }
    return new Chart.Layer(Chart.Mark.CURVE, name, colour, corners);
  }

  private Chart.Point point(Confusion at, double threshold) {
    double caught = 1 - at.falseNegativeRate();
    String tip =
        ("above " + Words.number(threshold, 4) + ": ")
            + (Words.percent(caught) + " of " + classes.positive() + ", ")
            + (Words.percent(at.falsePositiveRate()) + " of " + classes.negative());
    return new Chart.Point(at.falsePositiveRate(), caught, 0, tip);
  }

  private Table confusion() {
    Confusion at = curve.at(classes.threshold());
    return new Table(
        "Confusion table, on the rows of the data",
        List.of("truth", "called " + classes.positive(), "called " + classes.negative(), "wrong"),
        List.of(
            row(
                classes.positive(),
                at.truePositives(),
                at.falseNegatives(),
                at.falseNegativeRate()),
            row(
                classes.negative(),
                at.falsePositives(),
                at.trueNegatives(),
                at.falsePositiveRate())));
  }

  private static List<String> row(String label, double positive, double negative, double wrong) {
    return List.of(
        label, Words.number(positive, 9), Words.number(negative, 9), Words.percent(wrong));
  }
}
