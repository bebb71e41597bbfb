package io.smal.internal.term;

import io.smal.matrix.Matrix;
import java.util.Optional;

/** x'Qx / 2, for a symmetric positive semidefinite Q. */
public record QuadraticSource(Matrix curvature) implements Source {
  @Override
  public int variables() {
    return curvature.columns();
  }

  @Override
  public Optional<Matrix> matrix() {
    return Optional.of(curvature);
  }

  @Override
  public Rows open(Engine engine) {
    double[] zeros = new double[variables()];
    return new QuadraticRows(curvature, engine, zeros, 0, zeros);
  }
}
