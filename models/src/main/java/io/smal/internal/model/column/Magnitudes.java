package io.smal.internal.model.column;

import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.function.Consumer;

/** Finds columns whose sizes strain arithmetic. Rows without weight do not count. */
public final class Magnitudes {
  /** A huge cell is this many times its column's usual size. */
  private static final double HUGE = 1e6;

  /** Huge cells are few if there is one, or they are at most this share of the nonzero ones. */
  private static final double FEW = 0.1;

  /** A large mean is this many times the spread. */
  private static final double DWARFING = 1e4;

  private static final double LARGE = 100;

  private Magnitudes() {}

  /**
   * Returns the geometric mean of the sizes that are not zero, which a few huge ones hardly move.
   */
  public static double usualSize(double[] values, double[] weights) {
    return usualSizes(1, cells(values, weights))[0];
  }

  public static boolean hasHugeValues(double[] values, double[] weights) {
    return withHugeCells(1, cells(values, weights)).length > 0;
  }

  public static int[] withHugeCells(DataSet data) {
    return withHugeCells(data.columns(), cells(data));
  }

  private static int[] withHugeCells(int width, Consumer<Cells.Visitor> cells) {
    double[] usual = usualSizes(width, cells);
    int[] huge = new int[width];
    int[] counts = new int[width];
    cells.accept(
        (j, value) -> {
          counts[j]++;
          huge[j] += Math.abs(value) >= HUGE * usual[j] ? 1 : 0;
        });
    return Vectors.where(width, j -> huge[j] > 0 && huge[j] <= Math.max(1, FEW * counts[j]));
  }

  public static int[] withLargeMean(DataSet data) {
    double[] weights = data.weights();
    double total = Arrays.stream(weights).sum();
    double[] sums = Vectors.combineRows(data.features(), weights);
    double[] spreads = Spreads.of(data);
    return Vectors.where(sums.length, j -> Math.abs(sums[j] / total) >= DWARFING * spreads[j]);
  }

  public static int[] withLargeValues(DataSet data) {
    boolean[] large = new boolean[data.columns()];
    cells(data).accept((j, value) -> large[j] |= Math.abs(value) >= LARGE);
    return Vectors.where(large.length, j -> large[j]);
  }

  /** Averages binary exponents, which is right to a factor of 2. A column of zeros gets 1. */
  private static double[] usualSizes(int width, Consumer<Cells.Visitor> cells) {
    double[] exponents = new double[width];
    int[] counts = new int[width];
    cells.accept(
        (j, value) -> {
          exponents[j] += Math.getExponent(value);
          counts[j]++;
        });
    Arrays.setAll(exponents, j -> Math.pow(2, exponents[j] / Math.max(1, counts[j])));
    return exponents;
  }

  private static Consumer<Cells.Visitor> cells(DataSet data) {
    double[] weights = data.weights();
    return visitor -> {
      for (int i = 0; i < weights.length; i++) {
        if (weights[i] > 0) {
          Cells.ofRow(data.features(), i, visitor);
        }
      }
    };
  }

  private static Consumer<Cells.Visitor> cells(double[] column, double[] weights) {
    return visitor -> {
      for (int i = 0; i < column.length; i++) {
        if (weights[i] > 0 && column[i] != 0) {
          visitor.visit(0, column[i]);
        }
      }
    };
  }
}
