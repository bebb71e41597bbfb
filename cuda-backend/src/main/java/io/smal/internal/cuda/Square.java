package io.smal.internal.cuda;

/** A symmetric matrix on the device: the lower triangle of a square. Only the triangle travels. */
final class Square {
  final int order;
  private final Device device;
  private final Address cells;
  private final Address packed;

  /** The rows that travel together. */
  private final int height;

  /** Starts as zeros. */
  Square(Device device, Memory memory, int order) {
    this.device = device;
    this.order = order;
    cells = memory.zeros((long) order * order);
    height = device.tuning.panelRows(order, order);
    packed = memory.doubles((long) height * order);
  }

  Address at(long row, long column) {
    return cells.plusDoubles(row * order + column);
  }

  void upload(double[][] lower) {
    for (int first = 0; first < order; first += height) {
      int from = first;
      int to = Math.min(order, from + height);
      device.transfers.upload(
          packed,
          writer -> {
            for (int i = from; i < to; i++) {
              writer.put(lower[i], 0, i + 1);
            }
          });
      move(from, to, false);
    }
  }

  /** Overwrites the first i + 1 entries of each row i. */
  void download(double[][] lower) {
    for (int first = 0; first < order; first += height) {
      int from = first;
      int to = Math.min(order, from + height);
      move(from, to, true);
      device.transfers.download(
          packed,
          (to * (to + 1L) - from * (from + 1L)) / 2,
          reader -> {
            for (int i = from; i < to; i++) {
              reader.get(lower[i], i + 1);
            }
          });
    }
  }

  private void move(int from, int to, boolean packing) {
    device.kernels.moveTriangle(
        device.across((long) (to - from) * to), from, to, order, packing, cells, packed);
  }
}
