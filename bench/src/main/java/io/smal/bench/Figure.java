package io.smal.bench;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import io.smal.Progress;
import io.smal.bench.FusedLasso.Trial;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Panels of error against steps, side by side, as SVG. */
final class Figure {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 440;

  /** Errors are drawn down to here. */
  private static final double FLOOR = 1e-8;

  private final FusedLasso problem;
  private final List<XYChart> panels = new ArrayList<>();

  Figure(FusedLasso problem) {
    this.problem = problem;
  }

  /** Draws the curves, and from the start of the first a line of the slope that theory promises. */
  void addPanel(String title, Map<String, Trial> curves, double slope) {
    XYChart chart = new XYChartBuilder().title(title).xAxisTitle("inner steps").yAxisTitle("larger of |error| and violation").build();
    chart.getStyler()
        .setXAxisLogarithmic(true)
        .setYAxisLogarithmic(true)
        .setYAxisMin(FLOOR)
        .setYAxisMax(10.0)
        .setPlotGridLinesColor(new Color(0xe4e4e4))
        .setLegendPosition(LegendPosition.InsideS)
        .setChartBackgroundColor(Color.WHITE)
        .setSeriesMarkers(new Marker[] {SeriesMarkers.NONE})
        .setSeriesLines(new BasicStroke[] {SeriesLines.SOLID});
    curves.forEach(
        (name, trial) -> {
          List<Progress> epochs = thinned(trial.epochs());
          chart.addSeries(name, epochs.stream().map(Progress::steps).toList(), epochs.stream().map(this::error).toList());
        });
    List<Progress> first = thinned(curves.values().iterator().next().epochs());
    Progress start = first.get(0);
    double[] steps = {(double) start.steps(), (double) first.get(first.size() - 1).steps()};
    double[] errors = {error(start), error(start) * Math.pow(steps[1] / steps[0], slope)};
    chart.addSeries("Sm-AL's rate", steps, errors).setLineStyle(SeriesLines.DASH_DASH).setLineColor(Color.GRAY);
    panels.add(chart);
  }

  void write(Path file) throws IOException {
    VectorGraphics2D graphics = new VectorGraphics2D();
    for (XYChart panel : panels) {
      panel.paint(graphics, WIDTH, HEIGHT);
      graphics.translate(WIDTH, 0);
    }
    try (OutputStream out = Files.newOutputStream(file)) {
      PageSize size = new PageSize(WIDTH * panels.size(), HEIGHT);
      new SVGProcessor().getDocument(graphics.getCommands(), size).writeTo(out);
    }
  }

  private double error(Progress epoch) {
    return Math.max(FLOOR, Math.max(Math.abs(problem.error(epoch.objective())), epoch.violation()));
  }

  /** Keeps epochs that a logarithmic axis can tell apart. */
  private static List<Progress> thinned(List<Progress> epochs) {
    List<Progress> kept = new ArrayList<>();
    double next = 1;
    for (Progress epoch : epochs) {
      if (epoch.steps() >= next) {
        kept.add(epoch);
        next = 1.15 * epoch.steps();
      }
    }
    return kept;
  }
}
