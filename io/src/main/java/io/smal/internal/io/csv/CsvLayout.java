package io.smal.internal.io.csv;

import static io.smal.internal.io.csv.CsvReader.isValue;

import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Columns;
import io.smal.internal.io.text.Decimals;
import io.smal.internal.io.text.NumberStyle;
import io.smal.internal.io.text.Row;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a table starts, and what its columns are called.
 *
 * @param firstLine the line at or after which the data start
 * @param indexColumns how many columns at the left only number or name the rows
 * @param widest the most cells that a row may have; those beyond the columns must be empty
 */
record CsvLayout(long firstLine, Columns columns, int indexColumns, int widest) {
  /** What a row says about itself, judged by the rows below it. */
  private enum Evidence {
    HEADER,
    DATA,
    UNCLEAR
  }

  /**
   * Finds the layout from a table's first rows.
   *
   * @param expected names that the caller is going to look for
   */
  static CsvLayout detect(
      Source source, Dialect dialect, ReadSettings options, List<String> expected) {
    List<Row> sample = dialect.sample();
    if (sample.isEmpty()) {
      throw source.error(
          options.skip == null ? "the file is empty" : "ReadOptions.withSkip leaves no lines");
    }
    int top = options.skip == null ? title(dialect, options, expected) : 0;
    List<Row> rows = sample.subList(top, sample.size());
    Row first = rows.get(0);
    if (top > 0) {
      source.note(
          "skipped the title above "
              + source.line(first.line)
              + "; ReadOptions.withSkip sets where to start");
    }
    if (first.malformed) {
      throw CsvReader.malformed(first);
    }
    if (options.header != null ? options.header : hasHeader(source, rows, expected)) {
      List<String> names = names(dialect, rows);
      int index = 0;
      while (index < names.size() - 1 && isIndex(names.get(index), index)) {
        names.set(index++, "");
        source.note("column " + index + " has no name, and was left out as a row index");
      }
      int widest = Math.max(names.size(), dialect.width());
      while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
        names.remove(names.size() - 1);
      }

      long firstLine = rows.size() > 1 ? rows.get(1).line : Long.MAX_VALUE;
      return new CsvLayout(
          firstLine, Columns.named(source, names, source.line(first.line)), index, widest);
    }
    int width = 1;
    for (Row row : rows) {
      width = Math.max(width, Math.min(row.filled(), first.size));
    }
    return new CsvLayout(first.line, Columns.unnamed(source, width), 0, first.size);
  }

  /** Counts the rows above the table. Only a header or a comment mark can prove them a title. */
  private static int title(Dialect dialect, ReadSettings options, List<String> expected) {
    List<Row> sample = dialect.sample();
    if (dialect.width() == 0) {
      return 0;
    }
    int comments = 0;
    while (comments < sample.size() - 1 && isComment(sample.get(comments), dialect)) {
      comments++;
    }
    int full = 0;
    for (Row row : sample) {
      full = row.size == dialect.width() ? Math.max(full, row.filled()) : full;
    }
    int top = comments;
    while (top < sample.size() - 1 && isShort(sample.get(top), dialect, full)) {
      top++;
    }
    // In a single column, the header is the last of the words above the numbers.
    if (dialect.width() == 1) {
      int number = top;
      while (number < sample.size() && !NumberStyle.isNumber(sample.get(number).text(0))) {
        number++;
      }
      top = isNumbers(sample.subList(number, sample.size())) ? Math.max(top, number - 1) : top;
    }
    boolean headerAllowed = options.header == null || options.header;
    List<Row> rows = sample.subList(top, sample.size());
    if (headerAllowed && evidence(rows, expected) == Evidence.HEADER && isWords(rows, expected)) {
      return top;
    }
    // NumPy writes its header as a comment.
    Row last = sample.get(Math.max(0, comments - 1));
    boolean commented = comments > 0 && uncomment(last, last.texts()).size() == dialect.width();
    return headerAllowed && commented ? comments - 1 : comments;
  }

  private static boolean isNumbers(List<Row> rows) {
    for (Row row : rows) {
      if (!NumberStyle.isNumber(row.text(0))) {
        return false;
      }
    }
    return rows.size() > 1;
  }

  /** A row of data may start with a mark too, as "#N/A,1,2" and "#7,1,2" do. */
  private static boolean isComment(Row row, Dialect dialect) {
    return row.startsWith(0, '#')
        && (row.size != dialect.width() || !NumberStyle.isNumber(row.text(row.size - 1)));
  }

  /** A spreadsheet pads a title to the width of its table. */
  private static boolean isShort(Row row, Dialect dialect, int full) {
    boolean rowNames =
        row.size == dialect.width() - 1 && row.size > 1 && row.isQuoted(row.size - 1);
    return (row.size != dialect.width() && row.filled() != full && !rowNames)
        || (row.filled() < full && 2 * row.filled() <= full + 1);
  }

  /** A row of data with one bad cell must not pass for a header, with all above it for a title. */
  private static boolean isWords(List<Row> rows, List<String> expected) {
    List<String> cells = rows.get(0).texts();
    return mentions(cells, expected) || cells.stream().noneMatch(NumberStyle::isNumber);
  }

  private static boolean hasHeader(Source source, List<Row> rows, List<String> expected) {
    Row first = rows.get(0);
    Evidence evidence = evidence(rows, expected);
    // A row of data with a bad cell looks like a header of mostly numbers.
    boolean mixed = evidence == Evidence.HEADER && !isWords(rows, expected);
    if (evidence == Evidence.UNCLEAR || (mixed && isMostlyNumbers(first))) {
      throw first.error(
          "this may be a header or a row of data; pass ReadOptions.withHeader(true) or ReadOptions.withHeader(false)");
    }
    if (evidence == Evidence.DATA && !isMeasurements(first)) {
      source.note(
          source.line(first.line)
              + " was read as data; if it is a header, pass ReadOptions.withHeader(true)");
    } else if (mixed) {
      source.note(
          source.line(first.line)
              + " was read as a header; if it is data, pass ReadOptions.withHeader(false)");
    }
    return evidence == Evidence.HEADER;
  }

  /** Numbers that name columns are whole, as years and codes are, or in order, as wavelengths. */
  private static boolean isMeasurements(Row row) {
    boolean whole = true;
    boolean rises = row.size == 1;
    boolean falls = row.size == 1;
    double previous = Double.NaN;
    for (int j = 0; j < row.size; j++) {
      double value = Decimals.parse(row.bytes, row.starts[j], row.ends[j], '.');
      if (Double.isNaN(value)) {
        return false;
      }
      whole &= value == Math.rint(value);
      rises |= value >= previous;
      falls |= value <= previous;
      previous = value;
    }
    return !whole && rises && falls;
  }

  /** An empty corner marks the header of a table with a row index, whatever the names. */
  private static boolean isMostlyNumbers(Row row) {
    return !row.isEmpty(0)
        && 2 * row.texts().stream().filter(NumberStyle::isNumber).count() >= row.filled();
  }

  private static Evidence evidence(List<Row> rows, List<String> expected) {
    List<String> cells = rows.get(0).texts();
    boolean numbers = false;
    boolean words = false;
    boolean repeated = false;
    for (int j = 0; j < cells.size(); j++) {
      String cell = cells.get(j);
      if (isValue(cell)) {
        numbers = true;
      } else if (!NumberStyle.isMissing(cell)) {
        words = true;
        int balance = 0;
        for (Row row : rows.subList(1, rows.size())) {
          String below = j < row.size ? row.text(j) : "";
          balance += isValue(below) ? 1 : NumberStyle.isMissing(below) ? 0 : -1;
          repeated |= below.equals(cell);
        }
        if (balance > 0) {
          return Evidence.HEADER;
        }
      }
    }
    if (words) {
      if (repeated) {
        return mentions(cells, expected) ? Evidence.UNCLEAR : Evidence.DATA;
      }
      return !numbers || mentions(cells, expected) ? Evidence.HEADER : Evidence.UNCLEAR;
    }
    // For want of names, pandas numbers the columns, and leaves the corner of its index empty.
    boolean corner = cells.size() > 1 && cells.get(0).isEmpty();
    for (int j = corner ? 1 : 0; j < cells.size(); j++) {
      if (!cells.get(j).equals(Integer.toString(corner ? j - 1 : j))) {
        return Evidence.DATA;
      }
    }
    if (corner || mentions(cells, expected)) {
      return Evidence.HEADER;
    }
    return cells.size() > 2 && rows.size() > 1 ? Evidence.UNCLEAR : Evidence.DATA;
  }

  private static boolean mentions(List<String> cells, List<String> expected) {
    for (String name : expected) {
      for (String cell : cells) {
        if (cell.equalsIgnoreCase(name)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns a name for each cell of a row. */
  private static List<String> names(Dialect dialect, List<Row> rows) {
    Row header = rows.get(0);
    List<String> names = new ArrayList<>();
    for (int j = 0; j < header.size; j++) {
      names.add(header.keptText(j));
    }
    uncomment(header, names);
    // R's write.table gives the row names no cell in the header.
    boolean rowNames = rows.size() > 1 && names.size() == dialect.width() - 1;
    for (int i = 1; i < rows.size(); i++) {
      rowNames &= hasRowName(rows.get(i), i, header, dialect.delimiter());
    }
    if (rowNames && rows.get(1).filled() > names.size()) {
      names.add(0, "");
    }
    return names;
  }

  /** Unless quoted, a surplus cell may come of a comma or a space inside another one. */
  private static boolean hasRowName(Row row, int number, Row header, char delimiter) {
    return (row.isQuoted(0) && header.isQuoted(0))
        || (delimiter != ',' && row.text(0).equals(Integer.toString(number)))
        || (delimiter == '\t' && !isValue(row.text(0)));
  }

  /** An index that was read and saved again has a placeholder for a name. */
  private static boolean isIndex(String name, int position) {
    return (name.isEmpty() && position == 0)
        || name.startsWith("Unnamed: 0")
        || name.equals("...1");
  }

  /** Removes a comment mark and a space from the start of a row's cells, and returns them. */
  private static List<String> uncomment(Row row, List<String> cells) {
    if (row.startsWith(0, '#') && row.size > 1 && row.bytes[row.starts[0] + 1] == ' ') {
      String rest = Row.trim(cells.remove(0).substring(1));
      if (!rest.isEmpty()) {
        cells.add(0, rest);
      }
    }
    return cells;
  }
}
