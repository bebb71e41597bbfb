package io.smal.internal.simd;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarBackend;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between vector kernels and plain loops. A vector kernel crawls until C2 has compiled it,
 * and a small problem is solved sooner than that.
 */
final class SimdBackend implements Backend {
  /** The entries from which a problem repays the compilation, for its small parts too. */
  private static final long LARGE_PROBLEM = 1 << 15;

  /** The order from which factoring repays it in any problem. */
  private static final int LARGE_ORDER = 192;

  /** The order below which packing costs more than vectors save. */
  private static final int TINY_ORDER = 40;

  private final Backend plain = new ScalarBackend();
  private final Workspace workspace = new Workspace();
  private final Pool pool;
  private final boolean large;
  private @Nullable Kernels kernels;

  SimdBackend(Request request) {
    pool = new Pool(request.threads());
    large = request.entries() >= LARGE_PROBLEM;
  }

  @Override
  public String name() {
    return SimdProvider.NAME;
  }

  @Override
  public Products load(Matrix matrix) {
    if (matrix.entries() == 0 || (!large && matrix.entries() < LARGE_PROBLEM)) {
      return plain.load(matrix);
    }
    return matrix instanceof DenseMatrix dense
        ? new DenseProducts(dense, kernels(), pool, workspace)
        : new SparseProducts((SparseMatrix) matrix, pool);
  }

  @Override
  public boolean factor(double[][] lower) {
    return lower.length < (large ? TINY_ORDER : LARGE_ORDER)
        ? plain.factor(lower)
        : new Cholesky(kernels(), lower, workspace).factor(pool);
  }

  private Kernels kernels() {
    if (kernels == null) {
      kernels = Kernels.load();
    }
    return kernels;
  }

  @Override
  public void close() {
    pool.close();
  }
}
