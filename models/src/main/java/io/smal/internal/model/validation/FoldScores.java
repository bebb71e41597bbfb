package io.smal.internal.model.validation;

import io.smal.internal.model.common.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Each fold's held-out score at each point of a grid, or NaN where it has none. */
public final class FoldScores {
  private final List<double[]> rows = new ArrayList<>();
  private final List<Double> weights = new ArrayList<>();

  /** Adds a fold, unless it has no score at all, as a fold of one class has no AUC. */
  public void add(double[] scores, double weight) {
    if (!Arrays.stream(scores).allMatch(Double::isNaN)) {
      rows.add(scores);
      weights.add(weight);
    }
  }

  /**
   * Adds the folds of a search that was interrupted. Points are comparable only on the same folds.
   * So it takes the finished ones, or if there is none, the points that all begun ones have
   * reached.
   */
  public void addInterrupted(double[][] scores, double[] weights, int[] fitted) {
    int size = scores[0].length;
    boolean someFinished = !rows.isEmpty() || Arrays.stream(fitted).anyMatch(fits -> fits == size);
    for (int fold = 0; fold < scores.length; fold++) {
      if (fitted[fold] >= (someFinished ? size : 1)) {
        add(scores[fold], weights[fold]);
      }
    }
  }

  public int folds() {
    return rows.size();
  }

  /** Returns the mean over the folds, each counting by the weight of its rows. */
  public double mean(int point) {
    return average(fold -> rows.get(fold)[point]);
  }

  /** Returns the standard error of the mean, which takes two folds. */
  public double standardError(int point) {
    double mean = mean(point);
    double variance = average(fold -> Math.pow(rows.get(fold)[point] - mean, 2));
    return folds() < 2 ? Double.NaN : Math.sqrt(variance / (folds() - 1));
  }

  private double average(IntToDoubleFunction value) {
    return Vectors.mean(weights.stream().mapToDouble(Double::doubleValue).toArray(), value);
  }
}
