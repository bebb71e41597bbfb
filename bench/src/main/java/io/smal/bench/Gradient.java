package io.smal.bench;

import io.smal.data.DataSet;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.Products;
import io.smal.internal.strategy.choice.Backends;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/** The kernel of every solve, {@code X'(Xb - y)}, on one backend and at {@code b[j] = sin j}. */
final class Gradient implements AutoCloseable {
  private final Backend backend;
  private final Products products;
  private final double[] point;
  private final double[] scores;
  private final double[] response;
  private final double[] gradient;
  private final double[] residuals;

  Gradient(String name, int threads, DataSet data) {
    Matrix matrix = data.features();
    backend = open(name, threads, matrix);
    products = backend.load(matrix);
    point = new double[matrix.columns()];
    Arrays.setAll(point, Math::sin);
    scores = new double[matrix.rows()];
    response = data.response().numbers();
    residuals = new double[matrix.rows()];
    gradient = new double[matrix.columns()];
  }

  /** Opens the named backend, and never one that it would fall back to. */
  static Backend open(String name, int threads, Matrix matrix) {
    Request request = new Request(threads, 0, matrix.entries(), matrix.entries() * Double.BYTES);
    Backends.Choice choice = Backends.choose(name, request);
    if (!choice.name().equals(name)) {
      throw new IllegalStateException(String.join("; ", choice.notes()));
    }
    return choice.provider().open(request);
  }

  double[] compute() {
    products.sweep(point, scores, this::subtractResponse, residuals, gradient);
    return gradient;
  }

  /** Returns the first half alone: {@code Xb}. */
  double[] multiply() {
    products.multiply(point, scores);
    return scores;
  }

  /** Returns the second half alone, for {@code y} in place of the residuals. */
  double[] multiplyTransposed() {
    products.multiplyTransposed(response, gradient);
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
