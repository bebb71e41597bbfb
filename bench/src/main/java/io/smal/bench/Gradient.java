package io.smal.bench;

import io.smal.data.DataSet;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.Products;
import io.smal.internal.solver.Backends;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/** The kernel of every solve, {@code X'(Xb - y)}, on one backend and at {@code b[j] = sin j}. */
final class Gradient implements AutoCloseable {
  final Backend backend;
  final Products products;
  final double[] point;
  final double[] scores;
  final double[] response;
  final double[] gradient;
  private final double[] residuals;

  Gradient(String name, int threads, DataSet data) {
    Matrix matrix = data.features();
    Request request = new Request(threads, 0, matrix.entries(), bytes(matrix));
    Backends.Choice choice = Backends.choose(name, request);
    if (!choice.name().equals(name)) {
      throw new IllegalStateException(String.join("; ", choice.notes()));
    }
    backend = choice.provider().open(request);
    products = backend.load(matrix);
    point = new double[matrix.columns()];
    Arrays.setAll(point, Math::sin);
    scores = new double[matrix.rows()];
    response = data.response().numbers();
    residuals = new double[matrix.rows()];
    gradient = new double[matrix.columns()];
  }

  /** Returns the size of the stored entries, with their indices if the matrix is sparse. */
  static long bytes(Matrix matrix) {
    return matrix.entries()
        * (matrix instanceof DenseMatrix dense
            ? (dense.isSinglePrecision() ? Float.BYTES : Double.BYTES)
            : Double.BYTES + Integer.BYTES);
  }

  double[] compute() {
    products.sweep(point, scores, this::subtractResponse, residuals, gradient);
    return gradient;
  }

  private void subtractResponse(int from, int to) {
    for (int i = from; i < to; i++) {
      residuals[i] = scores[i] - response[i];
    }
  }

  @Override
  public void close() {
    products.close();
    backend.close();
  }
}
