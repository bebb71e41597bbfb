package io.smal.internal.model.kernel;

import io.smal.Monitor;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns of the kernels on the training rows, computed on demand, a tile of rows to a task. No
 * result depends on the threads, or on what the cache holds.
 *
 * <p>The cache admits columns while it has room, and drops one when it is no longer wanted. Sweeps
 * come round to each column in turn, so to drop the least recently used would never give a hit.
 */
final class KernelColumns {
  /** The multiply-adds between two looks at the clock: a few hundredths of a second. */
  private static final double TASK_WORK = 1e8;

  /** A kernel's formula costs about as much as so many features. */
  static final int FORMULA_WORK = 30;

  /** Up to about so many cells, every tile stays loaded. Beyond, each thread loads them in turn. */
  private static final int RESIDENT_CELLS = 1 << 22;

  /** Fewer sources do not repay loading a tile. */
  private static final int FEWEST_SOURCES = 64;

  /** Work on one tile, for the sources in [from, to) of a list. */
  private interface Task {
    void run(KernelTile values, int tile, int from, int to);
  }

  private final Monitor monitor;
  private final DeviceKernels device;
  private final int kernels;
  private final int[] allRows;
  private final int height;
  private final double sourceWork;
  private final KernelTile[] forBlocks;
  private final KernelTile[] forColumns;

  /** The kernels whose products are summed by column: all but the linear ones. */
  private final int[] summed;

  /** By source, tile and kernel. What is not held is null. */
  private final double[][][][] cache;

  private long room;
  private double entriesRead;

  KernelColumns(List<KernelTile.Operands> operands, long cacheBytes, Monitor monitor) {
    this.monitor = monitor;
    device = new DeviceKernels(operands, monitor);
    kernels = operands.size();
    allRows = IntStream.range(0, operands.get(0).targets().rows()).toArray();
    height = KernelTile.height(operands);
    double work = operands.stream().mapToDouble(k -> k.targets().meanCells() + FORMULA_WORK).sum();
    sourceWork = work * height;
    int tiles = KernelTile.count(allRows.length, height);
    forBlocks = workers(operands, Math.min(monitor.threads(), tiles));
    boolean resident = work * allRows.length <= RESIDENT_CELLS;
    forColumns = resident ? workers(operands, tiles) : forBlocks;
    summed = Vectors.where(kernels, m -> !operands.get(m).kernel().isLinear());
    cache = new double[allRows.length][][][];
    room = summed.length == 0 ? 0 : cacheBytes / Double.BYTES / summed.length / allRows.length;
  }

  private static KernelTile[] workers(List<KernelTile.Operands> operands, int count) {
    return Stream.generate(() -> new KernelTile(operands)).limit(count).toArray(KernelTile[]::new);
  }

  /** Returns the entries computed or read so far, over those of all the kernels' matrices. */
  double passes() {
    return entriesRead / kernels / allRows.length / allRows.length;
  }

  /** Returns each kernel's matrix on a set of rows, unless it is stopped first. */
  Optional<double[][][]> block(int[] set, BooleanSupplier stopped) {
    double[][][] block = new double[kernels][set.length][];
    entriesRead += (double) kernels * set.length * set.length;
    // A set is often a single tile, so the workers share each tile and divide its sources.
    int workers = Math.max(1, Math.min(forBlocks.length, set.length / FEWEST_SOURCES));
    int atOnce = (int) Math.max(workers, TASK_WORK / sourceWork);
    for (int first = 0; first < set.length; first += height) {
      for (int source = 0; source < set.length; source += atOnce) {
        if (stopped.getAsBoolean()) {
          return Optional.empty();
        }
        int top = first;
        int from = source;
        int count = Math.min(atOnce, set.length - from);
        monitor.inParallel(
            workers,
            w ->
                fill(
                    block,
                    set,
                    forBlocks[w],
                    top,
                    from + count * w / workers,
                    from + count * (w + 1) / workers));
      }
    }
    return Optional.of(block);
  }

  /** Writes the tile that starts at a place in the set, for the sources in [from, to). */
  private void fill(double[][][] block, int[] set, KernelTile values, int first, int from, int to) {
    int size = Math.min(height, set.length - first);
    values.moveTo(set, first, first + size);
    double[] column = new double[height];
    for (int k = from; k < to; k++) {
      for (int m = 0; m < kernels; m++) {
        block[m][k] = first == 0 ? new double[set.length] : block[m][k];
        values.column(m, set[k], column);
        System.arraycopy(column, 0, block[m][k], first, size);
      }
    }
  }

  /**
   * Returns each kernel's product with a vector, unless it is stopped first. That of a linear
   * kernel is left at zero.
   *
   * @param wanted whether a column is likely to be needed again
   */
  Optional<List<Gram.Sums>> times(double[] factors, IntPredicate wanted, BooleanSupplier stopped) {
    int[] sources = Vectors.where(summed.length == 0 ? 0 : factors.length, j -> factors[j] != 0);
    entriesRead += (double) kernels * sources.length * allRows.length;
    Map<Integer, Gram.Sums> taken = new HashMap<>();
    for (int m : summed) {
      device.times(m, sources, factors, stopped).ifPresent(sums -> taken.put(m, sums));
    }
    int[] left = Arrays.stream(summed).filter(m -> !taken.containsKey(m)).toArray();
    return onHost(left, left.length == 0 ? new int[0] : sources, factors, wanted, stopped)
        .map(
            parts ->
                IntStream.range(0, kernels)
                    .mapToObj(m -> taken.computeIfAbsent(m, unused -> joined(parts, m)))
                    .toList());
  }

  /** Returns the products of some kernels, by tile and kernel. */
  private Optional<ColumnSum[][]> onHost(
      int[] some, int[] sources, double[] factors, IntPredicate wanted, BooleanSupplier stopped) {
    for (int j : sources) {
      if (cache[j] == null && room > 0 && wanted.test(j)) {
        cache[j] = new double[KernelTile.count(allRows.length, height)][kernels][];
        room--;
      }
    }
    ColumnSum[][] parts = new ColumnSum[KernelTile.count(allRows.length, height)][kernels];
    for (int tile = 0; tile < parts.length; tile++) {
      int size = size(tile);
      Arrays.setAll(parts[tile], m -> new ColumnSum(size));
    }
    Task task =
        (values, tile, from, to) -> {
          double[] scratch = new double[size(tile)];
          for (int k = from; k < to; k++) {
            for (int m : some) {
              parts[tile][m].add(factors[sources[k]], column(values, tile, m, sources[k], scratch));
            }
          }
        };
    boolean finished = sources.length == 0 || overTiles(sources.length, stopped, task);
    for (int j : sources) {
      if (cache[j] != null && !wanted.test(j)) {
        cache[j] = null;
        room++;
      }
    }
    return finished ? Optional.of(parts) : Optional.empty();
  }

  private int size(int tile) {
    return Math.min(height, allRows.length - tile * height);
  }

  private Gram.Sums joined(ColumnSum[][] parts, int kernel) {
    Gram.Sums sums = new Gram.Sums(allRows.length);
    for (int tile = 0; tile < parts.length; tile++) {
      Gram.Sums part = parts[tile][kernel].total();
      System.arraycopy(part.high(), 0, sums.high(), tile * height, size(tile));
      System.arraycopy(part.low(), 0, sums.low(), tile * height, size(tile));
    }
    return sums;
  }

  private double[] column(KernelTile values, int tile, int kernel, int source, double[] scratch) {
    if (cache[source] == null) {
      values.column(kernel, source, scratch);
      return scratch;
    }
    double[][] held = cache[source][tile];
    if (held[kernel] == null) {
      held[kernel] = new double[scratch.length];
      values.column(kernel, source, held[kernel]);
    }
    return held[kernel];
  }

  /** Runs a task on every tile of the rows and every source. Returns false if it is stopped. */
  private boolean overTiles(int sources, BooleanSupplier stopped, Task task) {
    int tiles = KernelTile.count(allRows.length, height);
    for (int next = 0; next < tiles; next += forColumns.length) {
      int firstTile = next;
      int count = Math.min(forColumns.length, tiles - next);
      int sourcesAtOnce = (int) Math.max(1, TASK_WORK / (sourceWork * count));
      for (int w = 0; w < count; w++) {
        int first = (next + w) * height;
        forColumns[w].moveTo(allRows, first, Math.min(allRows.length, first + height));
      }
      for (int source = 0; source < sources; source += sourcesAtOnce) {
        if (stopped.getAsBoolean()) {
          return false;
        }
        int from = source;
        int to = Math.min(sources, from + sourcesAtOnce);
        monitor.inParallel(count, w -> task.run(forColumns[w], firstTile + w, from, to));
      }
    }
    return true;
  }
}
