package io.smal.internal.model.kernel;

import static io.smal.internal.model.kernel.DoubleDouble.ULP;

import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The lower bound of multiple kernel learning, {@code sum |a_i| - |t|_q} with {@code t_m = a'K_m a
 * / 2}, less all that rounding can have added to it.
 *
 * <p>It holds for an a in the box with {@code sum a = 0}. Where rounding leaves a sum of e, taking
 * |e| from the heavier class gives such a point. That lowers the first term by |e|, and moves each
 * {@code sqrt(a'Ka)} by at most |e| times the greatest {@code sqrt(K_ii)}.
 */
final class KernelBound {
  private KernelBound() {}

  /** Returns the bound from coefficients in the box, and their product with each kernel. */
  static double of(
      double[] a, List<Gram> grams, List<Gram.Product> products, KernelWeights weights) {
    DoubleDouble sizes = new DoubleDouble();
    DoubleDouble sum = new DoubleDouble();
    for (double coefficient : a) {
      sizes.add(Math.abs(coefficient));
      sum.add(coefficient);
    }
    double gain = sizes.value();
    double ofSums = Math.pow(a.length * ULP, 2) * gain;
    // The factor covers the rounding of the imbalance itself, and of the lengths that it
    // multiplies.
    double imbalance = 2 * (Math.abs(sum.value()) + ofSums);
    int[] support = Vectors.where(a.length, i -> a[i] != 0);
    double[] levels = new double[grams.size()];
    for (int m = 0; m < levels.length; m++) {
      Gram.Product product = products.get(m);
      double longest = Arrays.stream(support).mapToDouble(grams.get(m)::length).max().orElse(0);
      double norm = Math.sqrt(Math.max(0, product.square() + product.error()));
      levels[m] = Math.pow(norm + imbalance * longest, 2) / 2;
    }
    double cost = weights.value(levels);
    double margin = imbalance + ofSums + (2 * levels.length + 16) * ULP * (gain + cost);
    double bound = gain - cost - margin;
    // The objective is never negative. That also stands in for a bound that has overflowed.
    return bound > 0 ? bound : 0;
  }
}
