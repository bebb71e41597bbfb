package io.smal.internal.linalg;

import io.smal.matrix.BlockMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The algebra of affine maps. */
public final class Maps {
  private Maps() {}

  public static SparseMatrix identity(int size) {
    return selection(size, range(size), AffineMap.ones(size));
  }

  /** Returns the matrix whose row i holds {@code values[i]} in column {@code columns[i]}. */
  public static SparseMatrix selection(int width, int[] columns, double[] values) {
    return SparseMatrix.of(width, range(columns.length + 1), columns, values);
  }

  public static int[] range(int length) {
    int[] range = new int[length];
    for (int i = 0; i < length; i++) {
      range[i] = i;
    }
    return range;
  }

  public static double[] pick(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    for (int k = 0; k < indices.length; k++) {
      picked[k] = values[indices[k]];
    }
    return picked;
  }

  /** Returns so many copies of some values, end to end. */
  public static double[] repeat(double[] values, int copies) {
    double[] repeated = new double[Math.multiplyExact(values.length, copies)];
    for (int k = 0; k < copies; k++) {
      System.arraycopy(values, 0, repeated, k * values.length, values.length);
    }
    return repeated;
  }

  /** The reverse of {@link #pick}: writes the values to their places in the target. */
  public static double[] place(double[] values, int[] indices, double[] target) {
    for (int k = 0; k < values.length; k++) {
      target[indices[k]] = values[k];
    }
    return target;
  }

  /** Returns the leading indices of an increasing list that are below a limit. */
  public static int[] below(int[] indices, int limit) {
    int found = Arrays.binarySearch(indices, limit);
    return Arrays.copyOf(indices, found < 0 ? -found - 1 : found);
  }

  /** Returns whether a map is structure, like differences, and not data worth a backend. */
  public static boolean isSmall(AffineMap map) {
    Matrix matrix = map.matrix();
    return matrix instanceof SparseMatrix
        && map.intercept() < 0
        && matrix.entries() <= 3L * Math.max(matrix.rows(), matrix.columns());
  }

  public static AffineMap selectRows(AffineMap map, int[] rows) {
    return new AffineMap(
        map.matrix().selectRows(rows),
        map.scales(),
        map.shift(),
        map.intercept(),
        pick(map.signs(), rows),
        pick(map.offsets(), rows));
  }

  /** Returns {@code outer(inner(x))}. An identity outside leaves the inner matrix as it is. */
  public static AffineMap compose(AffineMap outer, AffineMap inner) {
    if (outer.variables() != inner.rows()) {
      throw new IllegalArgumentException(
          "a function of " + outer.variables() + " values cannot take " + inner.rows() + " rows");
    }
    double[] offsets = new double[outer.rows()];
    if (isIdentity(outer)) {
      Arrays.setAll(offsets, i -> outer.signs()[i] * inner.offsets()[i] + outer.offsets()[i]);
      double[] signs = new double[outer.rows()];
      Arrays.setAll(signs, i -> outer.signs()[i] * inner.signs()[i]);
      return inner.withRows(signs, offsets);
    }
    Arrays.setAll(offsets, i -> row(outer, i).dot(inner.offsets()) + outer.offsets()[i]);
    return AffineMap.of(product(outer, inner)).withRows(AffineMap.ones(outer.rows()), offsets);
  }

  private static boolean isIdentity(AffineMap map) {
    Matrix matrix = map.matrix();
    return map.rows() == map.variables()
        && matrix.entries() == map.rows()
        && IntStream.range(0, map.rows())
            .allMatch(i -> map.intercept() < 0 && matrix.get(i, i) * map.scales()[i] == 1);
  }

  private static SparseMatrix product(AffineMap outer, AffineMap inner) {
    int[] starts = new int[outer.rows() + 1];
    IntStream.Builder indices = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int i = 0; i < outer.rows(); i++) {
      Map<Integer, Double> sums = new TreeMap<>();
      Row factors = row(outer, i);
      for (int k = 0; k < factors.indices.length; k++) {
        Row part = row(inner, factors.indices[k]);
        for (int l = 0; l < part.indices.length; l++) {
          sums.merge(part.indices[l], factors.values[k] * part.values[l], Double::sum);
        }
      }
      sums.values().removeIf(value -> value == 0);
      sums.keySet().forEach(indices::add);
      sums.values().forEach(values::add);
      starts[i + 1] = Math.addExact(starts[i], sums.size());
    }
    return SparseMatrix.of(
        inner.variables(), starts, indices.build().toArray(), values.build().toArray());
  }

  /** Returns the sum over a row's entries of their squares over the metric, without the shift. */
  public static double squaredLength(AffineMap map, int row, double[] metric) {
    double sum = map.intercept() < 0 ? 0 : 1 / metric[map.intercept()];
    SparseMatrix sparse = map.matrix() instanceof SparseMatrix stored ? stored : null;
    int end = sparse == null ? map.matrix().columns() : sparse.end(row);
    for (int k = sparse == null ? 0 : sparse.start(row); k < end; k++) {
      int j = sparse == null ? k : sparse.indices()[k];
      double entry =
          map.scales()[j] * (sparse == null ? map.matrix().get(row, k) : sparse.values()[k]);
      sum += entry * entry / metric[j];
    }
    return sum;
  }

  /** The entries of one row of a map's linear part. */
  public record Row(int[] indices, double[] values) {
    public double dot(double[] x) {
      double sum = 0;
      for (int k = 0; k < indices.length; k++) {
        sum += values[k] * x[indices[k]];
      }
      return sum;
    }
  }

  /** Returns a row with its sign, scales and intercept, but without the centring shift. */
  public static Row row(AffineMap map, int row) {
    Matrix matrix = map.matrix();
    if (matrix instanceof BlockMatrix block && map.intercept() < 0) {
      int[] indices = new int[block.length(row)];
      double[] entries = new double[indices.length];
      double[] values = new double[block.load(row, indices, entries)];
      Arrays.setAll(values, k -> map.signs()[row] * entries[k] * map.scales()[indices[k]]);
      return new Row(Arrays.copyOf(indices, values.length), values);
    }
    SparseMatrix sparse = matrix instanceof SparseMatrix stored ? stored : null;
    int count = sparse == null ? matrix.columns() : sparse.end(row) - sparse.start(row);
    int[] indices = new int[count + (map.intercept() < 0 ? 0 : 1)];
    double[] values = new double[indices.length];
    for (int k = 0; k < count; k++) {
      indices[k] = sparse == null ? k : sparse.indices()[sparse.start(row) + k];
      double entry = sparse == null ? matrix.get(row, k) : sparse.values()[sparse.start(row) + k];
      values[k] = map.signs()[row] * entry * map.scales()[indices[k]];
    }
    if (count < indices.length) {
      indices[count] = map.intercept();
      values[count] = map.signs()[row];
    }
    return new Row(indices, values);
  }

  /** Returns what centring takes off a row at x. */
  public static double centring(AffineMap map, int row, double[] x) {
    double sum = 0;
    for (int j = 0; map.intercept() >= 0 && j < map.shift().length; j++) {
      sum += map.shift()[j] * map.scales()[j] * x[j];
    }
    return map.signs()[row] * sum;
  }
}
