package io.smal.internal.model.kernel;

import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values of several kernels between any source row and a tile of target rows, for one thread.
 * Kernels of the same columns share their products and distances.
 */
final class KernelTile {
  /**
   * A kernel, and the two sets of rows that it compares.
   *
   * @param given a precomputed kernel's values, with a row for each source
   */
  record Operands(
      KernelFunction kernel, KernelRows targets, KernelRows sources, @Nullable Matrix given) {}

  private final List<Operands> kernels;
  private final Similarity[] similarities;
  private final boolean[] loaded;

  /** For each kernel, the first that has its columns. */
  private final int[] firstAlike;

  private int[] rows = new int[0];

  KernelTile(List<Operands> kernels) {
    this.kernels = kernels;
    List<List<String>> columns = kernels.stream().map(each -> each.kernel.columns()).toList();
    firstAlike = columns.stream().mapToInt(columns::indexOf).toArray();
    similarities = new Similarity[kernels.size()];
    loaded = new boolean[kernels.size()];
  }

  /** Returns the most rows of a tile. There are no more tiles than need be, and of like size. */
  static int height(List<Operands> kernels) {
    int rows = kernels.get(0).targets.rows();
    int most = kernels.stream().mapToInt(k -> Similarity.height(k.targets)).min().orElseThrow();
    return Math.max(1, count(rows, Math.max(1, count(rows, most))));
  }

  /** Returns how many tiles of a height hold so many rows. */
  static int count(int rows, int height) {
    return (rows + height - 1) / height;
  }

  /** Moves to the targets {@code rows[from]} up to {@code rows[to]}. */
  void moveTo(int[] rows, int from, int to) {
    if (!Arrays.equals(this.rows, 0, this.rows.length, rows, from, to)) {
      this.rows = Arrays.copyOfRange(rows, from, to);
      Arrays.fill(loaded, false);
    }
  }

  /** Writes the values of one kernel between a source and the tile's rows. */
  void column(int kernel, int source, double[] out) {
    Operands operands = kernels.get(kernel);
    if (operands.given != null) {
      for (int i = 0; i < rows.length; i++) {
        out[i] = operands.given.get(source, rows[i]);
      }
      return;
    }
    int first = firstAlike[kernel];
    if (similarities[first] == null) {
      similarities[first] = new Similarity(operands.targets, operands.sources, height(kernels));
    }
    if (!loaded[first]) {
      similarities[first].load(rows);
      loaded[first] = true;
    }
    similarities[first].under(operands.kernel, source, out);
  }
}
