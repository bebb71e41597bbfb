package io.smal.internal.spark;

import io.smal.internal.evaluate.LocalEvaluator;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;

/**
 * Which of a term's rows are active, on which side of the kink the others rest, and their duals.
 */
final class Placement implements Serializable {
  private static final long serialVersionUID = 1;

  static final int BELOW = 0;
  static final int ABOVE = 1;

  /** The value of a row that divides the sides, at the point where they were taken. */
  final double kink;

  private final double[] point;

  /** The dual of the rows below, and then above. */
  private final double[] ofSides;

  /** For each partition, the duals of its active rows by their index. */
  private final Map<Integer, Map<Integer, Double>> active;

  Placement(
      double[] point, double kink, double[] ofSides, Map<Integer, Map<Integer, Double>> active) {
    this.point = point;
    this.kink = kink;
    this.ofSides = ofSides;
    this.active = active;
  }

  int[] sides(LocalEvaluator piece) {
    return Arrays.stream(piece.image(point)).mapToInt(z -> z > kink ? ABOVE : BELOW).toArray();
  }

  Map<Integer, Double> activeIn(int partition) {
    return active.getOrDefault(partition, Map.of());
  }

  double[] duals(LocalEvaluator piece, int partition) {
    double[] u = Arrays.stream(sides(piece)).mapToDouble(side -> ofSides[side]).toArray();
    activeIn(partition).forEach((row, dual) -> u[row] = dual);
    return u;
  }
}
