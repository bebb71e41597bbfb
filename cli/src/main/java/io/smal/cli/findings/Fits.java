package io.smal.cli.findings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.smal.cli.option.ModelOptions;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.data.DataSet;
import io.smal.io.ModelFile;
import io.smal.model.Classes;
import io.smal.model.KernelModel;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.MeasureValue;
import io.smal.model.Metric;
import io.smal.model.Model;
import io.smal.model.Predictions;
import io.smal.model.Role;
import io.smal.model.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The parts of the findings that fitted models share. */
public final class Fits {
  /**
   * A command's own constraint, under its multiplier's name.
   *
   * @param scale a usual size of such values, by which a limit near zero is judged
   */
  public record Limit(String name, String label, double value, double limit, double scale) {}

  private static final List<String> CONSTRAINT_HEADER =
      List.of("", "value", "limit", "binds", "multiplier");

  /** A constraint counts as used up within this share of its limit. */
  static final double NEAR = 1e-4;

  private Fits() {}

  public static String title(LinearModel model) {
    Loss loss = model.loss().orElseThrow();
    String kind =
        model.classes().isPresent() || loss.scoresEachClass() ? "Classifier" : "Regression";
    return kind + " with " + loss + " loss";
  }

  public static void addMetrics(Findings findings, Model model, DataSet data) {
    if (findings.hasPoint()) {
      Map<Metric, Double> metrics = fitted(model, data).metrics();
      findings.put("metrics", metrics);
      if (model instanceof LinearModel linear && !linear.outputs().isEmpty()) {
        Outputs.addFit(findings, linear, data);
      } else {
        findings.plot(() -> FitCharts.training(model, data));
      }
      ClassifierCharts.addTo(findings, model, data);
      findings.fact(
          "training fit",
          describe(
              metrics,
              Metric.DEVIANCE,
              Metric.RMSE,
              Metric.R2,
              Metric.ACCURACY,
              Metric.AUC,
              Metric.CONCORDANCE));
    }
  }

  /** To predict its training rows anew can take a kernel model as long as its fit did. */
  static Predictions fitted(Model model, DataSet data) {
    return model instanceof KernelModel kernels
        ? kernels.fitted().orElseGet(() -> model.predict(data))
        : model.predict(data);
  }

  /** Returns those of the wanted metrics that are defined, as one line. */
  public static String describe(Map<Metric, Double> metrics, Metric... wanted) {
    return Arrays.stream(wanted)
        .filter(metrics::containsKey)
        .map(metric -> metric + " " + Words.number(requireNonNull(metrics.get(metric)), 4))
        .collect(joining(", "));
  }

  public static void addConstraints(
      Findings findings, LinearModel model, ModelOptions options, Limit... limits) {
    Summary summary = model.summary();
    List<List<String>> rows = new ArrayList<>();
    for (Limit limit : limits) {
      double multiplier = summary.multiplier(limit.name);
      double size = Math.max(Math.abs(limit.limit), limit.scale);
      boolean binds = multiplier > 0 && Math.abs(limit.limit - limit.value) <= NEAR * size;
      rows.add(row(limit.label, limit.value, limit.limit, binds, multiplier));
    }
    List<Object> measures = new ArrayList<>();
    for (MeasureValue measure : summary.measures()) {
      String label = measure.name() + " " + measure.role();
      rows.add(
          measure.role() == Role.BUDGET
              ? row(
                  label, measure.value(), measure.setting(), measure.binds(), measure.multiplier())
              : List.of(
                  label, Words.number(measure.value()), "", "", Words.number(measure.setting())));
      measures.add(
          JsonText.object(
              "name", measure.name(),
              "role", measure.role(),
              "setting", measure.setting(),
              "value", measure.value(),
              "binds", measure.binds()));
    }
    if (options.sum != null && summary.multipliers().containsKey("sum")) {
      double sum = Arrays.stream(model.scores().get(0).coefficients()).sum();
      rows.add(row("sum", sum, options.sum, true, summary.multiplier("sum")));
    }
    findings.put("measures", measures);
    String title =
        "Constraints and penalties" + (options.standardize ? ", with standardised measures" : "");
    findings.add(new Table(title, CONSTRAINT_HEADER, rows));
    LinearConstraints.add(findings, model, options.linear);
  }

  private static List<String> row(
      String label, double value, double limit, boolean binds, double multiplier) {
    return List.of(
        label,
        Words.number(value),
        Words.number(limit),
        binds ? "yes" : "no",
        Words.number(multiplier));
  }

  public static void addModel(
      Findings findings, LinearModel model, ModelOptions options, Effects effects) {
    addSaved(findings, model);
    boolean hasIntercept =
        !options.noIntercept && model.loss().map(Loss::hasIntercept).orElse(true);
    if (!model.outputs().isEmpty()) {
      Outputs.addCoefficients(findings, model, hasIntercept, effects);
      return;
    }
    findings.put("intercept", model.intercept());
    OptionalDouble intercept =
        hasIntercept ? OptionalDouble.of(model.intercept()) : OptionalDouble.empty();
    new Coefficients(model).addTo(findings, "Coefficients", "feature", intercept, effects);
  }

  /** Makes this the model that {@code --out} saves, and says which class its scores favour. */
  public static void addSaved(Findings findings, Model model) {
    findings.saver =
        findings.search.isPresent()
            ? file -> ModelFile.write(file, model, findings.search.orElseThrow())
            : file -> ModelFile.write(file, model);
    if (model.classes().isPresent()) {
      Classes classes = model.classes().get();
      findings.put(
          "classes",
          JsonText.object(
              "negative",
              classes.negative(),
              "positive",
              classes.positive(),
              "threshold",
              classes.threshold()));
      findings.pointFact(
          "predicts",
          (classes.positive() + " for a score above " + Words.number(classes.threshold()))
              + (", and otherwise " + classes.negative()));
    }
  }
}
