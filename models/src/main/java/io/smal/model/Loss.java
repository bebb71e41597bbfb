package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.Operator;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a score s costs against a target y. It is a convex function of {@code sign(y) s +
 * offset(y)}: of the residual {@code r = y - s}, or of the margin {@code y s} with y = 1 or -1.
 */
public final class Loss {
  private final String name;
  private final Elementwise function;
  private final DoubleUnaryOperator slope;
  private final OptionalDouble margin;

  private Loss(
      String name, Elementwise function, DoubleUnaryOperator slope, OptionalDouble margin) {
    this.name = name;
    this.function = function;
    this.slope = slope;
    this.margin = margin;
  }

  private static Loss ofResidual(String name, Elementwise function, DoubleUnaryOperator slope) {
    return new Loss(name, function, slope, OptionalDouble.empty());
  }

  /** Returns {@code r^2 / 2}. */
  public static Loss squared() {
    return ofResidual("squared", Elementwise.halfSquare(), r -> r);
  }

  /** Returns {@code |r|}. */
  public static Loss absolute() {
    return ofResidual("absolute", Elementwise.absolute(), Math::signum);
  }

  /** Returns {@code max(tau r, (tau - 1) r)}, which fits the quantile tau. */
  public static Loss quantile(double tau) {
    return ofResidual(
        "quantile:" + Names.of(tau), Elementwise.quantile(tau), r -> r > 0 ? tau : tau - 1);
  }

  /** Returns {@code r^2 / 2} up to {@code |r| = delta}, continued linearly. */
  public static Loss huber(double delta) {
    return ofResidual(
        "huber:" + Names.of(delta),
        Elementwise.huber(delta),
        r -> Math.max(-delta, Math.min(delta, r)));
  }

  /** Returns {@code max(0, 1 - y s)}. */
  public static Loss hinge() {
    return new Loss("hinge", Elementwise.positivePart(), z -> z > 0 ? 1 : 0, OptionalDouble.of(1));
  }

  /** Returns {@code log(1 + exp(-y s))}. */
  public static Loss logistic() {
    return new Loss("logistic", Elementwise.softplus(), Loss::sigmoid, OptionalDouble.of(0));
  }

  /** Returns the loss of a {@link #name()}, such as {@code squared} or {@code huber:2}. */
  public static Loss parse(String name) {
    return switch (Names.stem(name)) {
      case "squared" -> squared();
      case "absolute" -> absolute();
      case "quantile", "quantile:" -> quantile(Names.parameter(name));
      case "huber", "huber:" -> huber(Names.parameter(name));
      case "hinge" -> hinge();
      case "logistic" -> logistic();
      default ->
          throw new IllegalArgumentException(
              "unknown loss '"
                  + name
                  + "'; choose squared, absolute, quantile:T, huber:D, hinge or logistic");
    };
  }

  static double sigmoid(double z) {
    return 1 / (1 + Math.exp(-z));
  }

  /** Returns the name, with its parameter if it has one. */
  public String name() {
    return name;
  }

  /** Returns whether this is a loss of the margin, whose targets must be classes. */
  public boolean needsClasses() {
    return margin.isPresent();
  }

  /**
   * Returns the function that is applied to {@code sign(y) s + offset(y)}.
   *
   * <p>This serves smal's Spark module. It is no part of the API, and may change.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
  public Elementwise elementwise() {
    return function;
  }

  /**
   * Returns the factor of the score, 1 or -1, in the argument of {@link #elementwise()}.
   *
   * <p>This serves smal's Spark module. It is no part of the API, and may change.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
  public double sign(double target) {
    return needsClasses() ? -target : -1;
  }

  /**
   * Returns the constant in the argument of {@link #elementwise()}.
   *
   * <p>This serves smal's Spark module. It is no part of the API, and may change.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
  public double offset(double target) {
    return margin.orElse(target);
  }

  /** Returns the weighted mean loss of the scores that an operator gives. */
  ConvexFunction mean(Operator scores, double[] targets, double[] weights) {
    double total = Require.positive("the sum of the weights", Arrays.stream(weights).sum());
    Operator argument =
        scores
            .withSigns(Arrays.stream(targets).map(this::sign).toArray())
            .plus(Arrays.stream(targets).map(this::offset).toArray());
    return Functions.sum(function, argument, weights).times(1 / total);
  }

  /** Returns the weighted mean loss of scores that are known. */
  double mean(double[] scores, double[] targets, double[] weights) {
    double[] z = new double[scores.length];
    double total = 0;
    for (int i = 0; i < z.length; i++) {
      z[i] = weights[i] > 0 ? sign(targets[i]) * scores[i] + offset(targets[i]) : 0;
      total += weights[i];
    }
    return function.sum(z, weights) / Require.positive("the sum of the weights", total);
  }

  /** Returns a subgradient in the score. */
  double slope(double target, double score) {
    return sign(target) * slope.applyAsDouble(sign(target) * score + offset(target));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Loss that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
