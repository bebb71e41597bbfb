package io.smal.internal.backend;

import io.smal.matrix.BlockMatrix;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps copies of the columns that working sets read, within a limit on memory. The outputs of a
 * block matrix share the copy of a feature, and an intercept has none.
 */
public final class ColumnCache {
  /** The copies may take so many bytes, and this share of the matrix's. */
  private static final double FREE_BYTES = 300e6;

  private static final double SHARE_OF_MATRIX = 0.2;

  private final Matrix matrix;
  private final @Nullable BlockMatrix block;
  private final Engine engine;
  private final double[][] values;
  private final int[][] rows;
  private final BitSet held = new BitSet();
  private final double capacity;
  private int[][] countsBefore = {};

  public ColumnCache(Matrix whole, Engine engine) {
    block = whole instanceof BlockMatrix shared ? shared : null;
    matrix = block == null ? whole : block.features();
    this.engine = engine;
    values = new double[matrix.columns()][];
    rows = new int[matrix instanceof SparseMatrix ? matrix.columns() : 0][];
    boolean single = matrix instanceof DenseMatrix dense && dense.isSinglePrecision();
    double bytes = (double) matrix.entries() * (single ? Float.BYTES : entryBytes());
    double room = Runtime.getRuntime().maxMemory() - bytes;
    capacity = Math.min(FREE_BYTES + SHARE_OF_MATRIX * bytes, room / 2) / entryBytes();
  }

  private int entryBytes() {
    return Double.BYTES + (matrix instanceof SparseMatrix ? Integer.BYTES : 0);
  }

  /** Returns whether some columns are few enough to hold at once. */
  public boolean fits(BitSet columns) {
    return hasRoomFor(features(columns));
  }

  private BitSet features(BitSet columns) {
    return block == null ? columns : block.featuresOf(columns.stream());
  }

  private int[] features(int[] columns) {
    BlockMatrix shared = block;
    return shared == null
        ? columns
        : Arrays.stream(columns).filter(j -> !shared.isIntercept(j)).map(shared::feature).toArray();
  }

  private boolean hasRoomFor(BitSet columns) {
    if (matrix instanceof SparseMatrix sparse && countsBefore.length == 0 && !columns.isEmpty()) {
      countsBefore = SparseColumns.countBefore(sparse, engine.backend());
    }
    double entries = 0;
    for (int j = columns.nextSetBit(0); j >= 0; j = columns.nextSetBit(j + 1)) {
      entries += length(j);
    }
    return entries <= capacity;
  }

  private int length(int column) {
    return rows.length > 0 ? countsBefore[countsBefore.length - 1][column] : matrix.rows();
  }

  /** Copies those of some columns that it lacks, and drops all others if it needs their room. */
  public void hold(BitSet columns) {
    BitSet wanted = features(columns);
    BitSet missing = (BitSet) wanted.clone();
    missing.andNot(held);
    if (missing.isEmpty()) {
      return;
    }
    held.or(wanted);
    if (!hasRoomFor(held)) {
      held.andNot(wanted);
      held.stream().forEach(this::drop);
      held.clear();
      held.or(wanted);
    }
    copy(missing.stream().toArray());
  }

  @SuppressWarnings("NullAway") // A column that is not held is never read.
  private void drop(int column) {
    values[column] = null;
    if (rows.length > 0) {
      rows[column] = null;
    }
  }

  private void copy(int[] columns) {
    // The first touch of fresh memory is slow, so the threads share that too.
    engine.backend().inParallel(columns.length, k -> allocate(columns[k]));
    Columns copies = copies(columns);
    engine.count((double) copies.entries());
    if (matrix instanceof SparseMatrix sparse) {
      SparseColumns.copy(sparse, countsBefore, columns, copies);
    } else {
      engine.shared(matrix).copyColumns(columns, copies.values());
    }
  }

  private void allocate(int column) {
    values[column] = new double[length(column)];
    if (rows.length > 0) {
      rows[column] = new int[length(column)];
    }
  }

  /** Returns whether it holds all of some columns. */
  public boolean holds(int[] columns) {
    return Arrays.stream(features(columns)).allMatch(held::get);
  }

  /** Returns some columns that it holds. Any thread may ask. */
  public Columns columns(int[] columns) {
    return copies(features(columns));
  }

  /** Returns the sum of some columns that it holds, each times its factor. Any thread may ask. */
  public double[] combine(int[] columns, double[] factors) {
    Columns copies = columns(columns);
    if (block == null) {
      return copies.combine(factors);
    }
    double[][] scores = new double[block.outputs()][matrix.rows()];
    for (int k = 0, copy = 0; k < columns.length; k++) {
      double[] sum = scores[block.output(columns[k])];
      if (block.isIntercept(columns[k])) {
        for (int i = 0; i < sum.length; i++) {
          sum[i] += factors[k];
        }
      } else {
        copies.add(copy++, factors[k], sum);
      }
    }
    double[] gathered = new double[block.rows()];
    block.gather(scores, gathered);
    return gathered;
  }

  private Columns copies(int[] columns) {
    return new Columns(matrix.rows(), values, rows, engine.backend()).pick(columns);
  }
}
