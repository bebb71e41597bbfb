package io.smal.internal.backend;

import io.smal.matrix.BlockMatrix;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Offers a backend through {@link java.util.ServiceLoader}. Constructing one must cost nothing. */
public interface BackendProvider {
  /**
   * What a solve asks for.
   *
   * @param threads the most threads to use, the caller's included
   * @param device which card, where there are several
   * @param entries the stored entries of the problem's matrices
   * @param bytes the memory that those matrices and the solver's vectors take
   */
  record Request(int threads, int device, long entries, long bytes) {
    /** The solver keeps about twelve doubles for each row and each column. */
    private static final long WORKING_BYTES = 96;

    /** Returns the request with one more matrix. */
    public Request plus(Matrix matrix) {
      long vectors = WORKING_BYTES * (matrix.rows() + matrix.columns());
      return new Request(
          threads, device, entries + matrix.entries(), bytes + bytesOf(matrix) + vectors);
    }

    /** Returns the memory that a matrix's entries take. */
    public static long bytesOf(Matrix matrix) {
      if (matrix instanceof BlockMatrix block) {
        return bytesOf(block.features());
      }
      if (matrix instanceof DenseMatrix dense) {
        return matrix.entries() * (dense.isSinglePrecision() ? Float.BYTES : Double.BYTES);
      }
      return matrix.entries() * (Double.BYTES + Integer.BYTES);
    }
  }

  /** Returns the name that users choose this backend by. */
  String name();

  /** Returns the rank in the automatic choice: the highest is tried first, a negative one never. */
  int priority();

  /** Returns one line on the engine and hardware that would be used. May probe. */
  String describe(Request request);

  /** Returns one line on why the backend cannot serve and what to do, or nothing if it can. */
  Optional<String> obstacle(Request request);

  /** Returns whether the next backend in rank, and not an error, answers an obstacle. */
  default boolean fallsBack() {
    return false;
  }

  /** Does what would otherwise slow this JVM's first large solve. Touches no device. */
  default void warmUp(BooleanSupplier cancelled) {}

  /** Opens the backend, which {@link #obstacle} has cleared. */
  Backend open(Request request);
}
