package io.smal.internal.spark;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider;
import io.smal.internal.backend.Products;
import io.smal.internal.strategy.choice.Backends;
import io.smal.matrix.Matrix;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The executor's best backend, opened on demand and again after each {@link #close}. An executor
 * caches many more blocks than it runs tasks, so a block must hold no scratch memory between tasks.
 */
final class TaskBackend implements Backend {
  private static final BackendProvider.Request ONE_CORE = new BackendProvider.Request(1, 0, 0, 0);
  private static final BackendProvider PROVIDER = Backends.choose("auto", ONE_CORE).provider();

  private final IdentityHashMap<Matrix, Products> loaded = new IdentityHashMap<>();
  private @Nullable Backend open;

  private Backend backend() {
    open = open == null ? PROVIDER.open(ONE_CORE) : open;
    return open;
  }

  @Override
  public String name() {
    return PROVIDER.name();
  }

  @Override
  public Products load(Matrix matrix) {
    return new Products() {
      private Products now() {
        return loaded.computeIfAbsent(matrix, backend()::load);
      }

      @Override
      public void multiply(double[] x, double[] z) {
        now().multiply(x, z);
      }

      @Override
      public void multiplyTransposed(double[] u, double[] g) {
        now().multiplyTransposed(u, g);
      }

      @Override
      public void sweep(double[] x, double[] z, RowMap map, double[] u, double[] g) {
        now().sweep(x, z, map, u, g);
      }

      @Override
      public void moments(double[] weights, double[] shift, double[] sums, double[] squares) {
        now().moments(weights, shift, sums, squares);
      }

      @Override
      public void gram(
          double[] weights, int[] columns, double[] shift, double[][] lower, double[] sums) {
        now().gram(weights, columns, shift, lower, sums);
      }

      @Override
      public Matrix selectColumns(int[] columns) {
        return now().selectColumns(columns);
      }
    };
  }

  @Override
  public boolean factor(double[][] lower) {
    return backend().factor(lower);
  }

  @Override
  public void close() {
    loaded.clear();
    if (open != null) {
      open.close();
      open = null;
    }
  }
}
