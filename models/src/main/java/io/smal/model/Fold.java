package io.smal.model;

import io.smal.data.DataSet;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One division of the rows: a model is fitted to some, and scored on others. */
public final class Fold {
  private final int[] training;
  private final int[] heldOut;

  private Fold(int[] training, int[] heldOut) {
    this.training = training;
    this.heldOut = heldOut;
  }

  /** Returns the fold of these rows, which count from 0. None may be named twice. */
  public static Fold of(int[] training, int[] heldOut) {
    Fold fold = new Fold(sorted(training), sorted(heldOut));
    int[] all =
        IntStream.concat(Arrays.stream(training), Arrays.stream(heldOut)).sorted().toArray();
    for (int k = 0; k < all.length; k++) {
      if (all[k] < 0 || (k > 0 && all[k] == all[k - 1])) {
        throw new IllegalArgumentException(
            "a fold names row " + all[k] + (all[k] < 0 ? ", which does not exist" : " twice"));
      }
    }
    return fold;
  }

  private static int[] sorted(int[] rows) {
    return Arrays.stream(rows).sorted().toArray();
  }

  /** Returns the rows that are fitted, in increasing order. */
  public int[] training() {
    return training.clone();
  }

  /** Returns the rows that are scored, in increasing order. */
  public int[] heldOut() {
    return heldOut.clone();
  }

  /** Returns the data with weight on the training rows alone. */
  DataSet keeping(DataSet data) {
    double[] all = data.weights();
    double[] weights = new double[all.length];
    for (int i : training) {
      weights[i] = all[i];
    }
    return data.withWeights(weights);
  }

  @Override
  public String toString() {
    return "Fold[" + training.length + " training rows, " + heldOut.length + " held out]";
  }
}
