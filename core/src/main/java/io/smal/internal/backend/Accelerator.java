package io.smal.internal.backend;

import io.smal.matrix.Matrix;

/**
 * A backend with a memory of its own, such as a GPU. A solve never has it alone: {@link Offloading}
 * pairs it with a backend of the host. Any failure is a {@link BackendException}, and leaves the
 * operation's inputs as they were.
 */
public interface Accelerator extends Backend {
  /** Uploads a matrix. */
  @Override
  ResidentMatrix load(Matrix matrix);
}
