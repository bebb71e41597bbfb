package io.smal.internal.inner.barrier;

import java.util.function.Supplier;

/**
 * Tells which rows end at a kink, and which limits bind. Their softness falls with eta, and that of
 * the others rises, so a comparison with an earlier step needs no units.
 */
final class Kinks {
  /** The earlier step has an eta at least this many times the present one, if any step had. */
  private static final double SPAN = 30;

  private double[][] earlier;
  private double[][] recent;
  private double recentEta;

  /** Takes the first step's softness, which has an array for each term and one for the limits. */
  Kinks(double[][] softness, double eta) {
    earlier = recent = softness;
    recentEta = eta;
  }

  void note(Supplier<double[][]> softness, double eta) {
    if (SPAN * eta <= recentEta) {
      earlier = recent;
      recent = softness.get();
      recentEta = eta;
    }
  }

  /** Returns which entries of one array are no softer than they were. */
  boolean[] firmer(int array, double[] softness) {
    boolean[] firmer = new boolean[softness.length];
    for (int i = 0; i < firmer.length; i++) {
      firmer[i] = softness[i] <= earlier[array][i];
    }
    return firmer;
  }
}
