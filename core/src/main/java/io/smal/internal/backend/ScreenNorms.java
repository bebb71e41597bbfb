package io.smal.internal.backend;

import io.smal.matrix.BlockMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link Screen} scores the entries of a product g: each by {@code |weight g|}, or by the
 * length of those in its group. An infinite weight keeps its entry. A device knows these norms
 * again by their identity, so nothing may write to the arrays.
 */
public final class ScreenNorms {
  private final double[] weights;
  private final int[][] groups;
  private @Nullable ScreenNorms byOutput;

  /** The groups are small, and do not overlap. */
  public ScreenNorms(double[] weights, int[][] groups) {
    this.weights = weights;
    this.groups = groups;
  }

  public double[] weights() {
    return weights;
  }

  public int[][] groups() {
    return groups;
  }

  /** Returns the score of each entry. */
  public double[] scores(double[] product) {
    double[] scores = new double[weights.length];
    Arrays.setAll(scores, j -> Math.abs(weights[j] * product[j]));
    for (int[] group : groups) {
      double length = Arrays.stream(group).mapToDouble(j -> scores[j]).reduce(0, Math::hypot);
      Arrays.stream(group).forEach(j -> scores[j] = length);
    }
    return scores;
  }

  /** Returns these norms of a matrix's columns for its outputs' products, laid end to end. */
  ScreenNorms byOutput(BlockMatrix matrix) {
    if (byOutput == null) {
      double[] laid = new double[Math.multiplyExact(matrix.outputs(), matrix.features().columns())];
      for (int c = 0; c < weights.length; c++) {
        if (!matrix.isIntercept(c)) {
          laid[place(matrix, c)] = weights[c];
        }
      }
      List<int[]> laidGroups = new ArrayList<>();
      for (int[] group : groups) {
        int[] places =
            Arrays.stream(group)
                .filter(c -> !matrix.isIntercept(c))
                .map(c -> place(matrix, c))
                .toArray();
        laidGroups.add(places);
        if (places.length < group.length) {
          // The features alone cannot tell the length of a group that has an intercept.
          Arrays.stream(places).forEach(place -> laid[place] = Double.POSITIVE_INFINITY);
        }
      }
      byOutput = new ScreenNorms(laid, laidGroups.toArray(int[][]::new));
    }
    return byOutput;
  }

  private static int place(BlockMatrix matrix, int column) {
    return matrix.output(column) * matrix.features().columns() + matrix.feature(column);
  }
}
