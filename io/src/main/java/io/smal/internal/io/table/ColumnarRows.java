package io.smal.internal.io.table;

import static io.smal.internal.io.source.Messages.quote;

import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.text.NumberStyle;
import io.smal.internal.io.text.Row;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a table from typed columns, read side by side. Those that are not used are not read. */
public final class ColumnarRows implements Cells {
  /** Opens a column of one run of rows. */
  @FunctionalInterface
  public interface Opener {
    ColumnCursor open(int column) throws IOException;
  }

  private final Source source;
  private final Columns columns;
  private final int[] used;
  private final ColumnCursor[] cursors;
  private final NumberStyle style;
  private final TableBuilder table;
  private long row;

  /** The features are stored as floats if {@code single}. */
  public ColumnarRows(
      Source source, Columns columns, Request request, Selection selection, boolean single) {
    this.source = source;
    this.columns = columns;
    used = selection.used();
    cursors = new ColumnCursor[columns.size()];
    style = new NumberStyle(request.options().decimal, ',', List.of());
    table = new TableBuilder(source, columns, request, selection, single);
  }

  /** Appends a run of rows. */
  public void add(long rows, Opener opener) throws IOException {
    for (int column : used) {
      cursors[column] = opener.open(column);
    }
    for (long i = 0; i < rows; i++) {
      row++;
      for (int column : used) {
        cursors[column].advance();
      }
      table.add(this);
    }
  }

  public Table build() {
    return table.build();
  }

  @Override
  public double number(int column) {
    double value = numberOrLabel(column);
    String text = Double.isNaN(value) ? text(column) : null;
    if (text == null) {
      return value;
    }
    if (Double.isNaN(NumberStyle.truth(text))) {
      throw error(column, Messages.notANumber(text, columns.name(column), List.of()));
    }
    return NumberStyle.truth(text);
  }

  @Override
  public double numberOrLabel(int column) {
    double value = cursors[column].isNumeric() ? cursors[column].number() : parsed(column);
    if (Double.isInfinite(value)) {
      throw error(column, "the value is infinite");
    }
    return value;
  }

  private double parsed(int column) {
    String text = text(column);
    double value = text == null ? Double.NaN : style.value(text);
    if (text != null && Double.isNaN(value) && NumberStyle.isNumber(text)) {
      throw error(column, style.doubt(text));
    }
    return value;
  }

  @Override
  public @Nullable String text(int column) {
    String stored = cursors[column].text();
    String text = stored == null ? "" : Row.normalized(stored);
    return NumberStyle.isMissing(text) ? null : text;
  }

  @Override
  public String verbatim(int column) {
    return Objects.requireNonNullElse(cursors[column].text(), "");
  }

  @Override
  public String place() {
    return "row " + row;
  }

  private BadInput error(int column, String cause) {
    return source.error(place() + ", column " + quote(columns.name(column)), cause);
  }
}
