package io.smal.internal.spark;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Poisson;
import io.smal.model.Loss;
import java.io.Serializable;
import java.util.Arrays;

/**
 * How labels become data terms.
 *
 * @param lossName the {@link Loss#name()}
 */
public record Labelling(String lossName, Kind kind) implements Serializable {
  /** What the labels are. */
  public enum Kind {
    /** Any finite numbers. */
    NUMBERS,
    /** Numbers from 0 up, under the Poisson loss. */
    COUNTS,
    /** 0 and 1, for y = -1 and y = 1. */
    CLASSES,
    /** The same, with the rows of label k in term k. */
    SEPARATE_CLASSES
  }

  Loss loss() {
    return Loss.parse(lossName);
  }

  /**
   * Returns the atom of some rows. Only counts are part of it, and other labels of its argument.
   */
  Atom atom(double[] counts) {
    if (kind != Kind.COUNTS) {
      return loss().elementwise().atom();
    }
    double[] levels = new double[counts.length];
    Arrays.fill(levels, Poisson.level(counts));
    return new Poisson(counts, levels);
  }

  boolean hasClasses() {
    return kind == Kind.CLASSES || kind == Kind.SEPARATE_CLASSES;
  }

  int terms() {
    return kind == Kind.SEPARATE_CLASSES ? 2 : 1;
  }

  int term(double label) {
    return kind == Kind.SEPARATE_CLASSES ? (int) label : 0;
  }

  double target(double label) {
    return hasClasses() ? 2 * label - 1 : label;
  }
}
