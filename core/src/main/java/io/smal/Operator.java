package io.smal;

import io.smal.internal.atom.Interval;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.matrix.BlockMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;

/**
 * An affine map {@code x -> Ax + b}. Sparse and structured maps are never made dense.
 *
 * <p>An operator that is narrower than its problem reads the first variables.
 */
public final class Operator {
  private final AffineMap map;

  private Operator(AffineMap map) {
    this.map = map;
  }

  /** Returns the product with a matrix, which is not copied. */
  public static Operator of(Matrix matrix) {
    return new Operator(AffineMap.of(matrix));
  }

  /** Returns the first {@code size} variables as they are. */
  public static Operator identity(int size) {
    return of(Maps.identity(width(size)));
  }

  /** Returns the given variables, in the given order, out of {@code size}. */
  public static Operator selection(int size, int... variables) {
    for (int variable : variables) {
      if (variable < 0 || variable >= size) {
        throw new IllegalArgumentException(
            "a variable must be from 0 to " + (width(size) - 1) + ", not " + variable);
      }
    }
    return of(Maps.selection(width(size), variables.clone(), AffineMap.ones(variables.length)));
  }

  /** Returns each variable times its own factor. */
  public static Operator diagonal(double... factors) {
    double[] checked = Checks.finite("factors", factors, width(factors.length));
    return of(Maps.selection(checked.length, Maps.range(checked.length), checked));
  }

  /** Returns {@code x[j + 1] - x[j]} for each pair of neighbours. */
  public static Operator differences(int size) {
    return sliding(size, -1, 1);
  }

  /** Returns {@code x[j] - 2 x[j + 1] + x[j + 2]} for each three neighbours. */
  public static Operator secondDifferences(int size) {
    return sliding(size, 1, -2, 1);
  }

  /** Returns {@code x[to[i]] - x[from[i]]} for each edge i of a graph. */
  public static Operator edgeDifferences(int size, int[] from, int[] to) {
    Checks.require(from.length == to.length, "the number of ends", "" + from.length, to.length);
    int[] indices = new int[2 * from.length];
    double[] values = new double[indices.length];
    for (int i = 0; i < from.length; i++) {
      indices[2 * i] = Math.min(from[i], to[i]);
      indices[2 * i + 1] = Math.max(from[i], to[i]);
      if (indices[2 * i] < 0 || indices[2 * i + 1] >= size || from[i] == to[i]) {
        throw new IllegalArgumentException(
            "edge " + i + " must join two different variables below " + size);
      }
      values[2 * i] = from[i] < to[i] ? -1 : 1;
      values[2 * i + 1] = -values[2 * i];
    }
    return equalRows(size, 2, indices, values);
  }

  /** Returns the one row {@code <coefficients, x>}. */
  public static Operator row(double... coefficients) {
    int size = width(coefficients.length);
    return equalRows(
        size, size, Maps.range(size), Checks.finite("coefficients", coefficients, size));
  }

  /** Returns the one row that sums {@code size} variables. */
  public static Operator sum(int size) {
    return row(AffineMap.ones(width(size)));
  }

  private static Operator sliding(int size, double... window) {
    int[] indices = new int[Math.max(0, size - window.length + 1) * window.length];
    double[] values = new double[indices.length];
    for (int k = 0; k < indices.length; k++) {
      indices[k] = k / window.length + k % window.length;
      values[k] = window[k % window.length];
    }
    return equalRows(size, window.length, indices, values);
  }

  private static Operator equalRows(int size, int length, int[] indices, double[] values) {
    int[] starts = new int[indices.length / length + 1];
    Arrays.setAll(starts, i -> i * length);
    return of(SparseMatrix.of(width(size), starts, indices, values));
  }

  private static int width(int size) {
    Checks.require(size > 0, "the number of variables", "positive", size);
    return size;
  }

  /**
   * Returns this map with one more variable, which is added to every row. Where no other function
   * reads that variable, the solver centres the columns internally.
   */
  public Operator withIntercept() {
    if (map.intercept() >= 0 || Arrays.stream(map.signs()).anyMatch(sign -> sign < 0)) {
      throw new IllegalArgumentException("an intercept comes once, and before any change of sign");
    }
    return new Operator(map.withColumns(map.scales(), map.shift(), columns()));
  }

  /**
   * Returns the rows of this map for each of several outputs in turn. Each output has its own copy
   * of the variables: first come all the coefficients, output by output, and then any intercepts.
   * The outputs share the matrix, and each pass over it.
   */
  public Operator forOutputs(int outputs) {
    Checks.require(outputs > 0, "the number of outputs", "positive", outputs);
    if (outputs == 1) {
      return this;
    }
    BlockMatrix block = BlockMatrix.repeating(features(), outputs, map.intercept() >= 0);
    return new Operator(
        scaledLike(block)
            .withRows(Maps.repeat(map.signs(), outputs), Maps.repeat(map.offsets(), outputs)));
  }

  /** Returns the matrix, for several outputs to share. */
  Matrix features() {
    if (map.matrix() instanceof BlockMatrix) {
      throw new IllegalArgumentException("the operator already has several outputs");
    }
    return map.matrix();
  }

  /** Returns the map of a block matrix over this one's, whose columns keep their scales. */
  AffineMap scaledLike(BlockMatrix block) {
    double[] scales = new double[block.columns()];
    Arrays.setAll(scales, c -> block.isIntercept(c) ? 1 : map.scales()[block.feature(c)]);
    return AffineMap.of(block).withColumns(scales, new double[scales.length], -1);
  }

  /** Returns this map with each column of its matrix multiplied by a factor, without a copy. */
  public Operator scaleColumns(double... factors) {
    double[] scales = Checks.finite("factors", factors, map.scales().length);
    Arrays.setAll(scales, j -> scales[j] * map.scales()[j]);
    return new Operator(map.withColumns(scales, map.shift(), map.intercept()));
  }

  /** Returns {@code signs[i] (Ax + b)[i]}, where each sign is 1 or -1. */
  public Operator withSigns(double... signs) {
    double[] product = Checks.finite("signs", signs, rows());
    double[] offsets = new double[rows()];
    for (int i = 0; i < rows(); i++) {
      if (Math.abs(signs[i]) != 1) {
        throw new IllegalArgumentException("signs[" + i + "] must be 1 or -1, not " + signs[i]);
      }
      product[i] *= map.signs()[i];
      offsets[i] = signs[i] * map.offsets()[i];
    }
    return new Operator(map.withRows(product, offsets));
  }

  /** Returns {@code -(Ax + b)}. */
  public Operator negate() {
    return withSigns(filled(-1));
  }

  /** Returns {@code Ax + b + offsets}. */
  public Operator plus(double[] offsets) {
    double[] sum = Checks.finite("offsets", offsets, rows());
    Arrays.setAll(sum, i -> sum[i] + map.offsets()[i]);
    Checks.requireFinite("offsets", sum);
    return new Operator(map.withRows(map.signs(), sum));
  }

  /** Returns this map with a constant added to every row. */
  public Operator plus(double offset) {
    return plus(filled(offset));
  }

  /** Returns {@code Ax + b - targets}. */
  public Operator minus(double[] targets) {
    return plus(Arrays.stream(Checks.finite("targets", targets, rows())).map(t -> -t).toArray());
  }

  /** Returns this map of the rows of another. The product of the two matrices is formed. */
  public Operator of(Operator inner) {
    return new Operator(Maps.compose(map, inner.map));
  }

  /** Returns the constraint that every row is at most zero. */
  public Constraint atMostZero() {
    return cone(Interval.NONPOSITIVE);
  }

  /** Returns the constraint that every row is at least zero. */
  public Constraint atLeastZero() {
    return cone(Interval.NONNEGATIVE);
  }

  /** Returns the constraint that every row is zero. */
  public Constraint equalToZero() {
    return cone(Interval.ZERO);
  }

  private Constraint cone(Interval multipliers) {
    return Constraint.rows(new LocalTerm(multipliers, map, AffineMap.ones(rows())));
  }

  private double[] filled(double value) {
    double[] filled = new double[rows()];
    Arrays.fill(filled, value);
    return filled;
  }

  /** Returns the number of rows. */
  public int rows() {
    return map.rows();
  }

  /** Returns the number of variables read, an intercept included. */
  public int columns() {
    return map.variables();
  }

  AffineMap map() {
    return map;
  }
}
