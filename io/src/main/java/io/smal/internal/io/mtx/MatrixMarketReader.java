package io.smal.internal.io.mtx;

import static io.smal.internal.io.source.Messages.count;
import static io.smal.internal.io.source.Messages.list;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Coordinates;
import io.smal.internal.io.table.Entries;
import io.smal.internal.io.table.NumericRows;
import io.smal.internal.io.table.Request;
import io.smal.internal.io.table.Table;
import io.smal.internal.io.text.Decimals;
import io.smal.internal.io.text.Row;
import io.smal.internal.io.text.RowScanner;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Reads a real, integer or pattern matrix. Coordinates stay sparse, and an array is dense. */
public final class MatrixMarketReader {
  private final Source source;
  private final RowScanner scanner;
  private final Row row;
  private final boolean sparse;
  private final boolean pattern;

  /** What an entry is multiplied by across the diagonal, or 0 if it has no mirror image. */
  private final int mirror;

  private final int rows;
  private final int columns;
  private final long declared;

  private MatrixMarketReader(Source source) throws IOException {
    this.source = source;
    scanner = new RowScanner(source, false);
    row = scanner.row();
    if (!scanner.next() || row.size != 5 || !row.text(0).equalsIgnoreCase("%%MatrixMarket")) {
      throw source.error(
          "the first line must be like '%%MatrixMarket matrix coordinate real general'");
    }
    word(1, "matrix");
    sparse = word(2, "coordinate", "array") == 0;
    pattern = word(3, "real", "double", "integer", "unsigned-integer", "pattern") == 4;
    mirror = word(4, "skew-symmetric", "general", "symmetric") - 1;
    if (pattern && !sparse) {
      throw row.error("a pattern must be given as coordinates");
    }
    if (!next()) {
      throw source.error("the file is truncated: it has no line of sizes");
    }
    requireCells(sparse ? 3 : 2, sparse ? "rows, columns and entries" : "rows and columns");
    rows = whole(0, "the number of rows", 1, Source.LONGEST_ARRAY - 1);
    columns = whole(1, "the number of columns", 1, Source.LONGEST_ARRAY - 1);
    if (mirror != 0 && rows != columns) {
      throw row.error("a symmetric matrix must be square");
    }
    long stored = mirror == 0 ? (long) rows * columns : (long) rows * (rows + mirror) / 2;
    declared = sparse ? whole(2, "the number of entries", 0, Source.LONGEST_ARRAY / 2) : stored;

    if (!source.mayHold((sparse ? 4.0 : 2.0) * declared)) {
      throw truncated("is too short for them");
    }
  }

  public static Table read(Source source, Request request) throws IOException {
    MatrixMarketReader reader = new MatrixMarketReader(source);
    return reader.sparse ? reader.coordinates(request) : reader.array().toTable(request);
  }

  private NumericRows array() throws IOException {
    NumericRows matrix = new NumericRows(source, rows, columns, false);
    long read = 0;
    for (int j = 0; j < columns; j++) {
      if (mirror < 0) {
        matrix.set(j, j, 0);
      }
      for (int i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; i++) {
        nextEntry(read++, 1, "one value");
        double value = Entries.value(row, 0, row.starts[0]);
        matrix.set(i, j, value);
        if (mirror != 0) {
          matrix.set(j, i, mirror * value);
        }
      }
    }
    requireEnd();
    return matrix;
  }

  private Table coordinates(Request request) throws IOException {
    int capacity = (int) (mirror == 0 ? declared : 2 * declared);
    Coordinates matrix = new Coordinates(source, request, rows, columns, capacity);
    boolean above = false;
    boolean below = false;
    for (long read = 0; read < declared; read++) {
      nextEntry(
          read, pattern ? 2 : 3, pattern ? "a row and a column" : "a row, a column and a value");
      int i = whole(0, "the row", 1, rows) - 1;
      int j = whole(1, "the column", 1, columns) - 1;
      double value = pattern ? 1 : Entries.value(row, 2, row.starts[2]);
      if (mirror < 0 && i == j && value != 0) {
        throw row.error("a skew-symmetric matrix has only zeros on its diagonal");
      }
      above |= i < j;
      below |= i > j;
      add(matrix, i, j, value);
      if (mirror != 0 && i != j) {
        add(matrix, j, i, mirror * value);
      }
    }
    requireEnd();
    if (mirror != 0 && above && below) {
      source.note("both triangles are given, and each was mirrored; a symmetric file needs one");
    }
    return matrix.toTable();
  }

  private void add(Coordinates matrix, int i, int j, double value) {
    if (Double.isNaN(value)) {
      matrix.addGap(i, "line " + row.line);
    } else {
      matrix.add(i, j, value);
    }
  }

  /** Returns which of the allowed words a cell of the banner is. */
  private int word(int cell, String... allowed) {
    int position = List.of(allowed).indexOf(row.text(cell).toLowerCase(Locale.ROOT));
    if (position < 0) {
      throw row.error(
          quote(row.text(cell)) + " cannot be read; expected " + list(List.of(allowed)));
    }
    return position;
  }

  private int whole(int cell, String what, int least, int most) {
    long value = Decimals.whole(row.bytes, row.starts[cell], row.ends[cell]);
    if (value < least || value > most) {
      throw row.error(
          what + " must be from " + least + " to " + most + ", not " + quote(row.text(cell)));
    }
    return (int) value;
  }

  private boolean next() throws IOException {
    while (scanner.next()) {
      if (!row.startsWith(0, '%')) {
        return true;
      }
    }
    return false;
  }

  private void nextEntry(long read, int cells, String what) throws IOException {
    if (!next()) {
      throw truncated("holds " + read);
    }
    requireCells(cells, what);
  }

  private void requireCells(int cells, String what) {
    if (row.size != cells) {
      throw row.error("expected " + what + ", but found " + count(row.size, "cell"));
    }
  }

  private void requireEnd() throws IOException {
    if (next()) {
      throw row.error("there are more entries than the " + declared + " that the header claims");
    }
  }

  private BadInput truncated(String finding) {
    return source.error(
        "the file is truncated: its header claims " + declared + " entries, but it " + finding);
  }
}
