package io.smal.internal.backend;

import io.smal.matrix.BlockMatrix;
import io.smal.matrix.Matrix;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A backend, the matrices loaded on it, and a count of the entries that it has read. */
public final class Engine implements AutoCloseable {
  private final Backend backend;
  private final IdentityHashMap<Matrix, Products> loaded = new IdentityHashMap<>();
  private final IdentityHashMap<Matrix, Map<double[], ColumnMoments>> moments =
      new IdentityHashMap<>();
  private double entriesRead;
  private BooleanSupplier stopped = () -> false;

  public Engine(Backend backend) {
    this.backend = backend;
  }

  public Backend backend() {
    return backend;
  }

  /** Loads a matrix once, however many terms read it. It stays until the engine is closed. */
  public Products shared(Matrix matrix) {
    if (matrix instanceof BlockMatrix block) {
      return new BlockProducts(block, shared(block.features()), false);
    }
    return loaded.computeIfAbsent(matrix, backend::load);
  }

  /** Loads a matrix for the caller alone, who closes it. */
  public Products load(Matrix matrix) {
    if (matrix instanceof BlockMatrix block) {
      return loaded.containsKey(block.features())
          ? shared(block)
          : new BlockProducts(block, backend.load(block.features()), true);
    }
    return backend.load(matrix);
  }

  /** Makes a pass over a matrix, which stays loaded only if it is shared. */
  public void withLoaded(Matrix matrix, Consumer<Products> pass) {
    Products shared = loaded.get(matrix);
    if (shared != null) {
      pass.accept(shared);
      return;
    }
    try (Products products = load(matrix)) {
      pass.accept(products);
    }
  }

  /** {@code z[k] = B x[k]}, where B is some increasing columns of a matrix. */
  public void multiplyColumns(Matrix matrix, int[] columns, double[][] x, double[][] z) {
    if (matrix instanceof BlockMatrix || !backend.multiplyOnDevice(matrix, columns, x, z)) {
      Matrix some = columns.length == matrix.columns() ? matrix : matrix.selectColumns(columns);
      withLoaded(some, products -> products.multiplyBlock(x, z));
    }
  }

  /** As {@link #load(Matrix)}, for a copy of part of a loaded matrix. */
  public Products load(Matrix copy, Products whole, Submatrix part) {
    return copy instanceof BlockMatrix ? load(copy) : backend.load(copy, whole, part);
  }

  /**
   * Returns a shared matrix's moments, which are kept for as long as the array of weights lives.
   */
  public ColumnMoments moments(Matrix matrix, double[] weights) {
    Map<double[], ColumnMoments> known =
        moments.computeIfAbsent(matrix, unused -> new WeakHashMap<>());
    ColumnMoments found = known.get(weights);
    if (found == null) {
      count((double) matrix.entries());
      found = ColumnMoments.of(matrix, weights, shared(matrix));
      known.put(weights, found);
    }
    return found;
  }

  /** Unloads a shared matrix that no term will read again. */
  public void release(Matrix matrix) {
    Products products = loaded.remove(matrix);
    moments.remove(matrix);
    if (products != null) {
      products.close();
    }
  }

  /** Says how long set-ups, which take no steps, learn that the present solve has ended. */
  public void stopWhen(BooleanSupplier ended) {
    stopped = ended;
  }

  public boolean isStopped() {
    return stopped.getAsBoolean();
  }

  /** Counts a pass over this many entries. */
  public void count(double entries) {
    entriesRead += entries;
  }

  public double entriesRead() {
    return entriesRead;
  }

  @Override
  public void close() {
    // A device that outlives this engine must let go of its matrices.
    loaded.values().forEach(Products::close);
    loaded.clear();
    moments.clear();
    backend.close();
  }
}
