package io.smal.internal.io.numpy;

import io.smal.data.Response;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.ColumnCursor;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The elements of a NumPy array, one by one in the order of the file. */
final class NpyVector implements ColumnCursor {
  private static final int BUFFER = 1 << 16;

  private final Source source;
  private final NpyHeader header;
  private final ByteBuffer buffer;
  private long unread;
  private int current;

  NpyVector(Source source, NpyHeader header) {
    this.source = source;
    this.header = header;
    unread = length();
    if (!source.mayHold((double) unread * header.size())) {
      throw source.error("the file is truncated: its header claims " + unread + " elements");
    }
    buffer = ByteBuffer.allocate(Math.max(BUFFER, header.size())).order(header.order()).limit(0);
  }

  long length() {
    return (long) header.rows() * header.columns();
  }

  @Override
  public void advance() throws IOException {
    if (!buffer.hasRemaining()) {
      int count = (int) Math.min(unread, buffer.capacity() / header.size());
      int bytes = count * header.size();
      if (count == 0 || source.stream().readNBytes(buffer.array(), 0, bytes) < bytes) {
        throw new EOFException();
      }
      buffer.clear().limit(bytes);
      unread -= count;
      if (unread == 0) {
        NpyReader.requireEnd(source);
      }
    }
    current = buffer.position();
    buffer.position(current + header.size());
  }

  /** Moves to the next element, which must be a number, and returns it. */
  double next() throws IOException {
    if (!isNumeric()) {
      throw source.error("this is an array of text, but must hold numbers");
    }
    advance();
    return number();
  }

  @Override
  public boolean isNumeric() {
    return !header.isText();
  }

  @Override
  public double number() {
    return header.element(buffer, current);
  }

  @Override
  public @Nullable String text() {
    return isNumeric()
        ? Response.canonical(Double.toString(number()))
        : header.text(buffer, current);
  }
}
