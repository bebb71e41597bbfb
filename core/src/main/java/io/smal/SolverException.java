package io.smal;

import io.smal.internal.backend.BackendException;

/** A solve could not run on this machine. The message is one line on the cause and the remedy. */
public final class SolverException extends RuntimeException {
  SolverException(BackendException cause) {
    super(cause.getMessage(), cause);
  }
}
