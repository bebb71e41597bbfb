package io.smal.io;

/**
 * A reader's refusal of a file, with a complete message. The API turns it into its own exception.
 */
final class BadInput extends IllegalArgumentException {
  BadInput(String message) {
    super(message);
  }

  BadInput(String message, Throwable cause) {
    super(message, cause);
  }
}
