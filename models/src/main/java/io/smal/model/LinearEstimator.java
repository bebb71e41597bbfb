package io.smal.model;

import io.smal.Solver;
import io.smal.data.Schema;
import io.smal.internal.model.common.Require;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The options of every estimator of a score {@code x . beta + intercept}. Each method returns a
 * changed copy. The intercept is never constrained or penalised.
 *
 * @param <T> the estimator's own type
 */
public abstract sealed class LinearEstimator<T extends LinearEstimator<T>>
    permits Regression, NeymanPearson, CvarPortfolio {
  final Options options;

  LinearEstimator(Options options) {
    this.options = options;
  }

  abstract T with(Options changed);

  /** Keeps a measure of the coefficients at or below a value. */
  public final T budget(Measure measure, double value) {
    return with(options.plus(new Regularizer(measure, Role.BUDGET, value)));
  }

  /** Adds a multiple of a measure of the coefficients to the objective. */
  public final T penalty(Measure measure, double factor) {
    return with(options.plus(new Regularizer(measure, Role.PENALTY, factor)));
  }

  /** Bounds the coefficients below: all by one value, or each by its own. It may be infinite. */
  public final T lower(double... bounds) {
    return with(options.with(changed -> changed.lower = bounds.clone()));
  }

  /** Bounds the coefficients above: all by one value, or each by its own. It may be infinite. */
  public final T upper(double... bounds) {
    return with(options.with(changed -> changed.upper = bounds.clone()));
  }

  /** Bounds the named coefficients below, in place of any bound that they share with the rest. */
  public final T lower(Map<String, Double> byFeature) {
    return with(
        options.with(changed -> changed.namedLower = merged(changed.namedLower, byFeature)));
  }

  /** Bounds the named coefficients above, in place of any bound that they share with the rest. */
  public final T upper(Map<String, Double> byFeature) {
    return with(
        options.with(changed -> changed.namedUpper = merged(changed.namedUpper, byFeature)));
  }

  private static Map<String, Double> merged(
      Map<String, Double> earlier, Map<String, Double> later) {
    Map<String, Double> all = new LinkedHashMap<>(earlier);
    all.putAll(later);
    return all;
  }

  /**
   * Adds linear constraints. The summary has each one's multiplier under its name. If they cannot
   * be met, it names a {@linkplain Summary#conflict() conflict}.
   */
  public final T subjectTo(List<LinearConstraint> constraints) {
    List<LinearConstraint> all =
        Stream.concat(options.constraints.stream(), constraints.stream()).toList();
    return with(options.with(changed -> changed.constraints = all));
  }

  /** Makes the coefficients sum to a value. */
  public final T sum(double value) {
    Require.finite("the sum", value);
    return with(options.with(changed -> changed.sum = OptionalDouble.of(value)));
  }

  /** Fixes the intercept at zero. */
  public final T withoutIntercept() {
    return with(options.with(changed -> changed.intercept = false));
  }

  /**
   * Puts budgets and penalties on each coefficient times its column's standard deviation. Bounds,
   * the sum, linear constraints and the fitted coefficients stay in the units of the data.
   */
  public final T standardize() {
    return with(options.with(changed -> changed.standardize = true));
  }

  /** Chooses the solver, with its tolerance, backend, limits, listeners and cancellation. */
  public final T solver(Solver solver) {
    return with(options.with(changed -> changed.solver = solver));
  }

  /**
   * Returns all of the problem but its loss, for data that is no {@link io.smal.data.DataSet}.
   *
   * <p>This serves smal's Spark module. It is no part of the API, and may change.
   *
   * @param spreads gives each column's positive {@link Formulation#spread}; asked only when
   *     standardising
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
  public final Formulation formulate(Schema schema, Supplier<double[]> spreads) {
    return Formulation.of(options, schema, spreads);
  }
}
