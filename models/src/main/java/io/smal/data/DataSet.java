package io.smal.data;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows of features, optionally with responses, and a weight, an offset and an event for each row.
 * It is immutable, but shares the storage of its {@link Matrix}. Arguments that do not fit together
 * are refused with an {@link IllegalArgumentException}.
 */
public final class DataSet {
  private final Matrix features;

  // Assigned only on a fresh copy, before it is returned.
  private Schema schema;
  private List<Response> responses = List.of();
  private double @Nullable [] weights;
  private double @Nullable [] offsets;
  private boolean @Nullable [] events;

  private DataSet(Matrix features, Schema schema) {
    if (features.rows() == 0) {
      throw new IllegalArgumentException("a data set needs at least one row");
    }
    if (features.columns() == 0) {
      throw new IllegalArgumentException("a data set needs at least one feature");
    }
    this.features = features;
    this.schema = schema;
  }

  private DataSet copy() {
    DataSet copy = new DataSet(features, schema);
    copy.responses = responses;
    copy.weights = weights;
    copy.offsets = offsets;
    copy.events = events;
    return copy;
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
    return new DataSet(features, Schema.unnamed(features.columns()));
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
    return withResponses(List.of(response));
  }

  /** Returns this data set with several responses, which {@link Schema#targets()} may name. */
  public DataSet withResponses(List<Response> responses) {
    responses.forEach(response -> requireSize(response.size(), "responses", rows(), "rows"));
    DataSet copy = copy();
    copy.responses = List.copyOf(responses);
    return copy;
  }

  /** Returns this data set with row weights. A row of weight 3 counts as three such rows. */
  public DataSet withWeights(double... weights) {
    requireSize(weights.length, "weights", rows(), "rows");
    requireWeights(weights);
    DataSet copy = copy();
    copy.weights = weights.clone();
    return copy;
  }

  /**
   * Returns this data set with a known term in each row's score, such as the log of an exposure.
   */
  public DataSet withOffsets(double... offsets) {
    requireSize(offsets.length, "offsets", rows(), "rows");
    for (int i = 0; i < offsets.length; i++) {
      if (!Double.isFinite(offsets[i])) {
        throw new IllegalArgumentException("the offset of row " + i + " is " + offsets[i]);
      }
    }
    DataSet copy = copy();
    copy.offsets = offsets.clone();
    return copy;
  }

  /** Returns this data set saying whether each response is the time of an event, or is censored. */
  public DataSet withEvents(boolean... events) {
    requireSize(events.length, "events", rows(), "rows");
    DataSet copy = copy();
    copy.events = events.clone();
    return copy;
  }

  /** Returns this data set with a schema of the given feature names, and nothing else. */
  public DataSet withFeatureNames(List<String> names) {
    return withSchema(Schema.named(names));
  }

  /** Returns this data set with another schema. */
  public DataSet withSchema(Schema schema) {
    requireSize(schema.width(), "feature names", columns(), "columns");
    DataSet copy = copy();
    copy.schema = schema;
    return copy;
  }

  /** Returns a view of the given rows, which shares the storage of the features. */
  public DataSet selectRows(int... rows) {
    for (int row : rows) {
      if (row < 0 || row >= rows()) {
        throw new IllegalArgumentException("there is no row " + row + " among " + rows());
      }
    }
    DataSet view = new DataSet(features.selectRows(rows), schema);
    view.responses = responses.stream().map(response -> response.selectRows(rows)).toList();
    view.offsets = offsets == null ? null : pick(offsets, rows);
    view.events = events == null ? null : pick(events, rows);
    return weights == null ? view : view.withWeights(pick(weights, rows));
  }

  private static double[] pick(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(i -> values[i]).toArray();
  }

  private static boolean[] pick(boolean[] values, int[] rows) {
    boolean[] picked = new boolean[rows.length];
    for (int k = 0; k < rows.length; k++) {
      picked[k] = values[rows[k]];
    }
    return picked;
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
    return !responses.isEmpty();
  }

  /**
   * Returns the response.
   *
   * @throws IllegalArgumentException if there is none, or there are several
   */
  public Response response() {
    if (responses.size() != 1) {
      throw new IllegalArgumentException(
          responses.isEmpty()
              ? "the data set has no response"
              : "one response is needed here, but the data set has " + responses.size());
    }
    return responses.get(0);
  }

  /** Returns all the responses. */
  public List<Response> responses() {
    return responses;
  }

  /** Returns whether offsets were given. */
  public boolean hasOffsets() {
    return offsets != null;
  }

  /** Returns a copy of the offsets, which are all 0 if none were given. */
  public double[] offsets() {
    return offsets == null ? new double[rows()] : offsets.clone();
  }

  /** Returns whether events were given. */
  public boolean hasEvents() {
    return events != null;
  }

  /**
   * Returns a copy of the events.
   *
   * @throws IllegalArgumentException if none were given
   */
  public boolean[] events() {
    if (events == null) {
      throw new IllegalArgumentException(
          "the data set does not say which times are events; name their column, as DataSet.withEvents does");
    }
    return events.clone();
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
