package io.smal.cli.findings;

import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.model.LinearConstraint;
import io.smal.model.LinearModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Where a model stands against each row of {@code --constraints}. */
final class LinearConstraints {
  private static final List<String> HEADER =
      List.of("", "value", "lower", "upper", "binds", "multiplier");

  private LinearConstraints() {}

  static void add(Findings findings, LinearModel model, List<LinearConstraint> constraints) {
    if (constraints.isEmpty()) {
      return;
    }
    List<Object> json = new ArrayList<>();
    List<List<String>> rows = new ArrayList<>();
    for (LinearConstraint constraint : constraints) {
      double multiplier = model.summary().multiplier(constraint.name());
      double value =
          model.scores().stream()
              .map(constraint::value)
              .max(Comparator.comparingDouble(sum -> nearness(sum, constraint, multiplier)))
              .orElseThrow();
      double limit = multiplier > 0 ? constraint.upper() : constraint.lower();
      boolean binds =
          multiplier != 0 && Math.abs(value - limit) <= Fits.NEAR * size(constraint, model);
      json.add(
          JsonText.object(
              "name",
              constraint.name(),
              "value",
              value,
              "lower",
              constraint.lower(),
              "upper",
              constraint.upper(),
              "binds",
              binds,
              "multiplier",
              multiplier));
      rows.add(
          List.of(
              constraint.name(),
              Words.number(value),
              limit(constraint.lower()),
              limit(constraint.upper()),
              !binds ? "no" : multiplier > 0 ? "upper" : "lower",
              Words.number(multiplier)));
    }
    findings.put("constraints", json);
    findings.add(new Table("Linear constraints", HEADER, rows));
  }

  /** Of several outputs, the one shown is nearest to the limit that binds, or else to either. */
  private static double nearness(double value, LinearConstraint constraint, double multiplier) {
    double above = value - constraint.upper();
    double below = constraint.lower() - value;
    return multiplier > 0 ? above : multiplier < 0 ? below : Math.max(above, below);
  }

  /** Returns a usual size of the sum, by which a limit of zero is judged. */
  private static double size(LinearConstraint constraint, LinearModel model) {
    double largest =
        model.scores().stream()
            .flatMap(score -> score.nonzeros().values().stream())
            .mapToDouble(Math::abs)
            .max()
            .orElse(0);
    return largest * constraint.factors().values().stream().mapToDouble(Math::abs).sum();
  }

  private static String limit(double value) {
    return Double.isFinite(value) ? Words.number(value) : "";
  }
}
