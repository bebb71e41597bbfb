package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Session;
import io.smal.Solution;
import io.smal.data.DataSet;
import io.smal.data.Schema;
import io.smal.internal.model.column.Spreads;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.constraint.Conflict;
import io.smal.internal.model.constraint.Region;
import io.smal.internal.model.constraint.Restriction;
import io.smal.internal.model.loss.Family;
import io.smal.internal.model.loss.Observations;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * All of a linear model's problem but its loss: budgets, penalties, bounds and the sum, and the way
 * back from a solution to coefficients.
 *
 * <p>Variable j is coefficient j over {@code scales()[j]}. The intercept, if any, comes last. With
 * several outputs the coefficients go output by output, and then come the intercepts.
 *
 * <p>This serves smal's Spark module. It is no part of the API, and may change.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
public final class Formulation {
  /** A regularizer, and its function unless that is zero everywhere. */
  private record Part(Regularizer regularizer, Optional<ConvexFunction> function) {}

  /** The names of several outputs, or none for one, and the family that scores them. */
  private record Outputs(List<String> names, Family family) {
    static final Outputs ONE = new Outputs(List.of(), Loss.squared().family());

    int count() {
      return Math.max(1, names.size());
    }

    int distinct() {
      return family.distinctOutputs(count());
    }
  }

  private final Options options;
  private final Outputs outputs;
  private final Schema schema;
  private final Region region;
  private final List<Part> parts;

  private Formulation(
      Options options, Outputs outputs, Schema schema, Region region, List<Part> parts) {
    this.outputs = outputs;
    this.options = options;
    this.schema = schema;
    this.region = region;
    this.parts = parts;
  }

  /** Serves an estimator whose scores have no offsets. */
  static Formulation of(Options options, DataSet data) {
    Require.plain(data);
    return of(options, data.schema(), () -> Spreads.of(data));
  }

  static Formulation of(
      Options options, Observations rows, Family family, Optional<Session> session) {
    DataSet data = rows.data();
    Schema schema = data.schema();
    boolean unnamed = data.hasOffsets() && schema.offset().isEmpty();
    return of(
        options,
        new Outputs(rows.outputs(), family),
        unnamed ? schema.withOffset("offset") : schema,
        () -> Spreads.of(data, session));
  }

  static Formulation of(Options options, Schema schema, Supplier<double[]> spreads) {
    return of(options, Outputs.ONE, schema, spreads);
  }

  private static Formulation of(
      Options options, Outputs outputs, Schema schema, Supplier<double[]> spreads) {
    double[] scales =
        options.standardize
            ? Arrays.stream(spreads.get()).map(s -> 1 / Require.positive("a spread", s)).toArray()
            : Vectors.filled(schema.width(), 1);
    Require.count(scales.length, "spreads", schema.width(), "features");
    Formulation formulation =
        new Formulation(
            options,
            outputs,
            schema,
            new Region(options.limits(), schema, scales, outputs.count()),
            List.of());
    for (Regularizer regularizer : options.regularizers) {
      formulation = formulation.plus(regularizer);
    }
    return formulation;
  }

  /**
   * Returns what standardising divides a column by: its standard deviation, or for a constant
   * column its size, or 1 for a column of zeros.
   *
   * @param variance the weighted mean of the squared distances from the mean
   */
  public static double spread(double mean, double variance) {
    return Spreads.of(mean, variance);
  }

  /** Returns this formulation with one more budget or penalty, at the end. */
  Formulation plus(Regularizer added) {
    List<Part> all = new ArrayList<>(parts);
    all.add(new Part(added, added.measure().nonzeroFunction(schema, outputs.count())));
    return new Formulation(options, outputs, schema, region, all);
  }

  /** Changes the last settings. The functions stay, so that a session prepares them only once. */
  Formulation at(double... settings) {
    Formulation changed = this;
    for (int k = 0; k < settings.length; k++) {
      int index = parts.size() - settings.length + k;
      changed = changed.replace(index, parts.get(index).regularizer.at(settings[k]));
    }
    return changed;
  }

  /** Changes the role and the setting of the last measure, whose function stays. */
  Formulation at(Role role, double setting) {
    int last = parts.size() - 1;
    return replace(last, new Regularizer(parts.get(last).regularizer.measure(), role, setting));
  }

  private Formulation replace(int index, Regularizer regularizer) {
    List<Part> all = new ArrayList<>(parts);
    all.set(index, new Part(regularizer, parts.get(index).function));
    return new Formulation(options, outputs, schema, region, all);
  }

  /** Returns the function of the last measure, unless it is zero everywhere. */
  Optional<ConvexFunction> lastFunction() {
    return parts.get(parts.size() - 1).function;
  }

  /** Returns the factor by which the loss must multiply each column. */
  public double[] scales() {
    return region.scales();
  }

  /** Returns whether there is a variable for the intercept. */
  public boolean hasIntercept() {
    return options.intercept;
  }

  private int coefficients() {
    return outputs.count() * schema.width();
  }

  private int intercepts() {
    return options.intercept ? outputs.distinct() : 0;
  }

  /** Returns the variables with the given intercepts, one for each output, and no coefficient. */
  double[] point(double[] intercepts) {
    double[] point = new double[coefficients() + intercepts()];
    System.arraycopy(intercepts, 0, point, coefficients(), intercepts());
    return point;
  }

  /** Returns one output's scores of rows as a map of the variables. The rows are not copied. */
  Operator scores(Matrix features) {
    Operator scores = Operator.of(features).scaleColumns(region.scales());
    return options.intercept ? scores.withIntercept() : scores;
  }

  /** Returns the problem of minimising a loss of the variables, plus the penalties. */
  public Problem problem(ConvexFunction loss) {
    ConvexFunction objective = loss;
    for (Part part : parts(Role.PENALTY)) {
      objective = objective.plus(part.function.orElseThrow().times(part.regularizer.setting()));
    }
    return withoutPenalties(objective);
  }

  /** Returns the problem of minimising just this objective under the same constraints. */
  Problem withoutPenalties(ConvexFunction objective) {
    return region.confine(Restriction.impose(budgets(), Problem.minimize(objective)));
  }

  private List<Restriction> budgets() {
    List<Restriction> budgets = new ArrayList<>();
    for (Part part : parts(Role.BUDGET)) {
      Regularizer budget = part.regularizer;
      budgets.add(
          Restriction.of(
              budget.measure().name(), part.function.orElseThrow().atMost(budget.setting())));
    }
    return budgets;
  }

  /** Returns constraints that cannot all be met, out of an estimator's own and those here. */
  List<String> conflict(List<Restriction> own) {
    List<Restriction> all = new ArrayList<>(own);
    all.addAll(budgets());
    all.addAll(region.restrictions());
    return Conflict.among(all, options.solver);
  }

  boolean hasLinearConstraints() {
    return !options.constraints.isEmpty();
  }

  private List<Part> parts(Role role) {
    return parts.stream()
        .filter(part -> part.regularizer.role() == role && part.function.isPresent())
        .toList();
  }

  /** Returns whether coefficients of zero meet every constraint. */
  boolean admitsZero() {
    return region.holdsZero();
  }

  /** Returns the number of coefficients that have neither bound. */
  long unboundedCoefficients() {
    return region.unbounded();
  }

  /** Returns the coefficients of a solution in the units of the data, with its summary. */
  public LinearModel model(Solution solution) {
    double[] point = solution.point();
    double[] intercepts = new double[outputs.count()];
    System.arraycopy(point, coefficients(), intercepts, 0, intercepts());
    return LinearModel.ofAll(
            schema, outputs.names, region.coefficients(point), outputs.family.reported(intercepts))
        .withSummary(summary(solution, point));
  }

  private Summary summary(Solution solution, double[] point) {
    Map<String, Double> multipliers = region.multipliers(solution);
    // Near an optimum the objective is quadratic, so a point is only as exact as the gap's root.
    double nearly = 1 - Math.sqrt(options.solver.tolerance());
    List<MeasureValue> measures = new ArrayList<>();
    for (Part part : parts) {
      String name = part.regularizer.measure().name();
      Role role = part.regularizer.role();
      double setting = part.regularizer.setting();
      double value = part.function.map(function -> function.value(point)).orElse(0.0);
      double multiplier =
          role == Role.PENALTY ? setting : multipliers.computeIfAbsent(name, unused -> 0.0);
      boolean binds = role == Role.BUDGET && multiplier > 0 && value >= nearly * setting;
      measures.add(new MeasureValue(name, role, setting, value, multiplier, binds));
    }
    return Summary.of(
        solution,
        multipliers,
        measures,
        Diagnosis.ofColumns(solution, schema.featureNames(), outputs.distinct()));
  }
}
