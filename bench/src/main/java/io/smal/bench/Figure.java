package io.smal.bench;

import com.google.errorprone.annotations.FormatMethod;
import io.smal.Progress;
import io.smal.bench.FusedLasso.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Panels of error against steps on logarithmic axes, side by side, as SVG. */
final class Figure {
  private static final int PANEL_WIDTH = 450;
  private static final int LEFT = 65;
  private static final int TOP = 35;
  private static final int WIDTH = 360;
  private static final int HEIGHT = 320;
  private static final int ERROR_DECADES = 8;
  private static final List<String> COLOURS =
      List.of("#0072b2", "#e69f00", "#cc79a7", "#009e73", "#d55e00");

  private final StringBuilder svg = new StringBuilder();
  private final FusedLasso problem;
  private final int stepDecades;
  private int panels;

  Figure(FusedLasso problem, long mostSteps) {
    this.problem = problem;
    stepDecades = (int) Math.log10((double) mostSteps) + 1;
  }

  /** Draws the curves, and from the start of the first a line of the slope that theory promises. */
  void addPanel(String title, Map<String, Trial> curves, double slope) {
    add("<g transform='translate(%d %d)'>", LEFT + PANEL_WIDTH * panels++, TOP);
    axes(title);
    int index = 0;
    for (Map.Entry<String, Trial> curve : curves.entrySet()) {
      String style = "stroke='" + COLOURS.get(index) + "'";
      line(index++, curve.getKey(), style, points(curve.getValue().epochs()));
    }
    List<Progress> first = curves.values().iterator().next().epochs();
    Progress start = first.get(0);
    double end = (double) first.get(first.size() - 1).steps();
    String rate =
        point((double) start.steps(), error(start))
            + point(end, error(start) * Math.pow(end / start.steps(), slope));
    line(index, "Sm-AL in theory", "stroke='#555' stroke-dasharray='4 4'", rate);
    add("</g>");
  }

  void write(Path file) throws IOException {
    String document =
        String.format(
            Locale.ROOT,
            """
        <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12' text-anchor='middle'>
        <rect width='100%%' height='100%%' fill='white'/>
        %s</svg>
        """,
            PANEL_WIDTH * panels,
            TOP + HEIGHT + 50,
            svg);
    Files.writeString(file, document);
  }

  private void axes(String title) {
    for (int decade = 0; decade <= stepDecades; decade++) {
      int x = WIDTH * decade / stepDecades;
      add("<path d='M%d 0v%d' stroke='#e4e4e4'/>", x, HEIGHT);
      add("<text x='%d' y='%d'>1e%d</text>", x, HEIGHT + 18, decade);
    }
    for (int decade = 0; decade <= ERROR_DECADES; decade++) {
      int y = HEIGHT * decade / ERROR_DECADES;
      add("<path d='M0 %dh%d' stroke='#e4e4e4'/>", y, WIDTH);
      add("<text x='-6' y='%d' text-anchor='end'>1e%d</text>", y + 4, -decade);
    }
    add("<text x='%d' y='-14' font-weight='bold'>%s</text>", WIDTH / 2, title);
    add("<text x='%d' y='%d'>inner steps</text>", WIDTH / 2, HEIGHT + 38);
    add(
        "<text transform='translate(-46 %d) rotate(-90)'>larger of |error| and violation</text>",
        HEIGHT / 2);
  }

  /** Draws a line, and its entry in the legend. */
  private void line(int index, String name, String style, String points) {
    int x = WIDTH - 150;
    int y = HEIGHT - 105 + 18 * index;
    add("<path d='M%sM%d %dh24' fill='none' stroke-width='2' %s/>", points, x, y, style);
    add("<text x='%d' y='%d' text-anchor='start'>%s</text>", x + 30, y + 4, name);
  }

  /** Leaves out the epochs that the axis cannot tell apart. */
  private String points(List<Progress> epochs) {
    StringBuilder points = new StringBuilder();
    double next = 1;
    for (Progress epoch : epochs) {
      if (epoch.steps() >= next) {
        points.append(point((double) epoch.steps(), error(epoch)));
        next = 1.1 * epoch.steps();
      }
    }
    return points.toString();
  }

  /** An error beyond the axis is drawn at its end. */
  private static double depth(double error) {
    return Math.min(1, Math.max(0, -Math.log10(error) / ERROR_DECADES));
  }

  private String point(double steps, double error) {
    return String.format(
        Locale.ROOT, "%.1f,%.1f ", WIDTH * Math.log10(steps) / stepDecades, HEIGHT * depth(error));
  }

  private double error(Progress epoch) {
    return Math.max(Math.abs(problem.error(epoch.objective())), epoch.violation());
  }

  @FormatMethod
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
