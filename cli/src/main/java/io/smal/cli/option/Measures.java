package io.smal.cli.option;

import static java.util.Objects.requireNonNull;

import io.smal.data.Schema;
import io.smal.io.DataFiles;
import io.smal.io.ReadOptions;
import io.smal.model.LinearEstimator;
import io.smal.model.Measure;
import io.smal.model.MeasureKind;
import io.smal.model.Role;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * Builds the measures and the constraints that the flags name, for the features of one data set.
 */
public final class Measures {
  private final ModelOptions options;
  private final List<Setting> settings;
  private final Schema schema;
  private final ReadOptions format;
  private final Map<String, Measure> byName = new LinkedHashMap<>();

  public Measures(ModelOptions options, List<Setting> settings, Schema schema, ReadOptions format) {
    this.options = options;
    this.settings = settings;
    this.schema = schema;
    this.format = format;
    if (options.constraints != null) {
      options.linear = DataFiles.readConstraints(options.constraints, schema, format);
    }
    settings.forEach(setting -> byName.computeIfAbsent(setting.measure(), this::build));
    for (String text : options.factors) {
      int equals = text.lastIndexOf('=');
      String place = "--factor " + text + ": ";
      Arguments.require(equals > 0, place + "expected COLUMN=W");
      weigh(place, text.substring(0, equals), Setting.number(place, text.substring(equals + 1)));
    }
    options.exempt.forEach(text -> weigh("--exempt " + text + ": ", text, 0));
  }

  private Measure build(String name) {
    MeasureKind kind = MeasureKind.named(name);
    return switch (kind.argument()) {
      case NONE -> kind.measure();
      case MIX -> kind.measure(Objects.requireNonNullElse(options.mix, 0.5));
      case L1_RATIO -> kind.measure(Objects.requireNonNullElse(options.l1Ratio, 0.5));
      case GROUPS ->
          kind.measure(
              List.copyOf(
                  DataFiles.readGroups(requireNonNull(options.groups), schema, format).values()));
      case EDGES ->
          kind.measure(DataFiles.readEdges(requireNonNull(options.edges), schema, format));
    };
  }

  /** Weighs COLUMN or MEASURE:COLUMN. A column whose own name holds a colon comes first. */
  private void weigh(String place, String text, double weight) {
    Arguments.require(!byName.isEmpty(), place + "there is no budget or penalty");
    String[] sides = text.split(":", 2);
    boolean prefixed =
        features(text).isEmpty() && sides.length == 2 && byName.containsKey(sides[0]);
    String column = prefixed ? sides[1] : text;
    Map<String, Double> weights = each(place, column, weight);
    byName.replaceAll(
        (name, measure) ->
            !prefixed || name.equals(sides[0]) ? measure.weighted(weights) : measure);
  }

  /** Returns a value for each of a column's features. */
  private Map<String, Double> each(String place, String column, double value) {
    Map<String, Double> values = new LinkedHashMap<>();
    features(column).forEach(feature -> values.put(feature, value));
    Arguments.require(!values.isEmpty(), place + "no feature is named '" + column + "'");
    return values;
  }

  /** Returns the feature of this name, or the indicators of an encoded column, or nothing. */
  private List<String> features(String column) {
    return Arrays.stream(schema.featuresOf(column)).mapToObj(schema.featureNames()::get).toList();
  }

  public void makeJoint() {
    Arguments.require(
        byName.values().stream().anyMatch(Measure::canBeJoint),
        "--joint needs an l1, group or glmnet budget or penalty");
    byName.replaceAll((name, measure) -> measure.canBeJoint() ? measure.joint() : measure);
  }

  public Measure of(Setting setting) {
    return requireNonNull(byName.get(setting.measure()));
  }

  /** Returns an estimator with all the model's options, but for the settings that vary. */
  public <T extends LinearEstimator<T>> T applyTo(T estimator) {
    for (Setting setting : settings) {
      if (!setting.varies()) {
        double value = setting.values().get(0);
        estimator =
            setting.role() == Role.BUDGET
                ? estimator.budget(of(setting), value)
                : estimator.penalty(of(setting), value);
      }
    }
    for (String text : options.lower) {
      estimator = bounded("--lower", text, estimator::lower, estimator::lower);
    }
    for (String text : options.upper) {
      estimator = bounded("--upper", text, estimator::upper, estimator::upper);
    }
    estimator = options.sum == null ? estimator : estimator.sum(options.sum);
    estimator = options.noIntercept ? estimator.withoutIntercept() : estimator;
    estimator = options.standardize ? estimator.standardize() : estimator;
    return estimator.subjectTo(options.linear);
  }

  /** Applies V to all the coefficients, or COLUMN=V to one. */
  private <T> T bounded(
      String flag, String text, DoubleFunction<T> shared, Function<Map<String, Double>, T> named) {
    String place = flag + " " + text + ": ";
    int equals = text.lastIndexOf('=');
    double bound = Setting.number(place, text.substring(equals + 1));
    return equals < 0
        ? shared.apply(bound)
        : named.apply(each(place, text.substring(0, equals), bound));
  }
}
