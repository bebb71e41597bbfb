package io.smal.internal.io.table;

import io.smal.data.Response;
import io.smal.internal.io.source.Source;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A dense matrix as a file holds it, gaps and all, on its way to being a table. */
public final class NumericRows implements Cells {
  private static final int ROW_OVERHEAD = 24;

  private final Source source;
  private final int rows;
  private final int width;
  private final boolean single;
  private final double[][] doubles;
  private final float[][] floats;
  private int current;

  /** A row takes memory only once it is written to. */
  public NumericRows(Source source, int rows, int width, boolean single) {
    source.requireMemory(rows * ((single ? 4.0 : 8.0) * width + ROW_OVERHEAD));
    this.source = source;
    this.rows = rows;
    this.width = width;
    this.single = single;
    doubles = new double[single ? 0 : rows][];
    floats = new float[single ? rows : 0][];
  }

  public int rows() {
    return rows;
  }

  public int width() {
    return width;
  }

  public boolean isSingle() {
    return single;
  }

  /** Returns a cursor on one of several columns. The {@code leading} one moves them all. */
  public ColumnCursor column(int column, boolean leading) {
    current = -1;
    return new ColumnCursor() {
      @Override
      public void advance() {
        if (leading) {
          leaveRow();
        }
      }

      @Override
      public boolean isNumeric() {
        return true;
      }

      @Override
      public double number() {
        return NumericRows.this.number(column);
      }

      @Override
      public @Nullable String text() {
        return NumericRows.this.text(column);
      }
    };
  }

  /** Moves on, and frees the row that has been copied. */
  private void leaveRow() {
    if (current >= 0) {
      Arrays.fill(single ? floats : doubles, current, current + 1, null);
    }
    current++;
  }

  public double[] doubleRow(int row) {
    if (doubles[row] == null) {
      doubles[row] = new double[width];
    }
    return doubles[row];
  }

  public float[] floatRow(int row) {
    if (floats[row] == null) {
      floats[row] = new float[width];
    }
    return floats[row];
  }

  public void set(int row, int column, double value) {
    if (single) {
      floatRow(row)[column] = (float) value;
    } else {
      doubleRow(row)[column] = value;
    }
  }

  /** Hands the rows over, with no copy if they are wanted as they are. */
  public Table toTable(Request request) {
    Columns columns = Columns.unnamed(source, width);
    Selection selection = Selection.of(source, columns, request);
    Matrix whole = selection.isWhole(columns) ? finiteMatrix() : null;
    if (whole != null) {
      return new Table(
          whole, selection.schema(columns, request, List.of()), null, List.of(), new BitSet());
    }
    TableBuilder table = new TableBuilder(source, columns, request, selection, single);
    for (current = 0; current < rows; leaveRow()) {
      table.add(this);
    }
    return table.build();
  }

  /** The matrix checks its own entries, which spares gigabytes of data a second pass. */
  private @Nullable Matrix finiteMatrix() {
    try {
      return single ? Matrix.of(floats) : Matrix.of(doubles);
    } catch (IllegalArgumentException notFinite) {
      return null;
    }
  }

  @Override
  public double number(int column) {
    double value = single ? floatRow(current)[column] : doubleRow(current)[column];
    if (Double.isInfinite(value)) {
      throw source.error(place() + ", column 'x" + column + "'", "the value is infinite");
    }
    return value;
  }

  @Override
  public double numberOrLabel(int column) {
    return number(column);
  }

  @Override
  public @Nullable String text(int column) {
    double value = number(column);
    return Double.isNaN(value) ? null : Response.canonical(Double.toString(value));
  }

  @Override
  public String place() {
    return "row " + (current + 1);
  }
}
