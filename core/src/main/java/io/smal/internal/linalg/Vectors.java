package io.smal.internal.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Plain operations on vectors. */
public final class Vectors {
  /** A sum of squares below this may have lost digits to underflow. */
  public static final double LEAST_SQUARE = 1e-280;

  private Vectors() {}

  /** Four partial sums, so that each addition need not wait for the one before. */
  public static double dot(double[] a, double[] b, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 3 < length; k += 4) {
      first += a[k] * b[k];
      second += a[k + 1] * b[k + 1];
      third += a[k + 2] * b[k + 2];
      fourth += a[k + 3] * b[k + 3];
    }
    for (; k < length; k++) {
      first += a[k] * b[k];
    }
    return (first + second) + (third + fourth);
  }

  /** Returns the sum of the entries. */
  public static double sum(double[] values) {
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < values.length; k += 2) {
      even += values[k];
      odd += values[k + 1];
    }
    return even + odd + (k < values.length ? values[k] : 0);
  }

  /** Returns the Euclidean length, even where the squares would overflow or underflow. */
  public static double length(double[] vector) {
    double squares = dot(vector, vector, vector.length);
    if (squares > LEAST_SQUARE && squares < Double.POSITIVE_INFINITY) {
      return Math.sqrt(squares);
    }
    double length = 0;
    for (double entry : vector) {
      length = entry == 0 ? length : Math.hypot(length, entry);
    }
    return length;
  }

  /** Returns the sum of {@code |a b|} over the first entries. */
  public static double dotOfSizes(double[] a, double[] b, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += Math.abs(a[k] * b[k]);
    }
    return sum;
  }

  /** Returns the sum of {@code weights values^2}. */
  public static double weightedSquares(double[] values, double[] weights) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 3 < values.length; k += 4) {
      first += weights[k] * values[k] * values[k];
      second += weights[k + 1] * values[k + 1] * values[k + 1];
      third += weights[k + 2] * values[k + 2] * values[k + 2];
      fourth += weights[k + 3] * values[k + 3] * values[k + 3];
    }
    for (; k < values.length; k++) {
      first += weights[k] * values[k] * values[k];
    }
    return (first + second) + (third + fourth);
  }

  /** {@code out += scale weights * values}, entry by entry. */
  public static void addWeighted(double scale, double[] values, double[] weights, double[] out) {
    for (int k = 0; k < weights.length; k++) {
      out[k] += scale * values[k] * weights[k];
    }
  }

  /** Returns {@code a - b}. */
  public static double[] difference(double[] a, double[] b) {
    return subtract(a, b, new double[a.length]);
  }

  /** Writes and returns {@code a - b}. */
  public static double[] subtract(double[] a, double[] b, double[] into) {
    for (int k = 0; k < a.length; k++) {
      into[k] = a[k] - b[k];
    }
    return into;
  }

  /** Returns where the first entries are not zero. */
  public static int[] support(double[] values, int length) {
    int[] support = new int[length];
    int count = 0;
    for (int k = 0; k < length; k++) {
      if (values[k] != 0) {
        support[count++] = k;
      }
    }
    return Arrays.copyOf(support, count);
  }

  /** Returns where the least values are, up to a count and without positive infinity. */
  public static int[] least(double[] values, int count) {
    if (count == 0 || values.length == 0) {
      return new int[0];
    }
    double last =
        Math.min(Double.MAX_VALUE, select(values.clone(), Math.min(count, values.length) - 1));
    return IntStream.concat(
            IntStream.range(0, values.length).filter(i -> values[i] < last),
            IntStream.range(0, values.length).filter(i -> values[i] == last))
        .limit(count)
        .toArray();
  }

  /** Returns the value that sorting would put at an index, by Hoare's selection. Reorders them. */
  private static double select(double[] values, int index) {
    SplittableRandom random = new SplittableRandom(values.length);
    for (int from = 0, to = values.length - 1; from < to; ) {
      double pivot = values[random.nextInt(from, to + 1)];
      int left = from;
      int right = to;
      while (left <= right) {
        while (Double.compare(values[left], pivot) < 0) {
          left++;
        }
        while (Double.compare(values[right], pivot) > 0) {
          right--;
        }
        if (left <= right) {
          double value = values[left];
          values[left++] = values[right];
          values[right--] = value;
        }
      }
      from = index > right ? left : from;
      to = index < left ? right : to;
    }
    return values[index];
  }
}
