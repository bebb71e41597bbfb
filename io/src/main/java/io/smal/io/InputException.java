package io.smal.io;

/**
 * A file cannot be used. The message is complete, and meant for the person who supplied the file:
 * it names the file, the place, the cause, and the method of {@link ReadOptions} that settles it,
 * if one does.
 */
public final class InputException extends IllegalArgumentException {
  InputException(String message) {
    super(message);
  }

  InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
