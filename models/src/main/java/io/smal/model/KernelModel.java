package io.smal.model;

import io.smal.data.DataSet;
import io.smal.data.Schema;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.kernel.KernelFunction;
import io.smal.internal.model.kernel.KernelScores;
import io.smal.matrix.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A classifier with the score {@code sum_i a_i sum_m theta_m K_m(x_i, x) + intercept}, over its
 * support vectors i.
 */
public final class KernelModel implements Model {
  /**
   * The sum over kernels and support vectors.
   *
   * @param kernels the kernels
   * @param theta their weights
   * @param vectors the support vectors
   */
  public record Expansion(List<Kernel> kernels, List<Double> theta, SupportVectors vectors) {
    /** Copies the lists, and checks that they fit together. */
    public Expansion {
      kernels = List.copyOf(kernels);
      theta = List.copyOf(theta);
      Require.atLeast("the number of kernels", 1, kernels.size());
      Require.count(theta.size(), "weights", kernels.size(), "kernels");
      theta.forEach(weight -> Require.nonnegative("a kernel's weight", weight));
    }
  }

  /** How a fit ended, and the scores of its rows, with the intercept. */
  record Fit(Summary summary, DataSet data, double[] scores) {}

  private final Schema schema;
  private final Expansion expansion;
  private final Optional<Standardization> standardization;
  private final double intercept;
  private final Classes classes;
  private final Optional<Fit> fit;

  KernelModel(
      Schema schema,
      Expansion expansion,
      Optional<Standardization> standardization,
      double intercept,
      Classes classes,
      Optional<Fit> fit) {
    this.schema = schema;
    this.expansion = expansion;
    this.standardization = standardization;
    this.intercept = Require.finite("the intercept", intercept);
    this.classes = classes;
    this.fit = fit;
  }

  /** Returns the model with the given parts. */
  public static KernelModel of(
      Schema schema, Expansion expansion, double intercept, Classes classes) {
    Require.count(expansion.vectors.features().columns(), "columns", schema.width(), "features");
    // This refuses a column that the schema lacks.
    expansion.kernels.forEach(kernel -> kernel.function().features(schema));
    return new KernelModel(
        schema, expansion, Optional.empty(), intercept, classes, Optional.empty());
  }

  /** Returns this model with kernels that read standardised features, and with no summary. */
  public KernelModel withStandardization(Standardization given) {
    Require.count(given.centres().length, "centres", schema.width(), "features");
    return new KernelModel(
        schema, expansion, Optional.of(given), intercept, classes, Optional.empty());
  }

  /** Returns what is done to new rows and to the support vectors before a kernel reads them. */
  public Optional<Standardization> standardization() {
    return standardization;
  }

  /** Returns the kernels, their weights and the support vectors. */
  public Expansion expansion() {
    return expansion;
  }

  /** Returns the weight of each kernel, in the order given. */
  public double[] theta() {
    return expansion.theta.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Returns the intercept. */
  public double intercept() {
    return intercept;
  }

  /**
   * Returns the predictions for the training rows, if this model comes from a fit. They are those
   * of {@link #predict} to within rounding, and need no kernel values.
   */
  public Optional<Predictions> fitted() {
    return fit.map(known -> new Predictions(this, known.data, known.scores.clone()));
  }

  @Override
  public Predictions predict(DataSet data) {
    return predict(data, new Matrix[0]);
  }

  /**
   * As {@link #predict(DataSet)}, for a model with precomputed kernels.
   *
   * @param precomputed for each such kernel in order, its values with a row for each row of the
   *     data and a column for each training row
   */
  public Predictions predict(DataSet data, Matrix... precomputed) {
    SupportVectors vectors = expansion.vectors;
    KernelScores sum =
        new KernelScores(
            schema,
            Kernel.functions(expansion.kernels),
            theta(),
            standardization.map(Standardization::scaling),
            vectors.features(),
            vectors.coefficients());
    KernelFunction.checkGiven(sum.kernels(), precomputed, data.rows(), vectors.trainingRows());
    return new Predictions(this, data, sum.of(data, intercept, precomputed, vectors.rows()));
  }

  @Override
  public int[] featuresInUse() {
    double[] weights = theta();
    return IntStream.range(0, weights.length)
        .filter(m -> weights[m] != 0)
        .flatMap(m -> IntStream.of(expansion().kernels().get(m).function().features(schema())))
        .sorted()
        .distinct()
        .toArray();
  }

  @Override
  public Schema schema() {
    return schema;
  }

  @Override
  public Optional<Loss> loss() {
    return Optional.of(Loss.hinge());
  }

  @Override
  public Optional<Classes> classes() {
    return Optional.of(classes);
  }

  @Override
  public boolean hasSummary() {
    return fit.isPresent();
  }

  @Override
  public Summary summary() {
    return fit.map(Fit::summary)
        .orElseThrow(() -> new IllegalStateException("this model has no summary"));
  }

  @Override
  public String toString() {
    return "KernelModel["
        + expansion.kernels
        + ", "
        + expansion.vectors.size()
        + " support vectors]";
  }
}
