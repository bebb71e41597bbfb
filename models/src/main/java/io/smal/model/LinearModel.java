package io.smal.model;

import io.smal.Session;
import io.smal.data.DataSet;
import io.smal.data.Schema;
import io.smal.internal.model.common.Columns;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.constraint.Restriction;
import io.smal.internal.model.validation.BlockScores;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The score {@code x . beta + intercept}. Only the nonzero coefficients are stored.
 *
 * <p>A model of several classes or targets has a score for each of its {@link #outputs()}. Its
 * coefficients and intercepts are those of each {@link #output(int)}, and asking the whole model
 * for one throws an {@link IllegalStateException}.
 */
public final class LinearModel implements Model {
  private final Schema schema;
  private final int[] support;
  private final double[] values;
  private final double intercept;

  /**
   * The score of each of several outputs. Then the support is that of them all, and has no values.
   */
  private final Map<String, LinearModel> outputs;

  private final Optional<Loss> loss;
  private final Optional<Classes> classes;
  private final Optional<Summary> summary;

  private LinearModel(Schema schema, int[] support, double[] values, double intercept) {
    this(schema, support, values, intercept, Map.of());
  }

  private LinearModel(
      Schema schema,
      int[] support,
      double[] values,
      double intercept,
      Map<String, LinearModel> outputs) {
    this.outputs = outputs;
    this.schema = schema;
    this.support = support;
    this.values = values;
    this.intercept = Require.finite("the intercept", intercept);
    this.loss = Optional.empty();
    this.classes = Optional.empty();
    this.summary = Optional.empty();
  }

  private LinearModel(
      LinearModel scores,
      Optional<Loss> loss,
      Optional<Classes> classes,
      Optional<Summary> summary) {
    this.schema = scores.schema;
    this.support = scores.support;
    this.values = scores.values;
    this.intercept = scores.intercept;
    this.outputs = scores.outputs;
    this.loss = loss;
    this.classes = classes;
    this.summary = summary;
  }

  /** Returns the model with a coefficient for each of the named features. */
  public static LinearModel of(List<String> features, double[] coefficients, double intercept) {
    return of(Schema.named(features), coefficients, intercept);
  }

  /** Returns the model with a coefficient for each feature of a schema. */
  public static LinearModel of(Schema schema, double[] coefficients, double intercept) {
    Require.count(coefficients.length, "coefficients", schema.width(), "features");
    int[] support = Vectors.support(coefficients);
    double[] values = Vectors.pick(coefficients, support);
    Arrays.stream(values).forEach(value -> Require.finite("a coefficient", value));
    return new LinearModel(schema, support, values, intercept);
  }

  /** Returns the model with the named coefficients, and zero for the schema's other features. */
  public static LinearModel of(Schema schema, Map<String, Double> coefficients, double intercept) {
    SortedMap<Integer, Double> sorted = new TreeMap<>();
    coefficients.forEach(
        (name, value) ->
            sorted.put(Columns.of(schema, name), Require.finite("a coefficient", value)));
    sorted.values().removeIf(value -> value == 0);
    return new LinearModel(
        schema,
        sorted.keySet().stream().mapToInt(Integer::intValue).toArray(),
        sorted.values().stream().mapToDouble(Double::doubleValue).toArray(),
        intercept);
  }

  /** Returns the model of several outputs, given the name and the score of each. */
  public static LinearModel ofOutputs(List<String> names, List<LinearModel> scores) {
    Require.atLeast("the number of outputs", 2, names.size());
    Require.count(scores.size(), "models", names.size(), "outputs");
    Schema schema = scores.get(0).schema;
    Map<String, LinearModel> outputs = new LinkedHashMap<>();
    BitSet used = new BitSet();
    for (int k = 0; k < names.size(); k++) {
      LinearModel score = scores.get(k).single();
      Require.that(score.schema.equals(schema), "the outputs must have the same features");
      Require.that(
          outputs.put(
                  names.get(k),
                  new LinearModel(schema, score.support, score.values, score.intercept))
              == null,
          "two outputs are named '" + names.get(k) + "'");
      Arrays.stream(score.support).forEach(used::set);
    }
    return new LinearModel(schema, used.stream().toArray(), new double[0], 0, outputs);
  }

  /** Takes the coefficients output by output, and no names if there is one. */
  static LinearModel ofAll(
      Schema schema, List<String> names, double[] coefficients, double[] intercepts) {
    if (names.isEmpty()) {
      return of(schema, coefficients, intercepts[0]);
    }
    int width = schema.width();
    return ofOutputs(
        names,
        IntStream.range(0, names.size())
            .mapToObj(
                k ->
                    of(
                        schema,
                        Arrays.copyOfRange(coefficients, k * width, (k + 1) * width),
                        intercepts[k]))
            .toList());
  }

  /** Returns the model that lies a share of the way to another of the same kind. */
  LinearModel towards(LinearModel other, double share) {
    List<LinearModel> from = scores();
    List<LinearModel> to = other.scores();
    double[][] coefficients = new double[from.size()][];
    double[] intercepts = new double[from.size()];
    for (int k = 0; k < intercepts.length; k++) {
      double[] mixed = from.get(k).coefficients();
      double[] theirs = to.get(k).coefficients();
      Arrays.setAll(mixed, j -> mixed[j] + share * (theirs[j] - mixed[j]));
      coefficients[k] = mixed;
      intercepts[k] = from.get(k).intercept + share * (to.get(k).intercept - from.get(k).intercept);
    }
    return new LinearModel(
        ofAll(schema, outputs(), Vectors.joined(coefficients), intercepts),
        loss,
        classes,
        Optional.empty());
  }

  /** Returns this model as fitted with a loss. A logistic classifier gives probabilities. */
  public LinearModel withLoss(Loss loss) {
    Require.that(
        outputs.isEmpty() ? !loss.scoresEachClass() : loss.hasIntercept() && !loss.needsClasses(),
        "the "
            + loss
            + " loss needs "
            + (outputs.isEmpty() ? "an output for each class" : "a single output"));
    return new LinearModel(this, Optional.of(loss), classes, summary);
  }

  /** Returns this model as a classifier. */
  public LinearModel withClasses(Classes classes) {
    Require.that(outputs.isEmpty(), "a classifier of two classes has a single output");
    return new LinearModel(this, loss, Optional.of(classes), summary);
  }

  LinearModel withSummary(Summary summary) {
    return new LinearModel(this, loss, classes, Optional.of(summary));
  }

  /** Returns this model with a note on the likely cause of a stall, or on a conflict. */
  LinearModel diagnosed(DataSet data, Formulation formulation, List<Restriction> own) {
    Summary fit = summary();
    List<Note> notes = Diagnosis.completed(fit.notes(), fit.status(), data);
    return withSummary(
        fit.withNotes(Diagnosis.withConflict(notes, fit.status(), formulation, own)));
  }

  /** Returns this model with all the time since a reading of {@link System#nanoTime()}. */
  LinearModel timedSince(long start) {
    return withSummary(summary().withWork(summary().work().since(start)));
  }

  /**
   * Returns the names of the classes or targets that each have a score, or none for a single score.
   */
  public List<String> outputs() {
    return List.copyOf(outputs.keySet());
  }

  /** Returns the score of one of the {@link #outputs()}, with this model's summary and no loss. */
  public LinearModel output(int index) {
    return output(outputs().get(index));
  }

  /** As {@link #output(int)}, by name. */
  public LinearModel output(String name) {
    LinearModel score = outputs.get(name);
    if (score == null) {
      throw new IllegalArgumentException("the model has no output named '" + name + "'");
    }
    return new LinearModel(score, Optional.empty(), Optional.empty(), summary);
  }

  /** Returns each {@link #output(int)}, or just this model if it has a single score. */
  public List<LinearModel> scores() {
    return outputs.isEmpty() ? List.of(this) : outputs.keySet().stream().map(this::output).toList();
  }

  private LinearModel single() {
    if (!outputs.isEmpty()) {
      throw new IllegalStateException("the model has several outputs; choose one with output()");
    }
    return this;
  }

  /** Returns the intercept. */
  public double intercept() {
    return single().intercept;
  }

  /** Returns all the coefficients in column order, in the units of the data. */
  public double[] coefficients() {
    return single().spread(schema.width(), IntUnaryOperator.identity());
  }

  /** Returns the coefficient of a column, counted from 0. */
  public double coefficient(int column) {
    int found = Arrays.binarySearch(single().support, Objects.checkIndex(column, schema.width()));
    return found < 0 ? 0 : values[found];
  }

  /** Returns the coefficient of a feature. */
  public double coefficient(String feature) {
    return coefficient(Columns.of(schema, feature));
  }

  /** Returns the columns whose coefficients are not zero, for any output, in order. */
  public int[] support() {
    return support.clone();
  }

  @Override
  public int[] featuresInUse() {
    return support();
  }

  /** Returns the coefficients that are not zero by name, in column order. */
  public Map<String, Double> nonzeros() {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int k = 0; k < single().support.length; k++) {
      named.put(schema.featureNames().get(support[k]), values[k]);
    }
    return Collections.unmodifiableMap(named);
  }

  private double[] spread(int width, IntUnaryOperator columns) {
    double[] all = new double[width];
    for (int k = 0; k < support.length; k++) {
      all[columns.applyAsInt(support[k])] = values[k];
    }
    return all;
  }

  @Override
  public Predictions predict(DataSet data) {
    IntUnaryOperator match = Columns.match(schema, data.schema());
    return new Predictions(
        this,
        data,
        scores().stream().map(score -> score.score(data, match)).toArray(double[][]::new));
  }

  /** Returns the predictions of models that were fitted to the columns of these very data. */
  static List<Predictions> predict(List<LinearModel> models, DataSet data, Session session) {
    if (models.size() < 2) {
      return models.stream().map(model -> model.predict(data)).toList();
    }
    List<LinearModel> all = models.stream().flatMap(model -> model.scores().stream()).toList();
    double[][] scores =
        BlockScores.of(
            data.features(),
            all.stream().map(score -> score.support).toArray(int[][]::new),
            all.stream().map(score -> score.values).toArray(double[][]::new),
            session);
    for (int s = 0; s < scores.length; s++) {
      for (int i = 0; i < scores[s].length; i++) {
        scores[s][i] += all.get(s).intercept;
      }
    }
    int outputs = all.size() / models.size();
    return IntStream.range(0, models.size())
        .mapToObj(
            m ->
                new Predictions(
                    models.get(m),
                    data,
                    Arrays.copyOfRange(scores, m * outputs, (m + 1) * outputs)))
        .toList();
  }

  private double[] score(DataSet data, IntUnaryOperator match) {
    Matrix features = data.features();
    double[] scores = new double[data.rows()];
    // Picking out the columns in use pays only if they are few.
    if (features instanceof SparseMatrix || 4L * support.length > data.columns()) {
      double[] coefficients = spread(data.columns(), match);
      Arrays.setAll(scores, i -> features.dotRow(i, coefficients) + intercept);
    } else {
      int[] columns = Arrays.stream(support).map(match).toArray();
      Arrays.setAll(scores, i -> dot(features, i, columns) + intercept);
    }
    return scores;
  }

  private double dot(Matrix features, int row, int[] columns) {
    double sum = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += features.get(row, columns[k]) * values[k];
    }
    return sum;
  }

  @Override
  public Schema schema() {
    return schema;
  }

  @Override
  public Optional<Loss> loss() {
    return loss;
  }

  @Override
  public Optional<Classes> classes() {
    return classes;
  }

  @Override
  public boolean hasSummary() {
    return summary.isPresent();
  }

  @Override
  public Summary summary() {
    return summary.orElseThrow(() -> new IllegalStateException("this model has no summary"));
  }

  @Override
  public String toString() {
    return "LinearModel[" + support.length + " of " + schema.width() + " coefficients nonzero]";
  }
}
