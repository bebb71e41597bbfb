package io.smal.internal.model.kernel;

import java.util.Arrays;

/**
 * The products and the distances of one row with each row of a tile, for one thread. Differences
 * are taken before they are squared, to keep the digits of rows that lie far from the origin.
 *
 * <p>A tile is held by feature, for the vector loops, unless it is very wide or very sparse. Then
 * it is held as compressed rows. Both add the same terms in the same order.
 */
final class Similarity {
  /** A tile has at most so many rows, so that a few vectors over them stay in the first cache. */
  private static final int MOST_ROWS = 1024;

  /** It has about so many cells at most, so that they stay in the second. */
  private static final int MOST_CELLS = 1 << 17;

  /** Vector loops gain nothing on fewer rows. */
  private static final int FEWEST_ROWS = 32;

  /** A stored cell of a compressed row costs about as much as so many in a vector loop. */
  private static final int COMPRESSED_COST = 30;

  private final KernelRows.Row reader;
  private final KernelRows.Row probe;
  private final double[][] byFeature;
  private final int[] starts;
  private int[] places = new int[0];
  private double[] cells = new double[0];
  private int size;

  private final double[] products;
  private final double[] distances;
  private final double[] scratch;

  /** The rows that the products and the distances are of, or -1. */
  private int productsOf;

  private int distancesOf;

  /** The tile takes up to {@code height} of the targets, which are compared with the sources. */
  Similarity(KernelRows targets, KernelRows sources, int height) {
    reader = targets.newRow();
    probe = sources.newRow();
    byFeature = new double[isHeldByFeature(targets) ? targets.width() : 0][height];
    starts = new int[height + 1];
    products = new double[height];
    distances = new double[height];
    scratch = new double[height];
  }

  private static boolean isHeldByFeature(KernelRows rows) {
    return rows.width() <= Math.min(MOST_CELLS / FEWEST_ROWS, COMPRESSED_COST * rows.meanCells());
  }

  /** Returns how many of these rows a tile should have. */
  static int height(KernelRows rows) {
    double width = isHeldByFeature(rows) ? rows.width() : rows.meanCells();
    return (int) Math.max(1, Math.min(MOST_ROWS, MOST_CELLS / width));
  }

  /** Makes the tile of some of the targets. */
  void load(int[] rows) {
    size = rows.length;
    productsOf = -1;
    distancesOf = -1;
    for (int i = 0; i < size; i++) {
      reader.read(rows[i]);
      for (int place = 0; place < byFeature.length; place++) {
        byFeature[place][i] = reader.values[place];
      }
      if (byFeature.length == 0) {
        compress(i);
      }
    }
  }

  private void compress(int i) {
    starts[i + 1] = starts[i] + reader.count;
    if (starts[i + 1] > cells.length) {
      places = Arrays.copyOf(places, 2 * starts[i + 1]);
      cells = Arrays.copyOf(cells, places.length);
    }
    for (int k = 0; k < reader.count; k++) {
      places[starts[i] + k] = reader.nonzero[k];
      cells[starts[i] + k] = reader.values[reader.nonzero[k]];
    }
  }

  /** Writes a kernel's values between one of the sources and the tile's rows. */
  void under(KernelFunction kernel, int source, double[] out) {
    if (kernel.isLinear()) {
      System.arraycopy(products(source), 0, out, 0, size);
    } else if (kernel.degree() > 0) {
      KernelLoops.power(products(source), kernel.degree(), out, size);
    } else {
      KernelLoops.exp(kernel.gamma(), distances(source), scratch, out, size);
    }
  }

  private double[] products(int source) {
    if (productsOf != source) {
      productsOf = source;
      probe.read(source);
      Arrays.fill(products, 0);
      for (int k = 0; k < probe.count && byFeature.length > 0; k++) {
        int place = probe.nonzero[k];
        KernelLoops.addScaled(probe.values[place], byFeature[place], products, size);
      }
      for (int i = 0; i < size && byFeature.length == 0; i++) {
        products[i] = product(i);
      }
    }
    return products;
  }

  private double[] distances(int source) {
    if (distancesOf != source) {
      distancesOf = source;
      probe.read(source);
      Arrays.fill(distances, 0);
      int fours = byFeature.length & -4;
      for (int place = 0; place < fours; place += 4) {
        KernelLoops.addFourSquares(probe.values, byFeature, place, distances, size);
      }
      for (int place = fours; place < byFeature.length; place++) {
        KernelLoops.addSquare(probe.values[place], byFeature[place], distances, size);
      }
      for (int i = 0; i < size && byFeature.length == 0; i++) {
        distances[i] = distance(i);
      }
    }
    return distances;
  }

  private double product(int row) {
    double sum = 0;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum += probe.values[places[k]] * cells[k];
    }
    return sum;
  }

  /** Merges the two rows' places. */
  private double distance(int row) {
    double sum = 0;
    for (int mine = 0, theirs = starts[row], end = starts[row + 1];
        mine < probe.count || theirs < end; ) {
      int myPlace = mine < probe.count ? probe.nonzero[mine] : Integer.MAX_VALUE;
      int theirPlace = theirs < end ? places[theirs] : Integer.MAX_VALUE;
      double z = myPlace <= theirPlace ? probe.values[probe.nonzero[mine++]] : 0;
      double x = theirPlace <= myPlace ? cells[theirs++] : 0;
      sum += (x - z) * (x - z);
    }
    return sum;
  }
}
