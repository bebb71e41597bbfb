package io.smal.internal.nd4j;

import static org.bytedeco.openblas.presets.openblas_nolapack.blas_get_num_threads;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads;

/**
 * Holds OpenBLAS to one thread while any backend is open, because its sums change with its thread
 * count. That count belongs to the process, so the last backend to close puts it back.
 */
final class OneThread {
  private static int holders;
  private static int before;

  private OneThread() {}

  static synchronized void hold() {
    if (holders++ == 0) {
      before = blas_get_num_threads();
      blas_set_num_threads(1);
    }
  }

  static synchronized void release() {
    if (--holders == 0 && before > 0) {
      blas_set_num_threads(before);
    }
  }
}
