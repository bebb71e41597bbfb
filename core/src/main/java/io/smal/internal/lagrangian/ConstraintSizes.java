package io.smal.internal.lagrangian;

import java.util.Arrays;

/**
 * Picks out, among the sizes that constraints suggest for variables, those that are rounding error.
 * Of two sizes that are very far apart, the odd one is taken to be that further from 1: a limit of
 * 1e-16 beside one of 1 is rounding error, and a limit of 1 beside one of 1e20 is not.
 */
final class ConstraintSizes {
  /** How far below another a size must be to be its rounding error. */
  private static final double ROUNDING = 1e-12;

  private final double[] sorted;

  ConstraintSizes(double[] sizes) {
    // Sizes below 1 can be rounding error only if some are that small.
    boolean any = Arrays.stream(sizes).anyMatch(size -> 0 < size && size * size <= ROUNDING);
    sorted = any ? Arrays.stream(sizes).sorted().toArray() : new double[0];
  }

  /** Returns whether some other size lies between {@code size / ROUNDING} and {@code 1 / size}. */
  boolean isRounding(double size) {
    int found = Arrays.binarySearch(sorted, size / ROUNDING);
    int next = found < 0 ? -found - 1 : found;
    return next < sorted.length && sorted[next] * size <= 1;
  }
}
