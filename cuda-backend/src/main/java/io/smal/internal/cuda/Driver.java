package io.smal.internal.cuda;

import java.nio.ByteBuffer;
import java.util.function.IntSupplier;
import jcuda.Pointer;

/** The way to a card. Every call to CUDA goes through one, and any failure is thrown. */
interface Driver extends AutoCloseable {
  /** Makes a call to the driver API, which returns a status. */
  void call(String name, IntSupplier call);

  /** The same for the launch of a kernel. */
  default void launch(String name, IntSupplier call) {
    call(name, call);
  }

  /** The same for a copy between host and device. */
  default void copy(boolean up, int bytes, IntSupplier call) {
    call(up ? "cuMemcpyHtoDAsync" : "cuMemcpyDtoHAsync", call);
  }

  /** Makes a call to cuBLAS. */
  void blas(String name, IntSupplier call);

  /**
   * Makes a call that gives something back. After a kernel's fault these all fail, until the
   * process ends: to throw would only hide the fault.
   */
  void release(String name, Runnable call);

  /** Allocates memory of the host that the card can copy by itself, and points at it. */
  ByteBuffer pin(Pointer host, int bytes);

  /** Loads the libraries, and returns the kernels as the card can load them. */
  byte[] prepare();

  int mostThreadsPerBlock();

  int multiprocessors();

  @Override
  void close();
}
