package io.smal.internal.backend;

/** A backend failed for a reason that its one-line message lets the user act on. */
public final class BackendException extends RuntimeException {
  public BackendException(String message) {
    super(message);
  }

  public BackendException(String message, Throwable cause) {
    super(message, cause);
  }
}
