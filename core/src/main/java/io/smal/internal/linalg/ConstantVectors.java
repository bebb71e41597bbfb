package io.smal.internal.linalg;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Vectors of one value, shared for as long as they are in use, so that many wide maps of few
 * entries do not each pay for their width. Nothing may write to them.
 */
final class ConstantVectors {
  static final ConstantVectors ZEROS = new ConstantVectors(0);
  static final ConstantVectors ONES = new ConstantVectors(1);

  private final double value;
  private final Map<Integer, WeakReference<double[]>> byLength = new HashMap<>();

  private ConstantVectors(double value) {
    this.value = value;
  }

  synchronized double[] ofLength(int length) {
    WeakReference<double[]> known = byLength.get(length);
    double[] vector = known == null ? null : known.get();
    if (vector == null) {
      vector = new double[length];
      Arrays.fill(vector, value);
      byLength.values().removeIf(reference -> reference.refersTo(null));
      byLength.put(length, new WeakReference<>(vector));
    }
    return vector;
  }
}
