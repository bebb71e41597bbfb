package io.smal.spark;

import io.smal.model.Measure;
import io.smal.model.Regression;
import io.smal.model.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;

/** The measures, each with a param for its budget and one for its penalty, for a grid to vary. */
final class Measures {
  private record Entry(String name, String stem, Function<SmalParams<?>, Measure> measure) {}

  private static final List<Entry> ALL =
      List.of(
          new Entry("l1", "l1", stage -> Measure.l1()),
          new Entry("l2", "l2", stage -> Measure.l2()),
          new Entry("linf", "linf", stage -> Measure.linf()),
          new Entry("ridge", "ridge", stage -> Measure.ridge()),
          new Entry("elastic-net", "elasticNet", stage -> Measure.elasticNet(stage.getMix())),
          new Entry("tv", "tv", stage -> Measure.totalVariation()),
          new Entry("trend", "trend", stage -> Measure.trend()),
          new Entry("group", "group", Measures::group),
          new Entry("graph-tv", "graphTv", Measures::graph));

  private Measures() {}

  static DoubleParam param(SmalParams<?> stage, String name, Role role) {
    for (Entry entry : ALL) {
      if (entry.name.equals(name)) {
        return new DoubleParam(
            stage,
            entry.stem + (role == Role.BUDGET ? "Budget" : "Penalty"),
            "the " + name + " " + role,
            ParamValidators.inRange(0, Double.MAX_VALUE));
      }
    }
    String known = ALL.stream().map(Entry::name).collect(Collectors.joining(", "));
    throw new IllegalArgumentException("unknown measure '" + name + "'; choose from " + known);
  }

  /** Adds these params to those that Spark finds by reflection. */
  static Param<?>[] withParams(SmalParams<?> stage, Param<?>[] declared) {
    List<Param<?>> params = new ArrayList<>(List.of(declared));
    for (Entry entry : ALL) {
      params.add(stage.budget(entry.name));
      params.add(stage.penalty(entry.name));
    }
    params.sort(Comparator.comparing(Param::name));
    return params.toArray(Param<?>[]::new);
  }

  /** Returns the estimator with each budget and penalty that the stage has set. */
  static Regression impose(SmalParams<?> stage, Regression estimator) {
    for (Entry entry : ALL) {
      DoubleParam budget = stage.budget(entry.name);
      DoubleParam penalty = stage.penalty(entry.name);
      if (stage.isSet(budget)) {
        estimator = estimator.budget(measure(stage, entry), (double) stage.getOrDefault(budget));
      }
      if (stage.isSet(penalty)) {
        estimator = estimator.penalty(measure(stage, entry), (double) stage.getOrDefault(penalty));
      }
    }
    return estimator;
  }

  private static Measure measure(SmalParams<?> stage, Entry entry) {
    Measure measure = entry.measure.apply(stage);
    return stage.isSet(stage.measureWeights())
        ? measure.weighted(stage.getMeasureWeights())
        : measure;
  }

  private static Measure group(SmalParams<?> stage) {
    int[] groups = required(stage, stage.groups(), "group");
    TreeMap<Integer, IntStream.Builder> members = new TreeMap<>();
    for (int j = 0; j < groups.length; j++) {
      members.computeIfAbsent(groups[j], group -> IntStream.builder()).add(j);
    }
    return Measure.group(
        members.tailMap(0).values().stream().map(group -> group.build().toArray()).toList());
  }

  private static Measure graph(SmalParams<?> stage) {
    int[] ends = required(stage, stage.edges(), "graph-tv");
    if (ends.length % 2 != 0) {
      throw new IllegalArgumentException(
          "edges must hold pairs of feature indices, but has " + ends.length + " values");
    }
    return Measure.graphTotalVariation(
        IntStream.range(0, ends.length / 2)
            .mapToObj(edge -> Arrays.copyOfRange(ends, 2 * edge, 2 * edge + 2))
            .toList());
  }

  private static int[] required(SmalParams<?> stage, Param<int[]> param, String measure) {
    if (!stage.isSet(param)) {
      throw new IllegalArgumentException(
          "the " + measure + " measure needs the param " + param.name());
    }
    return stage.getOrDefault(param);
  }
}
