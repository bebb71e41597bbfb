package io.smal.model;

import io.smal.data.DataSet;
import io.smal.data.Schema;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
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

  private final Schema schema;
  private final Expansion expansion;
  private final double intercept;
  private final Classes classes;
  private final Optional<Summary> summary;

  KernelModel(
      Schema schema,
      Expansion expansion,
      double intercept,
      Classes classes,
      Optional<Summary> summary) {
    this.schema = schema;
    this.expansion = expansion;
    this.intercept = Require.finite("the intercept", intercept);
    this.classes = classes;
    this.summary = summary;
  }

  /** Returns the model with the given parts. */
  public static KernelModel of(
      Schema schema, Expansion expansion, double intercept, Classes classes) {
    Require.count(expansion.vectors.features().columns(), "columns", schema.width(), "features");
    return new KernelModel(schema, expansion, intercept, classes, Optional.empty());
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
    Kernel.checkGiven(expansion.kernels, precomputed, data.rows(), vectors.trainingRows());
    double[] scores = Vectors.filled(data.rows(), intercept);
    double[] theta = theta();
    int[] given = Vectors.where(theta.length, m -> expansion.kernels.get(m).isPrecomputed());
    for (int k = 0; k < given.length; k++) {
      for (int i = 0; i < scores.length; i++) {
        for (int v = 0; v < vectors.size(); v++) {
          double value = precomputed[k].get(i, vectors.rows()[v]);
          scores[i] += theta[given[k]] * vectors.coefficients()[v] * value;
        }
      }
    }
    if (given.length < theta.length) {
      addComputed(data, theta, scores);
    }
    return new Predictions(this, data, scores);
  }

  private void addComputed(DataSet data, double[] theta, double[] scores) {
    List<Kernel> kernels = expansion.kernels;
    int[] used = Vectors.where(theta.length, m -> theta[m] > 0 && !kernels.get(m).isPrecomputed());
    IntUnaryOperator match = Columns.match(schema, data.schema());
    int[] featureOf = new int[data.columns()];
    Arrays.fill(featureOf, -1);
    IntStream.range(0, schema.width()).forEach(j -> featureOf[match.applyAsInt(j)] = j);
    double[] coefficients = expansion.vectors.coefficients();
    Similarity similarity = new Similarity(expansion.vectors.features());
    for (int i = 0; i < scores.length; i++) {
      similarity.load(data.features(), i, column -> featureOf[column]);
      for (int v = 0; v < coefficients.length; v++) {
        similarity.compare(v);
        for (int m : used) {
          scores[i] += theta[m] * coefficients[v] * similarity.under(kernels.get(m));
        }
      }
    }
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
    return summary.isPresent();
  }

  @Override
  public Summary summary() {
    return summary.orElseThrow(() -> new IllegalStateException("this model has no summary"));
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
