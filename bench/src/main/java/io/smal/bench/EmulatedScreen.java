package io.smal.bench;

import io.smal.internal.backend.Screen;
import java.util.Arrays;

/** Screens a product on the CPU as a card does. */
final class EmulatedScreen {
  private EmulatedScreen() {}

  /** Zeroes what is dropped of some vectors, and returns how many entries are kept. */
  static int apply(Screen screen, double[][] vectors) {
    int width = vectors[0].length;
    double[] product = Arrays.stream(vectors).flatMapToDouble(Arrays::stream).toArray();
    double[] scores = screen.norms().scores(product);
    // An entry is kept by the thresholds below its rank.
    int[] ranks = new int[scores.length];
    int[] counts = new int[Screen.THRESHOLDS + 2];
    for (int j = 0; j < scores.length; j++) {
      double share = scores[j] / screen.level();
      ranks[j] = share <= 1 ? (int) Math.ceil(share * Screen.THRESHOLDS) : Screen.THRESHOLDS + 1;
      counts[ranks[j]]++;
    }
    int threshold = Screen.THRESHOLDS;
    int kept = counts[threshold + 1];
    while (threshold > 0 && kept < screen.best()) {
      kept += counts[threshold--];
    }
    for (int j = 0; j < ranks.length; j++) {
      vectors[j / width][j % width] = ranks[j] > threshold ? product[j] : 0;
    }
    return kept;
  }
}
