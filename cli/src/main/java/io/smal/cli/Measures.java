package io.smal.cli;

import static java.util.Objects.requireNonNull;

import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import io.smal.io.DataFiles;
import io.smal.io.ReadOptions;
import io.smal.model.LinearEstimator;
import io.smal.model.Measure;
import io.smal.model.Role;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Builds the measures that the flags name, for the features of one data set. */
final class Measures {
  private final ModelOptions options;
  private final List<Setting> settings;
  private final Schema schema;
  private final ReadOptions format;
  private final Map<String, Measure> byName = new LinkedHashMap<>();

  Measures(ModelOptions options, List<Setting> settings, Schema schema, ReadOptions format) {
    this.options = options;
    this.settings = settings;
    this.schema = schema;
    this.format = format;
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
    return switch (name) {
      case "l1" -> Measure.l1();
      case "l2" -> Measure.l2();
      case "linf" -> Measure.linf();
      case "ridge" -> Measure.ridge();
      case "elastic-net" -> Measure.elasticNet(Objects.requireNonNullElse(options.mix, 0.5));
      case "tv" -> Measure.totalVariation();
      case "trend" -> Measure.trend();
      case "group" ->
          Measure.group(
              DataFiles.readGroups(requireNonNull(options.groups), schema, format).values());
      case "graph-tv" ->
          Measure.graphTotalVariation(
              DataFiles.readEdges(requireNonNull(options.edges), schema, format));
      default -> throw new IllegalStateException(name);
    };
  }

  /** Weighs COLUMN or MEASURE:COLUMN. A column whose own name holds a colon comes first. */
  private void weigh(String place, String text, double weight) {
    Arguments.require(!byName.isEmpty(), place + "there is no budget or penalty");
    String[] sides = text.split(":", 2);
    boolean prefixed =
        features(text).isEmpty() && sides.length == 2 && byName.containsKey(sides[0]);
    String column = prefixed ? sides[1] : text;
    Map<String, Double> weights = new HashMap<>();
    features(column).forEach(feature -> weights.put(feature, weight));
    Arguments.require(!weights.isEmpty(), place + "no feature is named '" + column + "'");
    byName.replaceAll(
        (name, measure) ->
            !prefixed || name.equals(sides[0]) ? measure.weighted(weights) : measure);
  }

  /** Returns the feature of this name, or the indicators of an encoded column, or nothing. */
  private List<String> features(String column) {
    for (EncodedColumn encoded : schema.encodedColumns()) {
      if (encoded.column().equals(column)) {
        return encoded.featureNames();
      }
    }
    return schema.indexOf(column) < 0 ? List.of() : List.of(column);
  }

  Measure of(Setting setting) {
    return requireNonNull(byName.get(setting.measure()));
  }

  /** Returns an estimator with all the model's options, but for the settings that vary. */
  <T extends LinearEstimator<T>> T applyTo(T estimator) {
    for (Setting setting : settings) {
      if (!setting.varies()) {
        double value = setting.values().get(0);
        estimator =
            setting.role() == Role.BUDGET
                ? estimator.budget(of(setting), value)
                : estimator.penalty(of(setting), value);
      }
    }
    return options.constrain(estimator);
  }
}
