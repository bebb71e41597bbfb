package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Columns;
import io.smal.internal.backend.FloatKernels;
import io.smal.internal.backend.VectorKernels;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The rows' curvatures h at one expansion, and the images that they give. The image of a change in
 * the scores is the root of h times that change, less its h-weighted mean if there is an intercept.
 */
final class RowWeights {
  /** Centring leaves only rounding error of a column below this share of its raw squares. */
  static final double CONSTANT = 1e-14;

  /** A sparse column with entries in this share of the rows is swept faster as a dense one. */
  private static final double DENSE_SHARE = 1.0 / 6;

  /** So it must be, if its mean makes up this share of its squares: floats would cancel. */
  private static final double MOSTLY_MEAN = 0.99;

  /** With every curvature off by this share, Newton's step still leaves only this of the error. */
  private static final double STALE = 0.1;

  final double[] h;
  final double[] roots;
  final double total;

  private final boolean centred;
  private final VectorKernels vectors;

  RowWeights(double[] h, boolean centred, VectorKernels vectors) {
    this.h = h;
    this.centred = centred;
    this.vectors = vectors;
    roots = new double[h.length];
    for (int i = 0; i < h.length; i++) {
      roots[i] = Math.sqrt(h[i]);
    }
    total = Double.MIN_NORMAL + Vectors.sum(h);
  }

  /** Returns whether some curvatures are near enough to others that they need not be renewed. */
  static boolean serveFor(double[] h, double[] others) {
    for (int i = 0; i < h.length; i++) {
      if (!(Math.abs(others[i] - h[i]) <= STALE * h[i])) {
        return false;
      }
    }
    return true;
  }

  /** Returns what centring takes off a column. */
  double mean(Columns columns, int k) {
    return centred ? columns.dot(k, h) / total : 0;
  }

  /** Turns a change in the scores into its image, in place. */
  double[] image(double[] change) {
    return image(change, centred ? vectors.dot(change, h, h.length) / total : 0, change);
  }

  private double[] image(double[] change, double mean, double[] into) {
    for (int i = 0; i < roots.length; i++) {
      into[i] = roots[i] * (change[i] - mean);
    }
    return into;
  }

  /**
   * Rounds the image of a column times its scale.
   *
   * @param scratch has an entry for each row
   * @param stale the column under other weights, whose array it may take over
   */
  RoundedColumn round(
      Columns columns, int k, double scale, double[] scratch, @Nullable RoundedColumn stale) {
    double[] values = columns.values()[k];
    if (!columns.isSparse()) {
      return roundDense(values, scale, scratch, stale);
    }
    int[] rows = columns.rows()[k];
    if (rows.length < DENSE_SHARE * h.length) {
      RoundedColumn column = roundSparse(rows, values, scale, scratch, stale);
      if (column.along() * column.along() < MOSTLY_MEAN) {
        return column;
      }
    }
    Arrays.fill(scratch, 0);
    return roundDense(Maps.place(values, rows, scratch), scale, scratch, stale);
  }

  private RoundedColumn roundDense(
      double[] values, double scale, double[] scratch, @Nullable RoundedColumn stale) {
    double mean = centred ? vectors.dot(values, h, h.length) / total : 0;
    double[] image = image(values, mean, scratch);
    double squares = vectors.dot(image, image, h.length);
    double length = squares > CONSTANT * total * mean * mean ? Math.sqrt(squares) : 0;
    float[] unit =
        divide(
            image,
            h.length,
            length,
            stale != null && stale.isDense() ? stale.values() : FloatKernels.padded(h.length));
    double scaled = scale * length;
    return new RoundedColumn(unit, RoundedColumn.EVERY_ROW, scaled, 0, scaled * scaled);
  }

  private RoundedColumn roundSparse(
      int[] rows, double[] values, double scale, double[] scratch, @Nullable RoundedColumn stale) {
    double sum = 0;
    for (int j = 0; j < rows.length; j++) {
      double root = roots[rows[j]];
      scratch[j] = root * values[j];
      sum += root * scratch[j];
    }
    double length = Math.sqrt(vectors.dot(scratch, scratch, rows.length));
    double along = centred && length > 0 ? sum / Math.sqrt(total) / length : 0;
    float[] unit =
        divide(
            scratch,
            rows.length,
            length,
            stale != null && !stale.isDense() ? stale.values() : new float[rows.length]);
    double scaled = scale * length;
    return new RoundedColumn(unit, rows, scaled, along, scaled * scaled * (1 - along * along));
  }

  /** Rounds the first values over a length, or writes zeros if that is zero. */
  static float[] divide(double[] values, int count, double length, float[] into) {
    double inverse = length > 0 ? 1 / length : 0;
    for (int j = 0; j < count; j++) {
      into[j] = (float) (inverse * values[j]);
    }
    return into;
  }
}
