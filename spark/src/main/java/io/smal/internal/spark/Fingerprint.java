package io.smal.internal.spark;

/** A hash that tells apart sequences of numbers which differ in their order or in any bit. */
final class Fingerprint {
  private Fingerprint() {}

  /** Returns the fingerprint of an earlier one's sequence and then these values. */
  static long of(long earlier, double[] values) {
    long hash = earlier;
    for (double value : values) {
      hash = mix(hash, Double.doubleToLongBits(value));
    }
    return hash;
  }

  static long of(long earlier, int[] values) {
    long hash = earlier;
    for (int value : values) {
      hash = mix(hash, value);
    }
    return hash;
  }

  private static long mix(long hash, long bits) {
    long product = (hash + 1 + bits) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 32);
  }
}
