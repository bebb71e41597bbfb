package io.smal.io;

import io.smal.internal.io.source.BadInput;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A file cannot be used. The message is complete, and meant for the person who supplied the file:
 * it names the file, the place, the cause, and the method of {@link ReadOptions} that settles it,
 * if one does.
 */
public final class InputException extends IllegalArgumentException {
  InputException(String message) {
    super(message);
  }

  InputException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Runs a reader, and throws its refusal as an exception of this class. */
  static <T> T from(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (BadInput refusal) {
      InputException thrown =
          new InputException(String.valueOf(refusal.getMessage()), refusal.getCause());
      thrown.setStackTrace(refusal.getStackTrace());
      throw thrown;
    }
  }
}
