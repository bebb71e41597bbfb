package io.smal.internal.cuda;

import java.util.ArrayList;
import java.util.List;

/**
 * Memory for an operation that repeats, since to allocate and free would wait for the card each
 * time. The k-th request of an operation gets the allocation of the last one's, if that is enough.
 */
final class Scratch {
  /** A vector is sent as a list of its entries if no more than this share of them is not zero. */
  private static final double LISTED_SHARE = 0.25;

  /** A shorter vector is not worth the launch that a list needs. */
  private static final int SHORTEST_LISTED = 1 << 12;

  private record Slot(Address address, long bytes) {}

  private final Device device;
  private final Memory memory;
  private final List<Slot> slots = new ArrayList<>();
  private int next;

  Scratch(Device device, Memory memory) {
    this.device = device;
    this.memory = memory;
  }

  /** Begins an operation, which may overwrite all that the last one was given. */
  Scratch begin() {
    next = 0;
    return this;
  }

  Address bytes(long count) {
    if (next == slots.size()) {
      slots.add(new Slot(memory.bytes(count), count));
    } else if (slots.get(next).bytes < count) {
      // Growing by half at least keeps the allocations few.
      long grown = Math.max(count, slots.get(next).bytes / 16 * 24);
      Slot larger = new Slot(memory.bytes(grown), grown);
      memory.free(slots.set(next, larger).address);
    }
    return slots.get(next++).address;
  }

  Address doubles(long count) {
    return bytes(count * Double.BYTES);
  }

  Address upload(double[] values, int count) {
    Address address = doubles(count);
    device.transfers.upload(address, values, count);
    return address;
  }

  Address upload(int[] values, int count) {
    Address address = bytes((long) count * Integer.BYTES);
    device.transfers.upload(address, writer -> writer.put(values, 0, count));
    return address;
  }

  Address upload(List<? extends Record> structs) {
    long[] words = Words.of(structs);
    Address address = doubles(words.length);
    device.transfers.upload(address, writer -> writer.put(words, 0, words.length));
    return address;
  }

  /** Uploads the first entries of vectors [from, to), end to end. They may be mostly zeros. */
  Address upload(double[][] vectors, int from, int to, int length) {
    int size = Math.multiplyExact(to - from, length);
    Address address = doubles(size);
    int count = size < SHORTEST_LISTED ? -1 : countIfFew(vectors, from, to, length);
    int[] places = new int[Math.max(0, count)];
    double[] values = new double[places.length];
    for (int k = from, found = 0; found < count; k++) {
      for (int j = 0; j < length; j++) {
        if (vectors[k][j] != 0) {
          places[found] = (k - from) * length + j;
          values[found++] = vectors[k][j];
        }
      }
    }
    // These two are asked for in either case, so that later requests keep their allocations.
    Address listedPlaces = upload(places, places.length);
    Address listedValues = upload(values, values.length);
    if (count >= 0) {
      memory.clear(address, (long) size * Double.BYTES);
      device.kernels.scatter(device.across(count), count, listedPlaces, listedValues, address);
    } else {
      device.transfers.upload(
          address,
          writer -> {
            for (int k = from; k < to; k++) {
              writer.put(vectors[k], 0, length);
            }
          });
    }
    return address;
  }

  /** Returns how many entries are not zero, or -1 if they are too many to list. */
  private static int countIfFew(double[][] vectors, int from, int to, int length) {
    int most = (int) (LISTED_SHARE * (to - from) * length);
    int count = 0;
    for (int k = from; k < to && count <= most; k++) {
      for (int j = 0; j < length && count <= most; j++) {
        count += vectors[k][j] != 0 ? 1 : 0;
      }
    }
    return count <= most ? count : -1;
  }
}
