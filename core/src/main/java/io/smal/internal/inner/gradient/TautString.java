package io.smal.internal.inner.gradient;

import io.smal.internal.problem.Denoising;
import java.util.Arrays;

/**
 * Denoises under total variation, one flat segment at a time.
 *
 * <p>At the optimum, the running sum of {@code curvature (x - signal)} stays within each jump's
 * weight. So each point that joins a segment confines the segment's level to an interval. When
 * those no longer meet, the segment ends where the nearer end was set, and the search starts again
 * from there.
 */
public final class TautString {
  /**
   * Most signals are read about twice. A smooth one can be read once for each of its jumps, so the
   * dynamic programme takes over after so many readings, which cost about as much as it does.
   */
  private static final int MOST_READINGS = 10;

  private final Denoising problem;
  private final double[] x;
  private int start;
  private double sumBefore;

  private TautString(Denoising problem, double[] x) {
    this.problem = problem;
    this.x = x;
  }

  /** Returns the minimiser, in linear time. */
  public static double[] denoise(Denoising problem) {
    double[] x = new double[problem.signal().length];
    return attempt(problem, x) ? x : Chain.denoise(problem);
  }

  /** Writes the minimiser and returns true, unless the dynamic programme would be faster. */
  static boolean attempt(Denoising problem, double[] x) {
    TautString string = new TautString(problem, x);
    for (long read = 0; string.start < x.length; read += string.addSegment()) {
      if (read > (long) MOST_READINGS * x.length) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns how many points it read. Levels are relative to the first, which keeps their digits.
   */
  private int addSegment() {
    double[] curvatures = problem.curvatures();
    double[] signal = problem.signal();
    double[] jumps = problem.jumps();
    int first = start;
    double centre = signal[first];
    double mass = 0;
    double moment = -sumBefore;
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    int lowAt = first;
    int highAt = first;
    for (int j = first; j < x.length; j++) {
      mass += curvatures[j];
      moment += curvatures[j] * (signal[j] - centre);
      double least = moment - jumps[j];
      double most = moment + jumps[j];
      double lowest = low * mass;
      double highest = high * mass;
      if (least > highest) {
        endSegment(highAt, centre + high, jumps[highAt]);
        return j - first;
      }
      if (most < lowest) {
        endSegment(lowAt, centre + low, -jumps[lowAt]);
        return j - first;
      }
      if (least >= lowest) {
        low = least / mass;
        lowAt = j;
      }
      if (most <= highest) {
        high = most / mass;
        highAt = j;
      }
    }
    endSegment(x.length - 1, centre + moment / mass, 0);
    return x.length - first;
  }

  private void endSegment(int last, double level, double sum) {
    Arrays.fill(x, start, last + 1, level);
    start = last + 1;
    sumBefore = sum;
  }
}
