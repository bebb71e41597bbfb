package io.smal.internal.backend;

/**
 * Which entries of a product matter. An entry may be dropped if its score is at most the level, and
 * so many others score higher.
 *
 * @param level positive, or zero to keep every entry
 */
public record Screen(ScreenNorms norms, double level, int best) {
  /** A threshold is a multiple of the level over this. */
  public static final int THRESHOLDS = 1024;

  /** Returns whether it may drop enough entries to repay the search for the others. */
  boolean narrows() {
    return level > 0 && best < norms.weights().length / 2;
  }
}
