package io.smal.internal.python;

import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import io.smal.matrix.Matrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;

/** Fills a dense matrix from blocks of NumPy's memory, each of which a buffer can span. */
public final class DenseCopy {
  /** So many rows are filled together from columns, that each line of the cache is read once. */
  private static final int TILE = 16;

  private final double[][] doubles;
  private final float[][] floats;
  private final int rows;
  private final boolean single;

  /** Allocates the matrix, of floats if {@code single}. The blocks must hold the same type. */
  public DenseCopy(int rows, int columns, boolean single) {
    this.rows = rows;
    this.single = single;
    doubles = new double[single ? 0 : rows][columns];
    floats = new float[single ? rows : 0][columns];
  }

  /** Copies whole rows, which lie one after another. */
  public void putRows(int first, int count, ByteBuffer block) {
    DoubleBuffer wide = block.order(ByteOrder.nativeOrder()).asDoubleBuffer();
    FloatBuffer narrow = block.asFloatBuffer();
    for (int i = first; i < first + count; i++) {
      if (single) {
        narrow.get(floats[i]);
      } else {
        wide.get(doubles[i]);
      }
    }
  }

  /** Copies whole columns, which lie one after another. */
  public void putColumns(int first, int count, ByteBuffer block) {
    DoubleBuffer wide = block.order(ByteOrder.nativeOrder()).asDoubleBuffer();
    FloatBuffer narrow = block.asFloatBuffer();
    for (int top = 0; top < rows; top += TILE) {
      int bottom = Math.min(rows, top + TILE);
      for (int j = 0; j < count; j++) {
        for (int i = top; i < bottom; i++) {
          if (single) {
            floats[i][first + j] = narrow.get(j * rows + i);
          } else {
            doubles[i][first + j] = wide.get(j * rows + i);
          }
        }
      }
    }
  }

  /** Sets to 1 the indicator of each row's level, if that is not -1. */
  public void putIndicators(Schema schema, EncodedColumn column, ByteBuffer levels) {
    int first = schema.indexOf(column.featureNames().get(0));
    IntBuffer levelOf = levels.order(ByteOrder.nativeOrder()).asIntBuffer();
    for (int i = 0; i < rows; i++) {
      int level = levelOf.get(i);
      if (level >= 0 && single) {
        floats[i][first + level] = 1;
      } else if (level >= 0) {
        doubles[i][first + level] = 1;
      }
    }
  }

  /** Returns the matrix, which refuses an entry that is not finite. */
  public Matrix matrix() {
    return single ? Matrix.of(floats) : Matrix.of(doubles);
  }
}
