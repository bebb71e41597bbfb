package io.smal.internal.io.source;

import java.io.IOException;
import java.util.concurrent.CancellationException;

/** Calls a library that decodes a format, and that answers damage with any exception at all. */
public final class Foreign {
  private Foreign() {}

  @FunctionalInterface
  public interface Decoding<T> {
    T get() throws IOException;
  }

  /** Returns what is decoded, or else says that the {@code kind} of file is damaged. */
  public static <T> T call(Source source, String kind, Decoding<T> decoding) {
    try {
      return decoding.get();
    } catch (BadInput | CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("interrupted while reading");
      }
      String detail = e.getMessage() == null ? "" : " (" + Messages.quote(e.getMessage()) + ")";
      throw new BadInput(
          source.name() + ": the " + kind + " is damaged, or of a rare kind" + detail, e);
    }
  }
}
