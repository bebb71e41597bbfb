package io.smal.internal.io.source;

/**
 * A reader's refusal of a file, with a complete message. The API turns it into its own exception.
 */
public final class BadInput extends IllegalArgumentException {
  public BadInput(String message) {
    super(message);
  }

  public BadInput(String message, Throwable cause) {
    super(message, cause);
  }
}
