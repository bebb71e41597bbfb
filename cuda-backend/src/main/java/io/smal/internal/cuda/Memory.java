package io.smal.internal.cuda;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import jcuda.driver.JCudaDriver;

/** Device allocations that are freed together. */
final class Memory implements AutoCloseable {
  private final Context context;
  private final Transfers transfers;
  private final Consumer<Memory> onClose;
  private final List<Address> allocations = new ArrayList<>();

  Memory(Context context, Transfers transfers, Consumer<Memory> onClose) {
    this.context = context;
    this.transfers = transfers;
    this.onClose = onClose;
  }

  /** Returns memory that holds anything. The driver refuses a size of zero. */
  Address bytes(long count) {
    Address address = new Address();
    context.call("cuMemAlloc", () -> JCudaDriver.cuMemAlloc(address, Math.max(count, 1)));
    allocations.add(address);
    return address;
  }

  Address doubles(long count) {
    return bytes(count * Double.BYTES);
  }

  Address zeros(long count) {
    Address address = doubles(count);
    if (count > 0) {
      context.call(
          "cuMemsetD8", () -> JCudaDriver.cuMemsetD8(address, (byte) 0, count * Double.BYTES));
    }
    return address;
  }

  Address upload(long bytes, Consumer<Transfers.Writer> source) {
    Address address = bytes(bytes);
    transfers.upload(address, source);
    return address;
  }

  Address upload(double[] values, int count) {
    return upload((long) count * Double.BYTES, writer -> writer.put(values, 0, count));
  }

  Address upload(double[] values) {
    return upload(values, values.length);
  }

  Address upload(int[] values) {
    return upload(
        (long) values.length * Integer.BYTES, writer -> writer.put(values, 0, values.length));
  }

  /** Uploads an array of structs. */
  Address upload(List<? extends Record> structs) {
    LongStream.Builder builder = LongStream.builder();
    structs.forEach(struct -> Words.write(struct, builder));
    long[] words = builder.build().toArray();
    return upload((long) words.length * Long.BYTES, writer -> writer.put(words, 0, words.length));
  }

  @Override
  public void close() {
    if (!allocations.isEmpty()) {
      // A launch may still be reading, and cuMemFree does not promise to wait for it.
      context.release(JCudaDriver::cuCtxSynchronize);
    }
    allocations.forEach(address -> context.release(() -> JCudaDriver.cuMemFree(address)));
    allocations.clear();
    onClose.accept(this);
  }
}
