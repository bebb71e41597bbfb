package io.smal.internal.model.common;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Small operations on arrays. */
public final class Vectors {
  private Vectors() {}

  public static double[] filled(int length, double value) {
    double[] filled = new double[length];
    Arrays.fill(filled, value);
    return filled;
  }

  /** Returns so many copies of a vector, end to end. */
  public static double[] repeat(double[] values, int copies) {
    return joined(Collections.nCopies(copies, values).toArray(double[][]::new));
  }

  /** Returns the vectors end to end. A single one is not copied. */
  public static double[] joined(double[][] vectors) {
    if (vectors.length == 1) {
      return vectors[0];
    }
    double[] all =
        new double
            [Arrays.stream(vectors).mapToInt(vector -> vector.length).reduce(0, Math::addExact)];
    for (int k = 0, first = 0; k < vectors.length; first += vectors[k++].length) {
      System.arraycopy(vectors[k], 0, all, first, vectors[k].length);
    }
    return all;
  }

  public static double[] sum(double[] a, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> a[i] + b[i]);
    return sum;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double mean(double[] weights, IntToDoubleFunction value) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        sum += weights[i] * value.applyAsDouble(i);
        total += weights[i];
      }
    }
    return sum / total;
  }

  /** Returns the sum of the rows, each times its factor. */
  public static double[] combineRows(Matrix matrix, double[] factors) {
    double[] sum = new double[matrix.columns()];
    for (int i = 0; i < factors.length; i++) {
      if (factors[i] != 0) {
        matrix.addRow(i, factors[i], sum);
      }
    }
    return sum;
  }

  public static int[] where(int length, IntPredicate test) {
    return IntStream.range(0, length).filter(test).toArray();
  }

  public static int[] support(double[] values) {
    IntStream.Builder support = IntStream.builder();
    for (int k = 0; k < values.length; k++) {
      if (values[k] != 0) {
        support.add(k);
      }
    }
    return support.build().toArray();
  }

  public static double[] pick(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }

  /** Returns the indices in increasing order of value. */
  public static int[] order(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> values[i]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /**
   * Returns the least value at or below which the weights add up to a total, or else the greatest.
   * It narrows the candidates around one pivot after another, in linear time on average.
   */
  public static double quantile(double[] values, double[] weights, double total) {
    double[] left = values.clone();
    double[] theirWeights = weights.clone();
    Random pivots = new Random(0);
    double found = Double.NaN;
    double wanted = total;
    for (int count = left.length; count > 0; ) {
      double pivot = left[pivots.nextInt(count)];
      double upToPivot = 0;
      for (int i = 0; i < count; i++) {
        upToPivot += left[i] <= pivot ? theirWeights[i] : 0;
      }
      boolean enough = upToPivot >= wanted;
      found = enough || !(found > pivot) ? pivot : found;
      wanted -= enough ? 0 : upToPivot;
      int kept = 0;
      for (int i = 0; i < count; i++) {
        left[kept] = left[i];
        theirWeights[kept] = theirWeights[i];
        kept += (enough ? left[i] < pivot : left[i] > pivot) ? 1 : 0;
      }
      count = kept;
    }
    return found;
  }

  /** Shuffles in place. The sequence of {@link Random} is specified, so every JDK agrees. */
  public static int[] shuffle(int[] values, Random random) {
    for (int last = values.length - 1; last > 0; last--) {
      int chosen = random.nextInt(last + 1);
      int value = values[chosen];
      values[chosen] = values[last];
      values[last] = value;
    }
    return values;
  }
}
