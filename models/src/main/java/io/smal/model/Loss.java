package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Elementwise;
import io.smal.Operator;
import io.smal.internal.model.common.Names;
import io.smal.internal.model.loss.CoxFamily;
import io.smal.internal.model.loss.ElementwiseFamily;
import io.smal.internal.model.loss.Family;
import io.smal.internal.model.loss.MultinomialFamily;
import io.smal.internal.model.loss.PoissonFamily;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a row's score s costs against its target y. Most losses are functions of the residual {@code
 * r = y - s}, or of the margin {@code y s} with y = 1 or -1.
 */
public final class Loss {
  /** Each loss by its usage, in which a capital after a colon stands for a number. */
  private static final Map<String, DoubleFunction<Loss>> KNOWN = new LinkedHashMap<>();

  static {
    KNOWN.put("squared", none -> squared());
    KNOWN.put("absolute", none -> absolute());
    KNOWN.put("quantile:T", Loss::quantile);
    KNOWN.put("huber:D", Loss::huber);
    KNOWN.put("hinge", none -> hinge());
    KNOWN.put("logistic", none -> logistic());
    KNOWN.put("poisson", none -> poisson());
    KNOWN.put("multinomial", none -> multinomial());
    KNOWN.put("cox", none -> cox());
    KNOWN.put("cox:efron", none -> coxEfron());
  }

  private final String name;
  private final Family family;

  private Loss(String name, Family family) {
    this.name = name;
    this.family = family;
  }

  private static Loss ofResidual(String name, Elementwise function, DoubleUnaryOperator slope) {
    return new Loss(name, new ElementwiseFamily(function, slope, OptionalDouble.empty(), false));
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
    return new Loss(
        "hinge",
        new ElementwiseFamily(
            Elementwise.positivePart(), z -> z > 0 ? 1 : 0, OptionalDouble.of(1), false));
  }

  /** Returns {@code log(1 + exp(-y s))}. */
  public static Loss logistic() {
    return new Loss(
        "logistic",
        new ElementwiseFamily(Elementwise.softplus(), Loss::sigmoid, OptionalDouble.of(0), true));
  }

  /**
   * Returns {@code exp(s) - y s + y log y - y}, half the deviance of a count y whose mean is {@code
   * exp(s)}.
   */
  public static Loss poisson() {
    return new Loss("poisson", new PoissonFamily());
  }

  /**
   * Returns {@code log(sum_k exp(s_k)) - s_y}. Each class is one of the model's {@linkplain
   * LinearModel#outputs() outputs}.
   */
  public static Loss multinomial() {
    return new Loss("multinomial", new MultinomialFamily());
  }

  /**
   * Returns minus the log of Cox's partial likelihood, with Breslow's rule for ties. The response
   * is the time, and the data say {@linkplain io.smal.data.DataSet#withEvents which are events}.
   * There is no intercept.
   */
  public static Loss cox() {
    return new Loss("cox", new CoxFamily(false));
  }

  /** As {@link #cox()}, with Efron's rule for ties. */
  public static Loss coxEfron() {
    return new Loss("cox:efron", new CoxFamily(true));
  }

  /** Returns the names that {@link #parse} knows. A capital after a colon stands for a number. */
  public static List<String> names() {
    return List.copyOf(KNOWN.keySet());
  }

  /** Returns the loss of a {@link #name()}, such as {@code squared} or {@code huber:2}. */
  public static Loss parse(String name) {
    for (Map.Entry<String, DoubleFunction<Loss>> known : KNOWN.entrySet()) {
      String usage = known.getKey();
      boolean numbered = Character.isUpperCase(usage.charAt(usage.length() - 1));
      if (numbered ? (name + ":").startsWith(Names.stem(usage)) : name.equals(usage)) {
        return known.getValue().apply(numbered ? Names.parameter(name) : 0);
      }
    }
    List<String> names = names();
    throw new IllegalArgumentException(
        ("unknown loss '" + name + "'; choose ")
            + (String.join(", ", names.subList(0, names.size() - 1))
                + " or "
                + names.get(names.size() - 1)));
  }

  static double sigmoid(double z) {
    return 1 / (1 + Math.exp(-z));
  }

  /** Returns the name, with its parameter if it has one. */
  public String name() {
    return name;
  }

  /** Returns whether this loss gives each class of the response a score. */
  public boolean scoresEachClass() {
    return family instanceof MultinomialFamily;
  }

  /** Returns whether an intercept can change this loss. */
  public boolean hasIntercept() {
    return family.hasIntercept();
  }

  /** Returns whether this is a loss of the margin, whose targets must be two classes. */
  public boolean needsClasses() {
    return family instanceof ElementwiseFamily rowwise && rowwise.margin().isPresent();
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
    return rowwise().function();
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
    return rowwise().sign(target);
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
    return rowwise().constant(target);
  }

  Family family() {
    return family;
  }

  /** Returns the family of a loss of the residual or of the margin. */
  ElementwiseFamily rowwise() {
    if (family instanceof ElementwiseFamily rowwise) {
      return rowwise;
    }
    throw new IllegalArgumentException(
        "the " + name + " loss is no function of a residual or of a margin");
  }

  /** Returns the weighted mean of a loss of the residual or of the margin. */
  ConvexFunction mean(Operator scores, double[] targets, double[] weights) {
    return rowwise().mean(scores, targets, weights);
  }

  /** Returns the same of scores that are known. */
  double mean(double[] scores, double[] targets, double[] weights) {
    return rowwise().mean(scores, targets, weights);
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
