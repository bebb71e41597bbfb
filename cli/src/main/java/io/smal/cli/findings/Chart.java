package io.smal.cli.findings;

import io.smal.cli.text.JsonText;
import java.util.List;
import java.util.Map;

/**
 * A plot, as the data that the report's script draws.
 *
 * @param wide whether it takes a whole row of the page
 */
public record Chart(
    String title, String caption, boolean wide, Axis x, Axis y, List<Layer> layers) {
  /** An axis of numbers, or of the places 0, 1, ... of its names. */
  record Axis(String label, boolean log, boolean reversed, List<String> names) {
    static Axis linear(String label) {
      return new Axis(label, false, false, List.of());
    }

    static Axis named(String label, List<String> names) {
      return new Axis(label, false, false, names);
    }

    Map<String, Object> json() {
      return JsonText.object("label", label, "log", log, "reversed", reversed, "names", names);
    }
  }

  /** What is drawn at each point of a layer, and what its extent means. */
  enum Mark {
    /** A line through the points. */
    LINE,
    /** A line whose points are not marked. */
    CURVE,
    /** A dot, with an error bar of the extent to each side. */
    DOT,
    /** A bar from zero, as wide as the extent. */
    BAR,
    /** A cell of a grid, which shows the extent. The first is the best, and has the most colour. */
    CELL,
    /** An outline around a cell, which the legend names. */
    OUTLINE,
    /** A labelled vertical line. */
    RULE
  }

  /**
   * One series.
   *
   * @param name what the legend calls it, if anything
   * @param colour a place in the palette, or -1 for grey
   */
  record Layer(Mark mark, String name, int colour, List<Point> points) {
    static Layer rule(String name, double x) {
      return new Layer(Mark.RULE, name, -1, List.of(new Point(x, 0)));
    }

    Map<String, Object> json() {
      List<?> tuples = points.stream().map(p -> List.of(p.x, p.y, p.extent, p.tip)).toList();
      return JsonText.object("mark", mark, "name", name, "colour", colour, "points", tuples);
    }
  }

  /** A point, with what the pointer shows in place of its coordinates, if anything. */
  record Point(double x, double y, double extent, String tip) {
    Point(double x, double y) {
      this(x, y, 0, "");
    }
  }

  public Map<String, Object> json() {
    return JsonText.object(
        "x", x.json(), "y", y.json(), "layers", layers.stream().map(Layer::json).toList());
  }
}
