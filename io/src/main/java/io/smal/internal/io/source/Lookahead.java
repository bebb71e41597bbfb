package io.smal.internal.io.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.CancellationException;

/** A stream whose next bytes can be seen before they are read. Pipes and files behave alike. */
public final class Lookahead extends BlockStream {
  private final InputStream in;
  private byte[] ahead = {};
  private int taken;
  private long position;

  public Lookahead(InputStream in) {
    this.in = in;
  }

  /** Returns up to {@code length} of the next bytes, one to a character, and leaves them unread. */
  String peek(int length) throws IOException {
    int held = ahead.length - taken;
    if (held < length) {
      byte[] longer = Arrays.copyOfRange(ahead, taken, taken + length);
      ahead = Arrays.copyOf(longer, held + in.readNBytes(longer, held, length - held));
      taken = 0;
    }
    return new String(ahead, taken, Math.min(length, ahead.length - taken), ISO_8859_1);
  }

  /** Returns the number of bytes read so far. */
  public long position() {
    return position;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted while reading");
    }
    int count = Math.min(length, ahead.length - taken);
    if (count > 0) {
      System.arraycopy(ahead, taken, target, offset, count);
      taken += count;
    } else {
      count = in.read(target, offset, length);
    }
    position += Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
