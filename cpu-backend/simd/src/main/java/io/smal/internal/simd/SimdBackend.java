package io.smal.internal.simd;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.backend.VectorKernels;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Threads and kernels for one solve. */
final class SimdBackend implements Backend {
  /** The order below which packing costs more than tiles save. */
  private static final int TINY_ORDER = 40;

  private final Backend plain = new ScalarBackend();
  private final Supplier<Workspace> workspace;
  private final Pool pool;
  private final Kernels kernels;
  private final VectorKernels vectors;

  SimdBackend(int threads, Kernels kernels) {
    this.pool = new Pool(threads);
    this.kernels = kernels;
    this.vectors = new SimdVectors(kernels);
    this.workspace = Workspace.forEachThread(pool);
  }

  @Override
  public String name() {
    return SimdProvider.NAME;
  }

  @Override
  public Products load(Matrix matrix) {
    if (matrix.entries() == 0) {
      return plain.load(matrix);
    }
    return matrix instanceof DenseMatrix dense
        ? new DenseProducts(dense, kernels, pool, workspace)
        : new SparseProducts((SparseMatrix) matrix, pool);
  }

  @Override
  public boolean factor(double[][] lower) {
    return lower.length < TINY_ORDER
        ? plain.factor(lower)
        : eliminate(lower, lower.length, lower.length);
  }

  @Override
  public boolean eliminate(double[][] lower, int order, int pivots) {
    return (order < TINY_ORDER || pivots < Kernels.GROUP)
        ? plain.eliminate(lower, order, pivots)
        : new Cholesky(kernels, lower, order, pivots, workspace.get()).factor(pool);
  }

  @Override
  public VectorKernels vectors() {
    return vectors;
  }

  @Override
  public void inParallel(int count, IntConsumer task) {
    int parts = Math.min(count, Pool.MOST_TASKS);
    pool.run(
        parts,
        part -> {
          int end = ShardedProducts.share(count, part + 1, parts);
          for (int index = ShardedProducts.share(count, part, parts); index < end; index++) {
            task.accept(index);
          }
        });
  }

  @Override
  public void close() {
    pool.close();
  }
}
