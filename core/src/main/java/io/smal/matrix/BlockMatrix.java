package io.smal.matrix;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One matrix of features that serves several outputs, and is not copied for them. A column is one
 * output's coefficient of one feature, or its intercept. A row is one output's score of one row of
 * the features, or a contrast: that score less another output's.
 *
 * <p>The columns go output by output, and the intercepts come last. Scores are indexed by output
 * and then by row of the features.
 *
 * <p>This serves smal's own solver. It is no part of the API, and may change.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
public final class BlockMatrix implements Matrix {
  /** Row r is {@code scores[plus[r]][row[r]] - scores[minus[r]][row[r]]}, unless minus is empty. */
  private record Rows(int[] row, int[] plus, int[] minus) {}

  /** An intercept counts as the feature after the last. An output that lacks one has index -1. */
  private record Columns(int[] feature, int[] output, int[][] index) {
    static Columns of(int[] feature, int[] output, int outputs, int features) {
      int[][] index = new int[outputs][features + 1];
      Arrays.stream(index).forEach(ofOutput -> Arrays.fill(ofOutput, -1));
      for (int c = 0; c < feature.length; c++) {
        index[output[c]][feature[c]] = c;
      }
      return new Columns(feature, output, index);
    }

    static Columns all(int outputs, int features, int intercepts) {
      int coefficients = Math.multiplyExact(outputs, features);
      int[] feature = new int[Math.addExact(coefficients, intercepts)];
      int[] output = new int[feature.length];
      Arrays.setAll(feature, c -> c < coefficients ? c % features : features);
      Arrays.setAll(output, c -> c < coefficients ? c / features : c - coefficients);
      return of(feature, output, outputs, features);
    }
  }

  private final Matrix features;
  private final Rows rows;
  private final Columns columns;

  private BlockMatrix(Matrix features, Rows rows, Columns columns) {
    this.features = features;
    this.rows = rows;
    this.columns = columns;
  }

  /** Returns all the scores of the first output, then those of the second, and so on. */
  public static BlockMatrix repeating(Matrix features, int outputs, boolean intercepts) {
    int height = features.rows();
    int[] row = new int[Math.multiplyExact(height, outputs)];
    int[] plus = new int[row.length];
    Arrays.setAll(row, r -> r % height);
    Arrays.setAll(plus, r -> r / height);
    return new BlockMatrix(
        features,
        new Rows(row, plus, new int[0]),
        Columns.all(outputs, features.columns(), intercepts ? outputs : 0));
  }

  /**
   * Returns, row by row, each other output's score less that of the row's own. No contrast sees a
   * shift of all the intercepts, so the last output has none.
   */
  public static BlockMatrix contrasting(
      Matrix features, int outputs, boolean intercepts, int[] own) {
    int others = outputs - 1;
    int[] row = new int[Math.multiplyExact(features.rows(), others)];
    int[] plus = new int[row.length];
    int[] minus = new int[row.length];
    for (int r = 0; r < row.length; r++) {
      row[r] = r / others;
      minus[r] = own[row[r]];
      plus[r] = r % others < minus[r] ? r % others : r % others + 1;
    }
    return new BlockMatrix(
        features,
        new Rows(row, plus, minus),
        Columns.all(outputs, features.columns(), intercepts ? others : 0));
  }

  /** Returns the matrix that the outputs share. */
  public Matrix features() {
    return features;
  }

  /** Returns the number of outputs. */
  public int outputs() {
    return columns.index.length;
  }

  /** Returns whether the rows are contrasts. */
  public boolean hasContrasts() {
    return rows.minus.length > 0;
  }

  /** Returns a column's feature, which for an intercept is the number of features. */
  public int feature(int column) {
    return columns.feature[column];
  }

  /** Returns a column's output. */
  public int output(int column) {
    return columns.output[column];
  }

  /** Returns whether a column is an intercept. */
  public boolean isIntercept(int column) {
    return feature(column) == features.columns();
  }

  /** Returns the columns that are intercepts. */
  public int[] intercepts() {
    return Arrays.stream(columns.index)
        .mapToInt(ofOutput -> ofOutput[features.columns()])
        .filter(column -> column >= 0)
        .toArray();
  }

  /** Returns the features that some columns read. */
  public BitSet featuresOf(IntStream some) {
    BitSet read = new BitSet();
    some.forEach(column -> read.set(feature(column)));
    read.clear(features.columns());
    return read;
  }

  /** Writes each row's value, given the scores. */
  public void gather(double[][] scores, double[] z) {
    for (int r = 0; r < rows(); r++) {
      z[r] = scores[rows.plus[r]][rows.row[r]];
    }
    for (int r = 0; r < rows.minus.length; r++) {
      z[r] -= scores[rows.minus[r]][rows.row[r]];
    }
  }

  /** Returns the transpose of {@link #gather}, applied to u. */
  public double[][] scatter(double[] u) {
    return scatter(u, -1);
  }

  /** Returns, for each score, the sum of the weights of the rows that read it. */
  public double[][] scatterWeights(double[] weights) {
    return scatter(weights, 1);
  }

  private double[][] scatter(double[] u, double signOfMinus) {
    double[][] sums = new double[outputs()][features.rows()];
    for (int r = 0; r < rows(); r++) {
      sums[rows.plus[r]][rows.row[r]] += u[r];
    }
    for (int r = 0; r < rows.minus.length; r++) {
      sums[rows.minus[r]][rows.row[r]] += signOfMinus * u[r];
    }
    return sums;
  }

  /** As {@link #scatterWeights}, of only the rows that also read a given output. */
  public double[][] sharedWeights(double[] weights, int output) {
    double[] shared = new double[rows()];
    Arrays.setAll(shared, r -> sign(r, output) == 0 ? 0 : weights[r]);
    return scatterWeights(shared);
  }

  private int sign(int row, int output) {
    return rows.plus[row] == output ? 1 : hasContrasts() && rows.minus[row] == output ? -1 : 0;
  }

  /** Writes a row's nonzeros in order of column, and returns how many there are. */
  public int load(int row, int[] indices, double[] values) {
    int other = hasContrasts() ? rows.minus[row] : rows.plus[row];
    int first = Math.min(rows.plus[row], other);
    int last = Math.max(rows.plus[row], other);
    int stride = Math.max(1, last - first);
    int i = rows.row[row];
    SparseMatrix sparse = features instanceof SparseMatrix stored ? stored : null;
    int count = 0;
    for (int output = first; output <= last; output += stride) {
      int sign = sign(row, output);
      int end = sparse == null ? features.columns() : sparse.end(i);
      for (int k = sparse == null ? 0 : sparse.start(i); k < end; k++) {
        int column = columns.index[output][sparse == null ? k : sparse.indices()[k]];
        if (column >= 0) {
          indices[count] = column;
          values[count++] = sign * (sparse == null ? features.get(i, k) : sparse.values()[k]);
        }
      }
    }
    for (int output = first; output <= last; output += stride) {
      int column = columns.index[output][features.columns()];
      if (column >= 0) {
        indices[count] = column;
        values[count++] = sign(row, output);
      }
    }
    return count;
  }

  /** Returns at least the number of a row's nonzeros. */
  public int length(int row) {
    int i = rows.row[row];
    int stored =
        features instanceof SparseMatrix sparse
            ? sparse.end(i) - sparse.start(i)
            : features.columns();
    return (hasContrasts() ? 2 : 1) * (stored + 1);
  }

  @Override
  public int rows() {
    return rows.row.length;
  }

  @Override
  public int columns() {
    return columns.feature.length;
  }

  /** Returns the multiplications in a product. */
  @Override
  public long entries() {
    return outputs() * (features.entries() + features.rows());
  }

  @Override
  public double get(int row, int column) {
    int sign = sign(row, output(column));
    return sign == 0 || isIntercept(column)
        ? sign
        : sign * features.get(rows.row[row], feature(column));
  }

  @Override
  public double dotRow(int row, double[] x) {
    int[] indices = new int[length(row)];
    double[] values = new double[indices.length];
    double sum = 0;
    for (int k = 0, count = load(row, indices, values); k < count; k++) {
      sum += values[k] * x[indices[k]];
    }
    return sum;
  }

  @Override
  public void addRow(int row, double factor, double[] target) {
    int[] indices = new int[length(row)];
    double[] values = new double[indices.length];
    for (int k = 0, count = load(row, indices, values); k < count; k++) {
      target[indices[k]] += factor * values[k];
    }
  }

  @Override
  public BlockMatrix selectRows(int... some) {
    int[] minus = hasContrasts() ? pick(rows.minus, some) : rows.minus;
    return new BlockMatrix(
        features, new Rows(pick(rows.row, some), pick(rows.plus, some), minus), columns);
  }

  /** Copies each feature that the columns read once, unless they read all. */
  @Override
  public BlockMatrix selectColumns(int... some) {
    int[] read = featuresOf(Arrays.stream(some)).stream().toArray();
    int[] feature = new int[some.length];
    Arrays.setAll(
        feature,
        c -> isIntercept(some[c]) ? read.length : Arrays.binarySearch(read, feature(some[c])));
    Columns picked = Columns.of(feature, pick(columns.output, some), outputs(), read.length);
    return new BlockMatrix(selectFeatures(read), rows, picked);
  }

  private Matrix selectFeatures(int[] read) {
    if (read.length == 0) {
      return SparseMatrix.of(0, new int[features.rows() + 1], new int[0], new double[0]);
    }
    return read.length == features.columns() ? features : features.selectColumns(read);
  }

  private static int[] pick(int[] values, int[] places) {
    return Arrays.stream(places).map(place -> values[place]).toArray();
  }

  /** Returns whether another is the same view of the same features, as those of two folds are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BlockMatrix that
        && features.equals(that.features)
        && Arrays.equals(rows.row, that.rows.row)
        && Arrays.equals(rows.plus, that.rows.plus)
        && Arrays.equals(rows.minus, that.rows.minus)
        && Arrays.deepEquals(columns.index, that.columns.index);
  }

  @Override
  public int hashCode() {
    return 31 * features.hashCode() + columns();
  }
}
