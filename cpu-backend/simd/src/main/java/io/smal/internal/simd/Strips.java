package io.smal.internal.simd;

import java.util.Arrays;

/**
 * A matrix packed for {@link TileKernel}. Each strip of {@link #HEIGHT} rows is one array, in which
 * entry (r, k) is at {@code k * HEIGHT + r}. The arrays are kept from one use to the next.
 */
final class Strips {
  /** Three of the widest vectors. */
  static final int HEIGHT = 24;

  /**
   * How many columns a tile sums over at once: enough to hide the loading and storing of its sums.
   */
  static final int DEPTH = 256;

  private double[][] strips = {};

  /** Returns how many strips hold the given number of rows. */
  static int count(int rows) {
    return (rows + HEIGHT - 1) / HEIGHT;
  }

  /** Returns the strips of a panel of {@link #DEPTH} columns, with undefined contents. */
  double[][] panel(int rows) {
    return reserve(rows, false);
  }

  /** Returns the strips of a lower triangle with whole diagonal blocks, with undefined contents. */
  double[][] triangle(int order) {
    return reserve(order, true);
  }

  private double[][] reserve(int rows, boolean triangular) {
    int held = strips.length;
    if (held < count(rows)) {
      double[][] grown = Arrays.copyOf(strips, count(rows));
      for (int s = held; s < grown.length; s++) {
        grown[s] = new double[HEIGHT * (triangular ? (s + 1) * HEIGHT : DEPTH)];
      }
      strips = grown;
    }
    return strips;
  }

  /** Copies one strip's share of a lower triangle out of plain rows, and zeros the rest of it. */
  static void pack(double[][] lower, int order, int s, double[] strip) {
    Arrays.fill(strip, 0);
    for (int r = 0, i = s * HEIGHT; r < HEIGHT && i < order; r++, i++) {
      double[] row = lower[i];
      for (int k = 0; k <= i; k++) {
        strip[k * HEIGHT + r] = row[k];
      }
    }
  }

  /** Copies the first entries of row i out of the strip that holds it. */
  static void unpack(double[] strip, int i, double[] row, int length) {
    int r = i % HEIGHT;
    for (int k = 0; k < length; k++) {
      row[k] = strip[k * HEIGHT + r];
    }
  }
}
