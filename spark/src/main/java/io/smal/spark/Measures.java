package io.smal.spark;

import io.smal.model.Measure;
import io.smal.model.MeasureKind;
import io.smal.model.Regression;
import io.smal.model.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;

/** The measures, each with a param for its budget and one for its penalty, for a grid to vary. */
final class Measures {
  /** A param's name is its measure's in camel case. */
  private static final Pattern HYPHEN = Pattern.compile("-(.)");

  private Measures() {}

  static DoubleParam param(SmalParams<?> stage, String name, Role role) {
    String stem =
        HYPHEN
            .matcher(MeasureKind.named(name).name())
            .replaceAll(next -> next.group(1).toUpperCase(Locale.ROOT));
    return new DoubleParam(
        stage,
        stem + (role == Role.BUDGET ? "Budget" : "Penalty"),
        "the " + name + " " + role,
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  /** Adds these params to those that Spark finds by reflection. */
  static Param<?>[] withParams(SmalParams<?> stage, Param<?>[] declared) {
    List<Param<?>> params = new ArrayList<>(List.of(declared));
    for (MeasureKind kind : MeasureKind.all()) {
      params.add(stage.budget(kind.name()));
      params.add(stage.penalty(kind.name()));
    }
    params.sort(Comparator.comparing(Param::name));
    return params.toArray(Param<?>[]::new);
  }

  /** Returns the estimator with each budget and penalty that the stage has set. */
  static Regression impose(SmalParams<?> stage, Regression estimator) {
    for (MeasureKind kind : MeasureKind.all()) {
      DoubleParam budget = stage.budget(kind.name());
      DoubleParam penalty = stage.penalty(kind.name());
      if (stage.isSet(budget)) {
        estimator = estimator.budget(measure(stage, kind), (double) stage.getOrDefault(budget));
      }
      if (stage.isSet(penalty)) {
        estimator = estimator.penalty(measure(stage, kind), (double) stage.getOrDefault(penalty));
      }
    }
    return estimator;
  }

  private static Measure measure(SmalParams<?> stage, MeasureKind kind) {
    Measure measure =
        switch (kind.argument()) {
          case NONE -> kind.measure();
          case MIX -> kind.measure(stage.getMix());
          case L1_RATIO -> kind.measure(stage.getL1Ratio());
          case GROUPS -> kind.measure(groups(required(stage, stage.groups(), kind)));
          case EDGES -> kind.measure(edges(required(stage, stage.edges(), kind)));
        };
    return stage.isSet(stage.measureWeights())
        ? measure.weighted(stage.getMeasureWeights())
        : measure;
  }

  private static List<int[]> groups(int[] groups) {
    TreeMap<Integer, IntStream.Builder> members = new TreeMap<>();
    for (int j = 0; j < groups.length; j++) {
      members.computeIfAbsent(groups[j], group -> IntStream.builder()).add(j);
    }
    return members.tailMap(0).values().stream().map(group -> group.build().toArray()).toList();
  }

  private static List<int[]> edges(int[] ends) {
    if (ends.length % 2 != 0) {
      throw new IllegalArgumentException(
          "edges must hold pairs of feature indices, but has " + ends.length + " values");
    }
    return IntStream.range(0, ends.length / 2)
        .mapToObj(edge -> Arrays.copyOfRange(ends, 2 * edge, 2 * edge + 2))
        .toList();
  }

  private static int[] required(SmalParams<?> stage, Param<int[]> param, MeasureKind kind) {
    if (!stage.isSet(param)) {
      throw new IllegalArgumentException(
          "the " + kind + " measure needs the param " + param.name());
    }
    return stage.getOrDefault(param);
  }
}
