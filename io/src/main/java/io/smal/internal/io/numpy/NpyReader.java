package io.smal.internal.io.numpy;

import io.smal.data.Schema;
import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.MissingRows;
import io.smal.internal.io.table.NumericRows;
import io.smal.internal.io.table.Request;
import io.smal.internal.io.table.ResponseBuilder;
import io.smal.internal.io.table.Table;
import io.smal.internal.io.text.NumberStyle;
import io.smal.matrix.Matrix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;

/** Reads a NumPy array through a small buffer, straight into the rows that the matrix keeps. */
public final class NpyReader {
  private static final int ROW_BUFFER = 1 << 18;
  private static final int COLUMN_BUFFER = 1 << 24;

  private final Source source;
  private final NpyHeader header;
  private final int rows;
  private final int columns;
  private final ByteBuffer buffer;
  private long unread;

  private NpyReader(Source source, NpyHeader header, boolean vector) {
    this.source = source;
    this.header = header;
    boolean turned = vector && header.rows() == 1;
    rows = turned ? header.columns() : header.rows();
    columns = turned ? 1 : header.columns();
    double bytes = (double) rows * columns * header.size();
    if (!source.mayHold(bytes)) {
      throw truncated();
    }
    unread = (long) rows * columns;
    int capacity = (int) Math.min(bytes, header.byColumn() ? COLUMN_BUFFER : ROW_BUFFER);
    buffer = ByteBuffer.allocate(capacity).order(header.order()).limit(0);
  }

  public static Table read(Source source, Request request) throws IOException {
    boolean vector =
        request.responseOnly()
            && request.options().target == null
            && request.options().targets.isEmpty()
            && request.options().event == null;
    NpyReader reader = new NpyReader(source, NpyHeader.read(source), vector);
    return reader.header.isText() ? reader.labels(request) : reader.numbers().toTable(request);
  }

  static NumericRows matrix(Source source) throws IOException {
    NpyReader reader = new NpyReader(source, NpyHeader.read(source), false);
    if (reader.header.isText()) {
      throw reader.textIsNoFeature();
    }
    return reader.numbers();
  }

  private BadInput textIsNoFeature() {
    return source.error(
        "this is an array of text, which can only be a vector for ReadOptions.withResponse");
  }

  private NumericRows numbers() throws IOException {
    NumericRows matrix = new NumericRows(source, rows, columns, header.fitsFloat());
    if (header.byColumn()) {
      readColumns(matrix);
    } else {
      readRows(matrix);
    }
    requireEnd(source);
    return matrix;
  }

  private void readRows(NumericRows matrix) throws IOException {
    int size = header.size();
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; ) {
        int count = Math.min(columns - j, available());
        if (header.kind() == 'f' && size == 8) {
          buffer.asDoubleBuffer().get(matrix.doubleRow(i), j, count);
        } else if (header.kind() == 'f' && size == 4) {
          buffer.asFloatBuffer().get(matrix.floatRow(i), j, count);
        } else {
          for (int k = 0; k < count; k++) {
            matrix.set(i, j + k, header.element(buffer, buffer.position() + k * size));
          }
        }
        buffer.position(buffer.position() + count * size);
        j += count;
      }
    }
  }

  /** Takes as many columns at a time as the buffer holds, so that a row is visited seldom. */
  private void readColumns(NumericRows matrix) throws IOException {
    int size = header.size();
    int tileRows = Math.min(rows, buffer.capacity() / size);
    int tileColumns = buffer.capacity() / size / tileRows;
    for (int left = 0, width; left < columns; left += width) {
      width = Math.min(tileColumns, columns - left);
      for (int top = 0, height; top < rows; top += height) {
        height = Math.min(tileRows, rows - top);
        fill(width * height);
        for (int i = 0; i < height; i++) {
          for (int j = 0; j < width; j++) {
            matrix.set(top + i, left + j, header.element(buffer, (j * height + i) * size));
          }
        }
      }
    }
  }

  private Table labels(Request request) throws IOException {
    if (!request.responseOnly() || columns > 1) {
      throw textIsNoFeature();
    }
    ResponseBuilder labels = new ResponseBuilder(source);
    MissingRows missing = new MissingRows(source, request.options());
    for (int i = 0; i < rows; i++) {
      available();
      String label = header.text(buffer, buffer.position());
      buffer.position(buffer.position() + header.size());
      if (NumberStyle.isMissing(label)) {
        missing.add(i, "row " + (i + 1));
      } else {
        labels.add(label);
      }
    }
    requireEnd(source);
    BitSet dropped = missing.finish(labels.size());
    Matrix none = Matrix.of(new double[labels.size()][0]);
    return new Table(none, Schema.unnamed(0), labels.build(), List.of(), dropped);
  }

  /** Returns the number of elements in the buffer, after filling it if there were none. */
  private int available() throws IOException {
    if (!buffer.hasRemaining()) {
      fill((int) Math.min(unread, buffer.capacity() / header.size()));
    }
    return buffer.remaining() / header.size();
  }

  private void fill(int elements) throws IOException {
    int length = elements * header.size();
    if (source.stream().readNBytes(buffer.array(), 0, length) < length) {
      throw truncated();
    }
    buffer.clear().limit(length);
    unread -= elements;
  }

  static void requireEnd(Source source) throws IOException {
    if (!source.peek(1).isEmpty()) {
      throw source.error("there is more after the array; a .npy file must hold only one");
    }
  }

  private BadInput truncated() {
    return source.error(
        ("the file is truncated: its header claims " + header.rows() + " x " + header.columns())
            + (" elements, or " + Messages.bytes((double) rows * columns * header.size())));
  }
}
