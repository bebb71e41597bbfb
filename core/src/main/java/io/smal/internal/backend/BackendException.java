package io.smal.internal.backend;

/** A backend failed for a reason that its one-line message lets the user act on. */
public final class BackendException extends RuntimeException {
  public BackendException(String message) {
    super(message);
  }

  public BackendException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns the refusal of a backend that was asked for by name. */
  public static BackendException cannotRun(String backend, String reason) {
    return new BackendException("the " + backend + " backend cannot run: " + reason);
  }
}
