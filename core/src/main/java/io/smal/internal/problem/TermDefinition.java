package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import io.smal.internal.linalg.AffineMap;
import io.smal.matrix.Matrix;
import java.util.Optional;

/** The immutable description of a function h(Ax + b), wherever its rows may live. */
public interface TermDefinition {
  /** Returns h. A quadratic form counts as a sum of squares. */
  Atom atom();

  /** Returns how many of the first variables it reads. */
  int variables();

  /** Returns the variable that is added to every row, or -1. */
  default int intercept() {
    return -1;
  }

  /**
   * Returns whether its conjugate is known row by row, as that of each built-in loss and measure
   * is.
   */
  default boolean isLossOrMeasure() {
    return atom().conjugate().isPresent();
  }

  /** Returns the matrix that a backend would load, if there is one on this machine. */
  Optional<Matrix> matrix();

  /** Returns the map as a stencil, if it is one. */
  default Optional<Stencil> stencil() {
    return Optional.empty();
  }

  /** Returns this function of {@code inner(x)}. */
  default TermDefinition of(AffineMap inner) {
    throw new IllegalArgumentException("this function cannot be composed with an operator");
  }
}
