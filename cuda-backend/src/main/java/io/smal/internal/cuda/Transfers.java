package io.smal.internal.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import jcuda.Pointer;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.JCudaDriver;

/**
 * Copies between host and device, through two pinned buffers in each direction. The host fills or
 * reads one while the card copies the other. An upload waits only to reuse a buffer.
 */
final class Transfers implements AutoCloseable {
  private final Driver driver;
  private final List<Runnable> releases = new ArrayList<>();
  private final Buffer[] outgoing = new Buffer[2];
  private final Buffer[] incoming = new Buffer[2];
  private boolean closed;

  /** Pinned memory, and an event that follows the last copy to or from it. */
  private final class Buffer {
    final Pointer host = new Pointer();
    final CUevent copied = new CUevent();
    final ByteBuffer bytes;
    boolean inFlight;

    Buffer(int size) {
      bytes = driver.pin(host, size).order(ByteOrder.nativeOrder());
      releases.add(() -> driver.release("cuMemFreeHost", () -> JCudaDriver.cuMemFreeHost(host)));
      int flags = CUevent_flags.CU_EVENT_DISABLE_TIMING;
      driver.call("cuEventCreate", () -> JCudaDriver.cuEventCreate(copied, flags));
      releases.add(
          () -> driver.release("cuEventDestroy", () -> JCudaDriver.cuEventDestroy(copied)));
    }

    void mark() {
      driver.call("cuEventRecord", () -> JCudaDriver.cuEventRecord(copied, null));
      inFlight = true;
    }

    void await() {
      if (inFlight) {
        driver.call("cuEventSynchronize", () -> JCudaDriver.cuEventSynchronize(copied));
        inFlight = false;
      }
    }
  }

  Transfers(Driver driver, int bufferBytes) {
    this.driver = driver;
    try {
      for (int k = 0; k < 2; k++) {
        outgoing[k] = new Buffer(bufferBytes);
        incoming[k] = new Buffer(bufferBytes);
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /** Uploads whatever the source puts, end to end. All of it must be of one type. */
  void upload(Address target, Consumer<Writer> source) {
    requireOpen();
    Writer writer = new Writer(target);
    source.accept(writer);
    writer.send();
  }

  void upload(Address target, double[] values, int count) {
    upload(target, writer -> writer.put(values, 0, count));
  }

  /** Hands the sink a reader of the given number of doubles. Waits for all launches so far. */
  void download(Address source, long count, Consumer<Reader> sink) {
    requireOpen();
    sink.accept(new Reader(source, count * Double.BYTES));
  }

  void download(Address source, double[] values, int count) {
    download(source, count, reader -> reader.get(values, count));
  }

  /** Downloads vectors that lie end to end into the start of each array. */
  void download(Address source, double[][] vectors, int length) {
    download(
        source,
        (long) vectors.length * length,
        reader -> {
          for (double[] vector : vectors) {
            reader.get(vector, length);
          }
        });
  }

  /** The buffers' memory is gone once this is closed. */
  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the backend is closed");
    }
  }

  /** Moves part of an array to or from a buffer, at the buffer's position. */
  private interface Piece {
    void copy(ByteBuffer buffer, int done, int count);
  }

  /** The first of the pair is in use, and {@code turn} must leave one there that has room. */
  private static void inPieces(Buffer[] pair, Runnable turn, int count, int width, Piece piece) {
    for (int done = 0; done < count; ) {
      if (!pair[0].bytes.hasRemaining()) {
        turn.run();
      }
      ByteBuffer buffer = pair[0].bytes;
      int now = Math.min(count - done, buffer.remaining() / width);
      piece.copy(buffer, done, now);
      buffer.position(buffer.position() + now * width);
      done += now;
    }
  }

  private static void swap(Buffer[] pair) {
    Buffer first = pair[0];
    pair[0] = pair[1];
    pair[1] = first;
  }

  /** Writes behind the earlier uploads in the buffer, which may still be on their way. */
  final class Writer {
    private Address next;
    private int sent;

    private Writer(Address target) {
      next = target;
      ByteBuffer buffer = outgoing[0].bytes;
      sent = (buffer.position() + Long.BYTES - 1) & -Long.BYTES;
      buffer.position(sent);
    }

    void put(double[] values, int from, int count) {
      put(
          count,
          Double.BYTES,
          (to, done, now) -> to.asDoubleBuffer().put(values, from + done, now));
    }

    void put(float[] values, int from, int count) {
      put(count, Float.BYTES, (to, done, now) -> to.asFloatBuffer().put(values, from + done, now));
    }

    void put(int[] values, int from, int count) {
      put(count, Integer.BYTES, (to, done, now) -> to.asIntBuffer().put(values, from + done, now));
    }

    void put(long[] values, int from, int count) {
      put(count, Long.BYTES, (to, done, now) -> to.asLongBuffer().put(values, from + done, now));
    }

    private void put(int count, int width, Piece piece) {
      inPieces(outgoing, this::turn, count, width, piece);
    }

    private void send() {
      int bytes = outgoing[0].bytes.position() - sent;
      if (bytes > 0) {
        Pointer source = outgoing[0].host.withByteOffset(sent);
        driver.copy(true, bytes, () -> JCudaDriver.cuMemcpyHtoDAsync(next, source, bytes, null));
        next = next.plusBytes(bytes);
      }
    }

    private void turn() {
      send();
      outgoing[0].mark();
      swap(outgoing);
      outgoing[0].await();
      outgoing[0].bytes.clear();
      sent = 0;
    }
  }

  /** Reads one buffer while the next is on its way. */
  final class Reader {
    private Address next;
    private long left;

    private Reader(Address source, long bytes) {
      next = source;
      left = bytes;
      incoming[0].bytes.limit(0);
      request(incoming[1]);
    }

    void get(double[] values, int count) {
      inPieces(
          incoming,
          this::turn,
          count,
          Double.BYTES,
          (from, done, now) -> from.asDoubleBuffer().get(values, done, now));
    }

    /** No double may follow an odd number of these. */
    void get(int[] values, int count) {
      inPieces(
          incoming,
          this::turn,
          count,
          Integer.BYTES,
          (from, done, now) -> from.asIntBuffer().get(values, done, now));
    }

    private void request(Buffer buffer) {
      int bytes = (int) Math.min(left, buffer.bytes.capacity());
      buffer.bytes.clear().limit(bytes);
      if (bytes > 0) {
        driver.copy(
            false, bytes, () -> JCudaDriver.cuMemcpyDtoHAsync(buffer.host, next, bytes, null));
        buffer.mark();
        next = next.plusBytes(bytes);
        left -= bytes;
      }
    }

    private void turn() {
      swap(incoming);
      if (!incoming[0].bytes.hasRemaining()) {
        throw new IllegalStateException("read past the end of a download");
      }
      request(incoming[1]);
      incoming[0].await();
      // The stream runs in order, so every upload has arrived too.
      outgoing[0].bytes.clear();
      outgoing[1].inFlight = false;
    }
  }

  @Override
  public void close() {
    closed = true;
    if (!releases.isEmpty()) {
      driver.release("cuCtxSynchronize", JCudaDriver::cuCtxSynchronize);
    }
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
