package io.smal.internal.cuda;

import java.util.stream.IntStream;

/**
 * The Gram matrix of sparse columns, a batch of its rows at a time. The batch's columns are made
 * dense, and multiplied by short pieces of the others, so no thread walks a whole column.
 */
final class SparseGram {
  private SparseGram() {}

  /** Returns {@code [B 1]' diag(w) B}, for the given columns B of a matrix with so many rows. */
  static Square of(
      Device device, Memory work, SparseRows transpose, int rows, Address weights, int[] columns) {
    int order = columns.length;
    int step = device.tuning.serialSteps();
    int[] firstPieces = new int[order + 1];
    IntStream.Builder ends = IntStream.builder();
    for (int b = 0; b < order; b++) {
      firstPieces[b + 1] = firstPieces[b];
      int end = transpose.starts()[columns[b] + 1];
      for (long from = transpose.starts()[columns[b]]; from < end; from += step) {
        ends.add((int) from).add((int) Math.min(end, from + step));
        firstPieces[b + 1]++;
      }
    }
    int most =
        device.tuning.panelRows(
            Math.min(order + 1, device.threads), Math.max(rows, firstPieces[order]));
    Address picked = work.upload(columns);
    Address pieceEnds = work.upload(ends.build().toArray());
    Address pieceStarts = work.upload(firstPieces);
    Address spread = work.doubles((long) rows * most);
    Address partials = work.doubles((long) firstPieces[order] * most);
    Square gram = new Square(device, work, order + 1);
    Kernels kernels = device.kernels;
    for (int first = 0; first <= order; first += most) {
      int batch = Math.min(most, order + 1 - first);
      int reach = Math.min(order, first + batch);
      long pieces = firstPieces[reach];
      work.clear(spread, (long) rows * batch * Double.BYTES);
      Kernels.Grid layers = device.across(rows / batch).layered(batch);
      kernels.spreadColumns(layers, transpose.rows(), rows, weights, order, picked, first, spread);
      kernels.multiplyPieces(
          device.across(pieces * batch),
          transpose.rows(),
          pieces,
          pieceEnds,
          batch,
          spread,
          partials);
      kernels.addPieces(
          device.across((long) reach * batch),
          reach,
          pieceStarts,
          batch,
          partials,
          gram.order,
          gram.at(first, 0));
    }
    return gram;
  }
}
