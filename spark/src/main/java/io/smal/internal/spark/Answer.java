package io.smal.internal.spark;

import java.io.Serializable;

/** The sums of some partitions' answers to a {@link Question}. */
final class Answer implements Serializable {
  private static final long serialVersionUID = 1;

  /** For each term, the arrays that were asked for, or none while no row has answered. */
  final double[][][] sums;

  double checksum;
  double entriesRead;

  Answer(int terms, double checksum) {
    this.sums = new double[terms][0][];
    this.checksum = checksum;
  }

  /** Adds another answer to this one, which may take over its arrays. */
  Answer add(Answer other) {
    for (int term = 0; term < sums.length; term++) {
      if (sums[term].length == 0) {
        sums[term] = other.sums[term];
      } else {
        add(other.sums[term], sums[term]);
      }
    }
    checksum += other.checksum;
    entriesRead += other.entriesRead;
    return this;
  }

  private static void add(double[][] source, double[][] target) {
    for (int i = 0; i < source.length; i++) {
      for (int j = 0; j < source[i].length; j++) {
        target[i][j] += source[i][j];
      }
    }
  }
}
