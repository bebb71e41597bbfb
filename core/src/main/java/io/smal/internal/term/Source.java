package io.smal.internal.term;

import io.smal.internal.backend.AffineMap;
import io.smal.matrix.Matrix;
import java.util.Optional;

/** The immutable description of a function h(Ax + b), wherever its rows may live. */
public interface Source {
  /** Returns how many of the first variables it reads. */
  int variables();

  /** Returns the matrix that a backend would load, if there is one on this machine. */
  Optional<Matrix> matrix();

  /** Creates the state that a solve works on. */
  Rows open(Engine engine);

  /** Returns this function of {@code inner(x)}. */
  default Source of(AffineMap inner) {
    throw new IllegalArgumentException("this function cannot be composed with an operator");
  }
}
