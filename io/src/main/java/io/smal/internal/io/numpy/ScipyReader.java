package io.smal.internal.io.numpy;

import static io.smal.internal.io.source.Messages.quote;

import io.smal.internal.io.source.Archive;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Coordinates;
import io.smal.internal.io.table.Request;
import io.smal.internal.io.table.Table;
import java.io.IOException;

/** Reads what scipy.sparse.save_npz wrote, in the CSR, CSC or COO layout. */
final class ScipyReader {
  private final Source source;
  private final Archive archive;

  private ScipyReader(Source source, Archive archive) {
    this.source = source;
    this.archive = archive;
  }

  static Table read(Source source, Archive archive, Request request) throws IOException {
    return new ScipyReader(source, archive).read(request);
  }

  private NpyVector open(String name) throws IOException {
    Source array = archive.open(name + ".npy");
    return new NpyVector(array, NpyHeader.readAnyLength(array));
  }

  private Table read(Request request) throws IOException {
    NpyVector format = open("format");
    format.advance();
    String layout = String.valueOf(format.text());
    if (!layout.matches("csr|csc|coo")) {
      throw source.error("the layout " + quote(layout) + " cannot be read; save matrix.tocsr()");
    }
    NpyVector shape = open("shape");
    if (shape.length() != 2) {
      throw source.error("a sparse array must have two dimensions");
    }
    int rows = whole(shape, "the number of rows", 1, Source.LONGEST_ARRAY - 1);
    int columns = whole(shape, "the number of columns", 1, Source.LONGEST_ARRAY - 1);
    NpyVector data = open("data");
    if (data.length() > Source.LONGEST_ARRAY) {
      throw source.error("a sparse matrix may have at most " + Source.LONGEST_ARRAY + " entries");
    }
    int count = (int) data.length();
    Coordinates matrix = new Coordinates(source, request, rows, columns, count);
    if (layout.equals("coo")) {
      NpyVector row = open("row");
      NpyVector column = open("col");
      for (int k = 0; k < count; k++) {
        int i = whole(row, "a row", 0, rows - 1);
        matrix.add(i, whole(column, "a column", 0, columns - 1), data.next());
      }
      return matrix.toTable();
    }
    boolean byRow = layout.equals("csr");
    NpyVector starts = open("indptr");
    NpyVector indices = open("indices");
    int k = whole(starts, "the first entry of 'indptr'", 0, 0);
    for (int major = 0; major < (byRow ? rows : columns); major++) {
      for (int end = whole(starts, "an entry of 'indptr'", k, count); k < end; k++) {
        int minor = whole(indices, "an index", 0, (byRow ? columns : rows) - 1);
        matrix.add(byRow ? major : minor, byRow ? minor : major, data.next());
      }
    }
    return matrix.toTable();
  }

  private int whole(NpyVector vector, String what, int least, int most) throws IOException {
    double value = vector.next();
    if (!(value >= least && value <= most && value == (int) value)) {
      throw source.error(
          what + " must be from " + least + " to " + most + ", not " + vector.text());
    }
    return (int) value;
  }
}
