package io.smal.internal.backend;

import static io.smal.internal.linalg.Vectors.dot;

import io.smal.matrix.Matrix;
import java.util.Optional;

/** Plain Java on one thread. It runs anywhere and holds nothing, so it is its own provider. */
public final class ScalarBackend implements Backend, BackendProvider {
  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public int priority() {
    return 0;
  }

  @Override
  public String describe(Request request) {
    return "plain Java on one thread";
  }

  @Override
  public Optional<String> obstacle(Request request) {
    return Optional.empty();
  }

  @Override
  public Backend open(Request request) {
    return this;
  }

  @Override
  public Products load(Matrix matrix) {
    return new ScalarProducts(matrix);
  }

  @Override
  public boolean factor(double[][] lower) {
    for (int i = 0; i < lower.length; i++) {
      double[] row = lower[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - dot(row, lower[j], j)) / lower[j][j];
      }
      double pivot = row[i] - dot(row, row, i);
      if (!(pivot > 0)) {
        return false;
      }
      row[i] = Math.sqrt(pivot);
    }
    return true;
  }

  @Override
  public void close() {}
}
