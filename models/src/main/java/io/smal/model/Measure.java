package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.data.Schema;
import io.smal.internal.model.common.Columns;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A size of the coefficients, for a budget or a penalty. It never reads the intercept.
 *
 * <p>Each coefficient has a weight, at first 1, and 0 exempts it. A norm reads the coefficients
 * times their weights, ridge weighs their squares, and a difference takes the smallest weight among
 * its coefficients. So doubling all weights doubles any measure.
 *
 * <p>With several classes or targets a measure is summed over them, unless it is {@link #joint()}.
 */
public final class Measure {
  /** Builds the function from the weights, or nothing if they leave it nothing to read. */
  private interface Form {
    /** The weights are those of all the outputs' coefficients, of which each output has so many. */
    Optional<ConvexFunction> of(double[] weights, int width);

    /** Returns the slope at zero along a coefficient of weight 1, which sets a range's start. */
    default double slope() {
      return 1;
    }
  }

  /** A form, with the norm of which it is half the square, and its joint form, if it has them. */
  private record Forms(Form own, @Nullable Form root, @Nullable Form joint) {}

  /** {@code slope lasso + (1 - slope) ridge}. */
  private record LassoAndRidge(Form lasso, double slope) implements Form {
    @Override
    public Optional<ConvexFunction> of(double[] weights, int width) {
      Optional<ConvexFunction> squares = ridge().forms.own.of(weights, width);
      return lasso
          .of(weights, width)
          .map(sizes -> sizes.times(slope).plus(squares.orElseThrow().times(1 - slope)));
    }
  }

  private final String name;
  private final Forms forms;
  private final boolean joint;
  private final Function<Schema, double[]> weights;

  private Measure(String name, Forms forms, boolean joint, Function<Schema, double[]> weights) {
    this.name = name;
    this.forms = forms;
    this.joint = joint;
    this.weights = weights;
  }

  private Measure(String name, Form form) {
    this(name, new Forms(form, null, null));
  }

  private Measure(String name, Forms forms) {
    this(name, forms, false, Measure::ones);
  }

  /** Returns the sum of the absolute values, which makes coefficients zero. */
  public static Measure l1() {
    return new Measure(
        "l1",
        new Forms(
            (weights, width) -> norm(Functions.l1(), weights),
            null,
            (weights, width) ->
                jointNorms(
                    IntStream.range(0, width).mapToObj(j -> new int[] {j}).toList(),
                    weights,
                    width)));
  }

  /** Returns the Euclidean norm. */
  public static Measure l2() {
    return new Measure("l2", summed(Functions.l2()));
  }

  /** Returns the largest absolute value. */
  public static Measure linf() {
    return new Measure("linf", summed(Functions.linf()));
  }

  /** Returns half the sum of the squares. */
  public static Measure ridge() {
    return new Measure(
        "ridge",
        new Forms(
            (weights, width) -> norm(Functions.halfSquaredNorm(), squareRoots(weights)),
            (weights, width) -> norm(Functions.l2(), squareRoots(weights)),
            null));
  }

  /**
   * Returns {@code l1Ratio l1 + (1 - l1Ratio) ridge}, the elastic net of glmnet and scikit-learn.
   * The ratio is glmnet's alpha: 1 is the lasso, and 0 is ridge.
   */
  public static Measure glmnet(double l1Ratio) {
    Require.value(0 <= l1Ratio && l1Ratio <= 1, "the l1 ratio", "between 0 and 1", l1Ratio);
    if (l1Ratio == 0 || l1Ratio == 1) {
      return (l1Ratio == 0 ? ridge() : l1()).named("glmnet");
    }
    Forms lasso = l1().forms;
    return new Measure(
        "glmnet",
        new Forms(
            new LassoAndRidge(lasso.own, l1Ratio),
            null,
            new LassoAndRidge(Objects.requireNonNull(lasso.joint), l1Ratio)));
  }

  /**
   * Returns {@code (1 - mix) l1 + mix l2}, whose l2 is not squared. A mix of 0 is the lasso, so it
   * is nearly the reverse of {@link #glmnet}'s ratio.
   */
  public static Measure elasticNet(double mix) {
    Require.value(0 <= mix && mix <= 1, "the mix", "between 0 and 1", mix);
    ConvexFunction blend = Functions.l1().times(1 - mix).plus(Functions.l2().times(mix));
    return new Measure("elastic-net", summed(blend));
  }

  /** Returns the l1 norm of the differences of neighbours, which makes runs of them equal. */
  public static Measure totalVariation() {
    return new Measure(
        "tv",
        (weights, width) ->
            differences(Operator.differences(weights.length), least(weights, width, 2)));
  }

  /** Returns the l1 norm of the second differences, which makes runs of coefficients straight. */
  public static Measure trend() {
    return new Measure(
        "trend",
        (weights, width) ->
            differences(Operator.secondDifferences(weights.length), least(weights, width, 3)));
  }

  /**
   * Returns the sum of the groups' Euclidean norms, which makes whole groups zero.
   *
   * @param groups the columns of each group, from 0. They may overlap; a column in none is exempt.
   */
  public static Measure group(Collection<int[]> groups) {
    List<int[]> copies = groups.stream().map(int[]::clone).toList();
    return new Measure(
        "group",
        new Forms(
            (weights, width) -> groupNorms(ofEachOutput(copies, weights, width), weights),
            null,
            (weights, width) -> jointNorms(copies, weights, width)));
  }

  /**
   * Returns the sum over a graph's edges of the absolute difference between their ends.
   *
   * @param edges each a pair of columns, from 0
   */
  public static Measure graphTotalVariation(List<int[]> edges) {
    edges.forEach(edge -> Require.count(edge.length, "columns", 2, "ends of an edge"));
    List<int[]> copies = edges.stream().map(int[]::clone).toList();
    return new Measure(
        "graph-tv",
        (weights, width) -> {
          // The operator of one output refuses an edge that leaves its columns.
          Operator.edgeDifferences(width, column(copies, 0), column(copies, 1));
          List<int[]> all = ofEachOutput(copies, weights, width);
          int[] starts = column(all, 0);
          int[] ends = column(all, 1);
          Operator rows = Operator.edgeDifferences(weights.length, starts, ends);
          double[] least = new double[starts.length];
          Arrays.setAll(least, i -> Math.min(weights[starts[i]], weights[ends[i]]));
          return differences(rows, least);
        });
  }

  private static Optional<ConvexFunction> norm(ConvexFunction norm, double[] weights) {
    int[] read = IntStream.range(0, weights.length).filter(j -> weights[j] > 0).toArray();
    return read.length == 0 ? Optional.empty() : Optional.of(norm.of(select(read, weights)));
  }

  private static int[] column(List<int[]> edges, int end) {
    return edges.stream().mapToInt(edge -> edge[end]).toArray();
  }

  /** Returns the form that takes a norm of each output's coefficients. */
  private static Form summed(ConvexFunction norm) {
    return (weights, width) -> {
      int[] read = Vectors.where(width, j -> weights[j] > 0);
      return ofEachOutput(read.length == 0 ? List.of() : List.of(read), weights, width).stream()
          .map(columns -> norm.of(select(columns, weights)))
          .reduce(ConvexFunction::plus);
    };
  }

  /** Returns sets of columns as sets of each output's coefficients. */
  private static List<int[]> ofEachOutput(List<int[]> sets, double[] weights, int width) {
    sets.forEach(
        set -> Arrays.stream(set).forEach(j -> Require.index("a group's column", j, width)));
    return IntStream.range(0, weights.length / width)
        .boxed()
        .flatMap(
            k -> sets.stream().map(set -> Arrays.stream(set).map(j -> k * width + j).toArray()))
        .toList();
  }

  /** Takes each group's norm across all the outputs. */
  private static Optional<ConvexFunction> jointNorms(
      List<int[]> groups, double[] weights, int width) {
    int outputs = weights.length / width;
    List<int[]> across = new ArrayList<>();
    for (int[] group : groups) {
      int[] members = new int[group.length * outputs];
      for (int m = 0; m < members.length; m++) {
        Require.index("a group's column", group[m / outputs], width);
        members[m] = m % outputs * width + group[m / outputs];
      }
      across.add(members);
    }
    return groupNorms(across, weights);
  }

  private static Optional<ConvexFunction> groupNorms(List<int[]> groups, double[] weights) {
    List<int[]> read =
        groups.stream()
            .map(group -> Arrays.stream(group).distinct().filter(j -> weights[j] > 0).toArray())
            .filter(group -> group.length > 0)
            .toList();
    int[] sizes = read.stream().mapToInt(group -> group.length).toArray();
    int[] members = read.stream().flatMapToInt(Arrays::stream).toArray();
    return read.isEmpty()
        ? Optional.empty()
        : Optional.of(Functions.groupNorms(sizes).of(select(members, weights)));
  }

  private static Operator select(int[] columns, double[] weights) {
    return Operator.selection(weights.length, columns).scaleColumns(weights);
  }

  private static Optional<ConvexFunction> differences(Operator rows, double[] rowWeights) {
    return Arrays.stream(rowWeights).anyMatch(weight -> weight > 0)
        ? Optional.of(Functions.sum(Elementwise.absolute(), rows, rowWeights))
        : Optional.empty();
  }

  /** Returns the smallest weight in each window of neighbours, or zero if it spans two outputs. */
  private static double[] least(double[] weights, int width, int window) {
    double[] least = Arrays.copyOf(weights, Math.max(0, weights.length - window + 1));
    for (int shift = 1; shift < window; shift++) {
      for (int j = 0; j < least.length; j++) {
        least[j] = j % width + shift < width ? Math.min(least[j], weights[j + shift]) : 0;
      }
    }
    return least;
  }

  private static double[] squareRoots(double[] weights) {
    return Arrays.stream(weights).map(Math::sqrt).toArray();
  }

  private static double[] ones(Schema schema) {
    return Vectors.filled(schema.width(), 1);
  }

  /** Returns this measure with a new weight for every coefficient, in column order. */
  public Measure weighted(double... weights) {
    double[] copy = weights.clone();
    String what = "a weight in " + name;
    Arrays.stream(copy).forEach(weight -> Require.nonnegative(what, weight));
    return new Measure(
        name,
        forms,
        joint,
        schema -> {
          Require.count(copy.length, "weights in " + name, schema.width(), "features");
          return copy.clone();
        });
  }

  /** Returns this measure with new weights for the named features. */
  public Measure weighted(Map<String, Double> byFeature) {
    Map<String, Double> copy = new LinkedHashMap<>(byFeature);
    copy.forEach(
        (feature, weight) -> Require.nonnegative("the weight of '" + feature + "'", weight));
    return new Measure(
        name,
        forms,
        joint,
        schema -> {
          double[] all = weights.apply(schema);
          copy.forEach((feature, weight) -> all[Columns.of(schema, feature)] = weight);
          return all;
        });
  }

  /** Returns this measure without the named features. */
  public Measure exempting(String... features) {
    Map<String, Double> zeros = new LinkedHashMap<>();
    Arrays.stream(features).forEach(feature -> zeros.put(feature, 0.0));
    return weighted(zeros);
  }

  /** Returns this measure under another name, so that one model can have two of a kind. */
  public Measure named(String name) {
    return new Measure(name, forms, joint, weights);
  }

  /**
   * Returns this measure with the l2 norm taken across the classes or targets, so that a feature or
   * a group is in or out for all of them.
   *
   * @throws IllegalArgumentException unless it {@link #canBeJoint()}
   */
  public Measure joint() {
    Require.that(canBeJoint(), "the measure " + name + " has no l1 or group norm to take jointly");
    return new Measure(name, forms, true, weights);
  }

  /** Returns whether this is l1, group, or glmnet with some l1. */
  public boolean canBeJoint() {
    return forms.joint != null;
  }

  boolean isJoint() {
    return joint;
  }

  /** Returns the name under which a fit reports this measure and its multiplier. */
  public String name() {
    return name;
  }

  /** Returns the measure as a function of the first variables, one for each feature. */
  public ConvexFunction function(Schema schema) {
    return nonzeroFunction(schema, 1).orElseGet(Functions::zero);
  }

  /** Returns the function, unless it is zero everywhere. */
  Optional<ConvexFunction> nonzeroFunction(Schema schema, int outputs) {
    Form form = joint && outputs > 1 ? Objects.requireNonNull(forms.joint) : forms.own;
    return form.of(Vectors.repeat(weights(schema), outputs), schema.width());
  }

  double[] weights(Schema schema) {
    return weights.apply(schema);
  }

  double slopeAtZero() {
    return forms.own.slope();
  }

  /** Returns the norm of which this measure is half the square, if there is one. */
  Optional<Measure> root() {
    return Optional.ofNullable(forms.root)
        .map(norm -> new Measure(name, new Forms(norm, null, null), false, weights));
  }

  @Override
  public String toString() {
    return name;
  }
}
