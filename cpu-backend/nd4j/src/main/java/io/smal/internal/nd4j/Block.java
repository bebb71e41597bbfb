package io.smal.internal.nd4j;

import io.smal.internal.backend.BackendException;
import org.bytedeco.javacpp.DoublePointer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A row-major ND4J array of doubles, which starts as zeros, and its address for BLAS. */
final class Block implements AutoCloseable {
  final int rows;
  final int columns;
  private final INDArray array;
  private final DoublePointer pointer;
  private boolean closed;

  Block(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    long bytes = (long) rows * columns * Double.BYTES;
    try {
      // Detached, so that a workspace that the caller has open does not reclaim it.
      array = Nd4j.createUninitializedDetached(DataType.DOUBLE, 'c', rows, columns);
    } catch (OutOfMemoryError | RuntimeException e) {
      throw new BackendException(
          "ND4J could not allocate " + (bytes >> 20) + " MB more: use the cpu backend", e);
    }
    pointer = new DoublePointer(array.data().addressPointer());
    DoublePointer.memset(pointer, 0, bytes);
  }

  /** Returns the address of a row. It is valid until the next call on this block. */
  DoublePointer at(int row) {
    if (closed) {
      throw new IllegalStateException("the matrix or its backend has been closed");
    }
    return pointer.position((long) row * columns);
  }

  /** Copies entries into the start of a row. */
  void write(int row, double[] source, int from, int length) {
    at(row).put(source, from, length);
  }

  /** Copies entries out of the start of a row. */
  void read(int row, double[] target, int from, int length) {
    at(row).get(target, from, length);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      array.close();
    }
  }
}
