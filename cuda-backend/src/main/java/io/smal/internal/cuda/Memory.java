package io.smal.internal.cuda;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import jcuda.driver.JCudaDriver;

/** Device allocations that are freed together. */
final class Memory implements AutoCloseable {
  private final Driver driver;
  private final Transfers transfers;
  private final Consumer<Memory> onClose;
  private final List<Address> allocations = new ArrayList<>();

  Memory(Driver driver, Transfers transfers, Consumer<Memory> onClose) {
    this.driver = driver;
    this.transfers = transfers;
    this.onClose = onClose;
  }

  /** Returns memory that holds anything. The driver refuses a size of zero. */
  Address bytes(long count) {
    Address address = new Address();
    driver.call("cuMemAlloc", () -> JCudaDriver.cuMemAlloc(address, Math.max(count, 1)));
    allocations.add(address);
    return address;
  }

  Address doubles(long count) {
    return bytes(count * Double.BYTES);
  }

  Address zeros(long count) {
    Address address = doubles(count);
    clear(address, count * Double.BYTES);
    return address;
  }

  void clear(Address address, long bytes) {
    if (bytes > 0) {
      driver.call("cuMemsetD8", () -> JCudaDriver.cuMemsetD8(address, (byte) 0, bytes));
    }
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
    long[] words = Words.of(structs);
    return upload((long) words.length * Long.BYTES, writer -> writer.put(words, 0, words.length));
  }

  /** Frees one allocation ahead of the others. */
  void free(Address address) {
    allocations.remove(address);
    free(List.of(address));
  }

  private void free(List<Address> some) {
    if (!some.isEmpty()) {
      // A launch may still be reading, and cuMemFree does not promise to wait for it.
      driver.release("cuCtxSynchronize", JCudaDriver::cuCtxSynchronize);
    }
    some.forEach(address -> driver.release("cuMemFree", () -> JCudaDriver.cuMemFree(address)));
  }

  @Override
  public void close() {
    free(allocations);
    allocations.clear();
    onClose.accept(this);
  }
}
