package io.smal.data;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows of features, optionally with a response and a weight for each row. It is immutable, but
 * shares the storage of its {@link Matrix}. Arguments that do not fit together are refused with an
 * {@link IllegalArgumentException}.
 */
public final class DataSet {
  private final Matrix features;
  private final Schema schema;
  private final @Nullable Response response;
  private final double @Nullable [] weights;

  private DataSet(
      Matrix features, Schema schema, @Nullable Response response, double @Nullable [] weights) {
    if (features.rows() == 0) {
      throw new IllegalArgumentException("a data set needs at least one row");
    }
    if (features.columns() == 0) {
      throw new IllegalArgumentException("a data set needs at least one feature");
    }
    requireSize(schema.width(), "feature names", features.columns(), "columns");
    if (response != null) {
      requireSize(response.size(), "responses", features.rows(), "rows");
    }
    if (weights != null) {
      requireSize(weights.length, "weights", features.rows(), "rows");
      requireWeights(weights);
    }
    this.features = features;
    this.schema = schema;
    this.response = response;
    this.weights = weights;
  }

  private static void requireSize(int size, String things, int expected, String units) {
    if (size != expected) {
      throw new IllegalArgumentException(
          "there are " + size + " " + things + " for " + expected + " " + units);
    }
  }

  private static void requireWeights(double[] weights) {
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      if (!Double.isFinite(weights[i]) || weights[i] < 0) {
        throw new IllegalArgumentException(
            "the weight of row " + i + " is " + weights[i] + ", but must be finite and at least 0");
      }
      total += weights[i];
    }
    if (total == 0 || Double.isInfinite(total)) {
      throw new IllegalArgumentException("the weights must have a positive, finite sum");
    }
  }

  /** Returns features named x0, x1 and so on, with no response. */
  public static DataSet of(Matrix features) {
    return new DataSet(features, Schema.unnamed(features.columns()), null, null);
  }

  /** Returns features with a numeric response. */
  public static DataSet of(Matrix features, double[] response) {
    return of(features).withResponse(Response.of(response));
  }

  /** Returns rows of features with a numeric response. The rows are not copied. */
  public static DataSet of(double[][] features, double[] response) {
    return of(Matrix.of(features), response);
  }

  /** Returns rows of features with a label each. The rows are not copied. */
  public static DataSet of(double[][] features, String[] labels) {
    return of(Matrix.of(features)).withResponse(Response.of(labels));
  }

  /** Returns this data set with another response. */
  public DataSet withResponse(Response response) {
    return new DataSet(features, schema, response, weights);
  }

  /** Returns this data set with row weights. A row of weight 3 counts as three such rows. */
  public DataSet withWeights(double... weights) {
    return new DataSet(features, schema, response, weights.clone());
  }

  /** Returns this data set with a schema of the given feature names, and nothing else. */
  public DataSet withFeatureNames(List<String> names) {
    return withSchema(Schema.named(names));
  }

  /** Returns this data set with another schema. */
  public DataSet withSchema(Schema schema) {
    return new DataSet(features, schema, response, weights);
  }

  /** Returns a view of the given rows, which shares the storage of the features. */
  public DataSet selectRows(int... rows) {
    for (int row : rows) {
      if (row < 0 || row >= rows()) {
        throw new IllegalArgumentException("there is no row " + row + " among " + rows());
      }
    }
    double[] all = weights;
    return new DataSet(
        features.selectRows(rows),
        schema,
        response == null ? null : response.selectRows(rows),
        all == null ? null : Arrays.stream(rows).mapToDouble(i -> all[i]).toArray());
  }

  /** Returns the number of rows. */
  public int rows() {
    return features.rows();
  }

  /** Returns the number of features. */
  public int columns() {
    return features.columns();
  }

  /** Returns the features, one row for each observation. */
  public Matrix features() {
    return features;
  }

  /** Returns the names of the features. */
  public List<String> featureNames() {
    return schema.featureNames();
  }

  /** Returns what a model fitted to this data set must remember about its columns. */
  public Schema schema() {
    return schema;
  }

  /** Returns whether there is a response. */
  public boolean hasResponse() {
    return response != null;
  }

  /**
   * Returns the response.
   *
   * @throws IllegalArgumentException if there is none
   */
  public Response response() {
    if (response == null) {
      throw new IllegalArgumentException("the data set has no response");
    }
    return response;
  }

  /** Returns whether row weights were given. */
  public boolean hasWeights() {
    return weights != null;
  }

  /** Returns a copy of the row weights, which are all 1 if none were given. */
  public double[] weights() {
    if (weights != null) {
      return weights.clone();
    }
    double[] ones = new double[rows()];
    Arrays.fill(ones, 1);
    return ones;
  }

  @Override
  public String toString() {
    return "DataSet[" + rows() + " x " + columns() + "]";
  }
}
