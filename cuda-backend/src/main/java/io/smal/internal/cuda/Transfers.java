package io.smal.internal.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import jcuda.Pointer;
import jcuda.driver.JCudaDriver;

/**
 * Copies between host and device, a panel at a time through one direct buffer. Many short rows then
 * make few copies, and no Java array is pinned while the device is awaited.
 */
final class Transfers {
  private final Context context;
  private final ByteBuffer panel;
  private final Pointer host;

  Transfers(Context context, int panelBytes) {
    this.context = context;
    this.panel = ByteBuffer.allocateDirect(panelBytes).order(ByteOrder.nativeOrder());
    this.host = Pointer.to(panel);
  }

  /** Uploads whatever the source puts, end to end. All of it must be of one type. */
  void upload(Address target, Consumer<Writer> source) {
    Writer writer = new Writer(target);
    panel.clear();
    source.accept(writer);
    writer.flush();
  }

  void upload(Address target, double[] values, int count) {
    upload(target, writer -> writer.put(values, 0, count));
  }

  /** Hands the sink a reader of the given number of doubles. Waits for all launches so far. */
  void download(Address source, long count, Consumer<Reader> sink) {
    panel.limit(0);
    sink.accept(new Reader(source, count * Double.BYTES));
  }

  void download(Address source, double[] values, int count) {
    download(source, count, reader -> reader.get(values, count));
  }

  /** Moves part of an array to or from the panel, at the panel's position. */
  private interface Piece {
    void copy(int done, int count);
  }

  private void inPieces(int count, int width, Runnable turnPanel, Piece piece) {
    for (int done = 0; done < count; ) {
      if (!panel.hasRemaining()) {
        turnPanel.run();
      }
      int now = Math.min(count - done, panel.remaining() / width);
      piece.copy(done, now);
      panel.position(panel.position() + now * width);
      done += now;
    }
  }

  final class Writer {
    private Address next;

    private Writer(Address target) {
      next = target;
    }

    void put(double[] values, int from, int count) {
      inPieces(
          count,
          Double.BYTES,
          this::flush,
          (done, now) -> panel.asDoubleBuffer().put(values, from + done, now));
    }

    void put(float[] values, int from, int count) {
      inPieces(
          count,
          Float.BYTES,
          this::flush,
          (done, now) -> panel.asFloatBuffer().put(values, from + done, now));
    }

    void put(int[] values, int from, int count) {
      inPieces(
          count,
          Integer.BYTES,
          this::flush,
          (done, now) -> panel.asIntBuffer().put(values, from + done, now));
    }

    void put(long[] values, int from, int count) {
      inPieces(
          count,
          Long.BYTES,
          this::flush,
          (done, now) -> panel.asLongBuffer().put(values, from + done, now));
    }

    private void flush() {
      int bytes = panel.position();
      if (bytes > 0) {
        context.call("cuMemcpyHtoD", () -> JCudaDriver.cuMemcpyHtoD(next, host, bytes));
        next = next.plusBytes(bytes);
      }
      panel.clear();
    }
  }

  final class Reader {
    private Address next;
    private long left;

    private Reader(Address source, long bytes) {
      next = source;
      left = bytes;
    }

    void get(double[] values, int count) {
      inPieces(
          count,
          Double.BYTES,
          this::fetch,
          (done, now) -> panel.asDoubleBuffer().get(values, done, now));
    }

    void skip(int count) {
      inPieces(count, Double.BYTES, this::fetch, (done, now) -> {});
    }

    private void fetch() {
      if (left == 0) {
        throw new IllegalStateException("read past the end of a download");
      }
      int bytes = (int) Math.min(left, panel.capacity());
      context.call("cuMemcpyDtoH", () -> JCudaDriver.cuMemcpyDtoH(host, next, bytes));
      next = next.plusBytes(bytes);
      left -= bytes;
      panel.clear().limit(bytes);
    }
  }
}
