package io.smal.internal.io.source;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * The content of one or more joined gzip members. Only padding may follow the last: the JDK's own
 * stream takes a member with a damaged header for the end, and so loses the rest in silence.
 */
final class GzipMembers extends BlockStream {
  /** Padding fills up a block. More zeros may be what a crash or a download left of a member. */
  private static final int BLOCK = 512;

  private final InputStream packed;
  private final Consumer<String> note;
  private InputStream member = nullInputStream();
  private int members;

  private GzipMembers(InputStream packed, Consumer<String> note) {
    this.note = note;
    this.packed = new BufferedInputStream(packed, 1 << 16);
  }

  static InputStream of(InputStream packed, Consumer<String> note) {
    return new GzipMembers(packed, note);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    try {
      int count;
      while ((count = member.read(target, offset, length)) < 0 && skipPadding()) {
        members++;
        member = new GzipCompressorInputStream(packed);
      }
      return count;
    } catch (EOFException e) {
      throw e;
    } catch (IOException e) {
      String where = members > 1 ? " in member " + members : "";
      throw new ZipException("the gzip data are damaged" + where + " (" + e.getMessage() + ")");
    }
  }

  /** Returns whether anything follows the zeros and line ends that tapes and transfers add. */
  private boolean skipPadding() throws IOException {
    int next;
    long skipped = -1;
    do {
      skipped++;
      packed.mark(1);
      next = packed.read();
    } while (next == 0 || next == '\n' || next == '\r');
    packed.reset();
    if (skipped > BLOCK) {
      note.accept(
          skipped
              + " empty bytes follow gzip member "
              + members
              + "; if they are damage and not padding, rows are missing");
    }
    return next >= 0;
  }
}
