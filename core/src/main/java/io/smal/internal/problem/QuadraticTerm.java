package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Huber;
import io.smal.matrix.Matrix;
import java.util.Optional;

/** x'Qx / 2, for a symmetric positive semidefinite Q. */
public record QuadraticTerm(Matrix curvature) implements TermDefinition {
  @Override
  public boolean isLossOrMeasure() {
    return false;
  }

  @Override
  public int variables() {
    return curvature.columns();
  }

  @Override
  public Optional<Matrix> matrix() {
    return Optional.of(curvature);
  }

  @Override
  public Atom atom() {
    return Huber.SQUARE;
  }
}
