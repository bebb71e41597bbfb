package io.smal.internal.io.csv;

import static io.smal.internal.io.source.Messages.count;
import static io.smal.internal.io.source.Messages.quote;
import static io.smal.internal.io.text.NumberStyle.truth;

import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Cells;
import io.smal.internal.io.table.Columns;
import io.smal.internal.io.table.Request;
import io.smal.internal.io.table.Selection;
import io.smal.internal.io.table.Table;
import io.smal.internal.io.table.TableBuilder;
import io.smal.internal.io.text.NumberStyle;
import io.smal.internal.io.text.Row;
import io.smal.internal.io.text.RowScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a table of text, row by row. */
public final class CsvReader implements Cells {
  private final Source source;
  private final RowScanner scanner;
  private final Row row;
  private final char delimiter;
  private final CsvLayout layout;
  private final Columns columns;
  private final NumberStyle style;
  private final int[] nameless;
  private int[] numeric = {};

  /** Finds the table, and stops before its first row of data. */
  CsvReader(Source source, ReadSettings options, List<String> expectedNames) throws IOException {
    this.source = source;
    scanner = new RowScanner(source, true);
    row = scanner.row();
    Dialect dialect = Dialect.detect(source, scanner, options);
    delimiter = dialect.delimiter();
    layout = CsvLayout.detect(source, dialect, options, expectedNames);
    columns = layout.columns();
    List<Row> data = new ArrayList<>();
    for (Row sampled : dialect.sample()) {
      if (sampled.line >= layout.firstLine()) {
        data.add(sampled);
      }
    }
    style = new NumberStyle(options.decimal, delimiter, data);
    BitSet gaps = new BitSet();
    for (int j = 1; j < columns.size(); j++) {
      gaps.set(j, !columns.holdsData(j) && j >= layout.indexColumns());
    }
    nameless = gaps.stream().toArray();
    scanner.skipTo(layout.firstLine());
  }

  public static Table read(Source source, Request given) throws IOException {
    Request request = given.ofText();
    CsvReader reader = new CsvReader(source, request.options(), request.expectedNames());
    Selection selection = Selection.of(source, reader.columns, request);
    reader.numeric = selection.numericInputs();
    TableBuilder table = new TableBuilder(source, reader.columns, request, selection, false);
    while (reader.next()) {
      table.add(reader);
    }
    return table.build();
  }

  Columns columns() {
    return columns;
  }

  /** Moves to the next row, and returns whether there is one. */
  boolean next() throws IOException {
    scanner.readNumbers(style.mark());
    if (!scanner.next()) {
      return false;
    }
    if (row.malformed) {
      throw malformed(row);
    }
    int width = columns.size();
    if (row.size != width
        && (row.size < width || row.size > layout.widest() || row.filled() > width)) {
      throw ragged();
    }
    if (row.startsWith(0, 'T') && row.text(0).equalsIgnoreCase("total")) {
      source.note("a row that starts with 'Total' was read as data; remove it if it is a sum");
    }
    for (int column : nameless) {
      if (!row.isEmpty(column)) {
        throw row.error("column " + (column + 1) + " has a value, but no name in the header");
      }
    }
    return true;
  }

  static BadInput malformed(Row row) {
    return row.error(
        "a cell goes on after its closing quote; inside quotes, a quote must be doubled");
  }

  private BadInput ragged() {
    String advice = "";
    if (row.size > columns.size()) {
      advice =
          delimiter == ',' && columns.size() == 1
              ? "; if commas are decimal marks, pass ReadOptions.withDecimal(',') and if there is a title, ReadOptions.withSkip"
              : "; quote cells that hold the delimiter, or check ReadOptions.withDelimiter and ReadOptions.withSkip";
    }
    return row.error(
        ("the row has " + count(row.size, "cell") + ", but ")
            + ((columns.isNamed() ? "the header has " : "the first has ")
                + columns.size()
                + advice));
  }

  @Override
  public double number(int column) {
    double value = style.plain(row, column);
    return Double.isFinite(value) ? value : unusual(column, false);
  }

  @Override
  public double numberOrLabel(int column) {
    double value = style.plain(row, column);
    return Double.isFinite(value) ? value : unusual(column, true);
  }

  /** As {@link #number}, in a table of settings, where no flag can leave out a column of text. */
  double setting(int column) {
    String text = text(column);
    if (text != null && !isValue(text)) {
      throw error(column, quote(text) + " is not a number");
    }
    return number(column);
  }

  private double unusual(int column, boolean labelAllowed) {
    String text = row.text(column);
    if (NumberStyle.isMissing(text)) {
      return Double.NaN;
    }
    double value = style.value(text);
    if (Double.isInfinite(value)) {
      throw error(column, quote(text) + " is not a finite number");
    }
    if (!Double.isNaN(value)) {
      return value;
    }
    if (NumberStyle.isNumber(text)) {
      throw error(column, style.doubt(text));
    }
    if (columns.isNamed() && row.texts().subList(0, columns.size()).equals(columns.names())) {
      throw row.error("the header is repeated; remove this line");
    }
    if (labelAllowed) {
      return Double.NaN;
    }
    if (!Double.isNaN(truth(text))) {
      return truth(text);
    }
    throw error(column, Messages.notANumber(text, columns.name(column), otherText(column)));
  }

  private List<String> otherText(int column) {
    List<String> names = new ArrayList<>();
    for (int other : numeric) {
      String text = row.text(other);
      if (other != column && !NumberStyle.isMissing(text) && !isValue(text)) {
        names.add(columns.name(other));
      }
    }
    return names;
  }

  static boolean isValue(String text) {
    return NumberStyle.isNumber(text) || !Double.isNaN(truth(text));
  }

  @Override
  public @Nullable String text(int column) {
    String text = verbatim(column);
    return NumberStyle.isMissing(text) ? null : text;
  }

  @Override
  public String verbatim(int column) {
    return row.keptText(column);
  }

  @Override
  public String place() {
    return source.line(row.line);
  }

  BadInput error(int column, String cause) {
    return source.error(place() + ", column " + quote(columns.name(column)), cause);
  }
}
