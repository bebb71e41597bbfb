package io.smal.internal.spark;

import io.smal.internal.atom.Atom;
import io.smal.model.Loss;
import java.io.Serializable;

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
    /** 0 and 1, for y = -1 and y = 1. */
    CLASSES,
    /** The same, with the rows of label k in term k. */
    SEPARATE_CLASSES
  }

  Loss loss() {
    return Loss.parse(lossName);
  }

  Atom atom() {
    return loss().elementwise().atom();
  }

  boolean hasClasses() {
    return kind != Kind.NUMBERS;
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
