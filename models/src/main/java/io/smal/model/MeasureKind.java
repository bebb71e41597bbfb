package io.smal.model;

import io.smal.internal.model.common.Require;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Every measure that can be asked for by name, and what it is made from.
 *
 * <p>This serves smal's command line, Spark module and Python package, which have no list of their
 * own. It is no part of the API, and may change.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
public final class MeasureKind {
  /**
   * What a measure is made from. Each front end has one option for each.
   *
   * @hidden
   */
  public enum Argument {
    NONE,
    MIX,
    L1_RATIO,
    GROUPS,
    EDGES
  }

  private static final List<MeasureKind> ALL =
      List.of(
          plain("l1", Measure::l1),
          plain("l2", Measure::l2),
          plain("linf", Measure::linf),
          plain("ridge", Measure::ridge),
          ofNumber("elastic-net", Argument.MIX, Measure::elasticNet),
          ofNumber("glmnet", Argument.L1_RATIO, Measure::glmnet),
          plain("tv", Measure::totalVariation),
          plain("trend", Measure::trend),
          ofColumns("group", Argument.GROUPS, Measure::group),
          ofColumns("graph-tv", Argument.EDGES, Measure::graphTotalVariation));

  private interface Factory {
    Measure of(double number, List<int[]> columns);
  }

  private final String name;
  private final Argument argument;
  private final Factory factory;

  private MeasureKind(String name, Argument argument, Factory factory) {
    this.name = name;
    this.argument = argument;
    this.factory = factory;
  }

  private static MeasureKind plain(String name, Supplier<Measure> factory) {
    return new MeasureKind(name, Argument.NONE, (number, columns) -> factory.get());
  }

  private static MeasureKind ofNumber(
      String name, Argument argument, DoubleFunction<Measure> factory) {
    return new MeasureKind(name, argument, (number, columns) -> factory.apply(number));
  }

  private static MeasureKind ofColumns(
      String name, Argument argument, Function<List<int[]>, Measure> factory) {
    return new MeasureKind(name, argument, (number, columns) -> factory.apply(columns));
  }

  /** Returns every kind, in the order in which help lists them. */
  public static List<MeasureKind> all() {
    return ALL;
  }

  /** Returns their names. */
  public static List<String> names() {
    return ALL.stream().map(MeasureKind::name).toList();
  }

  /** Returns the kind of a name, or refuses it with a list of the names. */
  public static MeasureKind named(String name) {
    int index = names().indexOf(name);
    Require.that(
        index >= 0, "unknown measure '" + name + "'; choose from " + String.join(", ", names()));
    return ALL.get(index);
  }

  /** Returns the name, which is that of its measures. */
  public String name() {
    return name;
  }

  /** Returns what it is made from, and so which method makes it. */
  public Argument argument() {
    return argument;
  }

  /** Returns the measure of a kind that has no argument. */
  public Measure measure() {
    return factory.of(Double.NaN, List.of());
  }

  /** Returns the measure of a mix or of an l1 ratio. */
  public Measure measure(double number) {
    return factory.of(number, List.of());
  }

  /** Returns the measure of groups or of edges, each given by its columns. */
  public Measure measure(List<int[]> columns) {
    return factory.of(Double.NaN, columns);
  }

  @Override
  public String toString() {
    return name;
  }
}
