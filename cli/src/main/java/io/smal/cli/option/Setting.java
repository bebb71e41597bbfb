package io.smal.cli.option;

import io.smal.model.MeasureKind;
import io.smal.model.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.TypeConversionException;

/**
 * One {@code --budget} or {@code --penalty}. With one value it is fixed. With several, or none, a
 * path or a cross-validation varies it.
 */
public record Setting(Role role, String measure, List<Double> values) {
  static Setting parse(Role role, String text) {
    String[] sides = text.split("=", 2);
    String measure = sides[0].toLowerCase(Locale.ROOT);
    String place = "--" + role + " " + text + ": ";
    Arguments.require(
        MeasureKind.names().contains(measure),
        place
            + "unknown measure '"
            + sides[0]
            + "'; choose from "
            + String.join(", ", MeasureKind.names()));
    List<Double> values = new ArrayList<>();
    for (String word : sides.length == 1 ? new String[0] : sides[1].split(",", -1)) {
      double value = number(place, word);
      Arguments.require(
          0 <= value && Double.isFinite(value),
          place + "a " + role + " must be finite, and cannot be negative");
      values.add(value);
    }
    return new Setting(role, measure, values);
  }

  public static double number(String place, String text) {
    try {
      return Arguments.number(text.strip());
    } catch (TypeConversionException e) {
      throw new IllegalArgumentException(place + e.getMessage(), e);
    }
  }

  public boolean varies() {
    return values.size() != 1;
  }

  public void requireFixed() {
    Arguments.require(
        !varies(),
        ("--" + role + " " + measure + " needs one value, as in " + measure + "=2.5")
            + "; the path and cv commands try many");
  }
}
