package io.smal.internal.io.text;

import io.smal.internal.io.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Splits text into rows of cells, with no allocation for each. Lines end in LF, CRLF or CR. A space
 * as the delimiter stands for any run of spaces and tabs.
 */
public final class RowScanner {
  static final int LONGEST_LINE = 1 << 26;
  static final int MOST_CELLS = 1 << 22;

  private static final int SAMPLE_ROWS = 60;
  private static final int SAMPLE_BYTES = 1 << 18;
  private static final int INCOMPLETE = -1;
  private static final byte END_OF_DOS_FILE = 0x1A;

  private final Source source;
  private final boolean quoting;
  private final Row row;
  private final Decimals decimals = new Decimals();
  private byte delimiter = ' ';
  private boolean readsNumbers;
  private char decimalMark;

  // A line feed follows the last byte, so that the inner loops need not test for the end.
  private byte[] buffer = new byte[1 << 16];
  private int limit;
  private boolean exhausted;
  private int position;
  private int rowStart;
  private int mark = -1;
  private long line = 1;
  private int breaksInQuotes;

  public RowScanner(Source source, boolean quoting) throws IOException {
    source.decodeText();
    this.source = source;
    this.quoting = quoting;
    row = new Row(source);
  }

  public void delimitBy(char delimiter) {
    this.delimiter = (byte) delimiter;
  }

  /** Has plain numbers read as they are passed, which spares most cells a second pass. */
  public void readNumbers(char decimalMark) {
    this.decimalMark = decimalMark;
    readsNumbers = delimiter != decimalMark && "+-0123456789eE".indexOf(delimiter) < 0;
  }

  /** Returns the row that {@link #next} fills. */
  public Row row() {
    return row;
  }

  /** Moves to the next row that is not blank, and returns whether there is one. */
  public boolean next() throws IOException {
    while (advance(quoting)) {
      if (!row.isBlank()) {
        return true;
      }
    }
    return false;
  }

  /** Passes over lines, whatever they hold, so that the next row is at or after the given one. */
  public void skipTo(long firstLine) throws IOException {
    boolean more = true;
    while (more && line < firstLine) {
      more = advance(source.isSheet());
    }
  }

  /** Returns copies of the next rows that are not blank, and leaves them unread. */
  public List<Row> sample() throws IOException {
    long firstLine = line;
    mark = position;
    List<Row> rows = new ArrayList<>();
    try {
      // However long its lines, a sample holds a header and two rows.
      for (int plain = 0, beyond = 0; plain < SAMPLE_ROWS && beyond < 3 && next(); ) {
        plain += row.startsWith(0, '#') ? 0 : 1;
        rows.add(row.copy(rowStart, position));
        beyond += position - mark > SAMPLE_BYTES ? 1 : 0;
      }
    } finally {
      position = mark;
      line = firstLine;
      mark = -1;
    }
    return rows;
  }

  private boolean advance(boolean quotes) throws IOException {
    while (position < limit || !exhausted) {
      int end = position < limit ? split(quotes) : INCOMPLETE;
      if (end != INCOMPLETE) {
        rowStart = position;
        position = Math.min(end, limit);
        line += source.isSheet() ? 1 : 1 + breaksInQuotes;
        return true;
      }
      refill();
    }
    return false;
  }

  /** Fills the row from the current position, and returns where the next one starts. */
  private int split(boolean quotes) {
    byte[] text = buffer;
    byte separator = delimiter;
    byte other = separator == ' ' ? (byte) '\t' : separator;
    row.bytes = text;
    row.line = line;
    row.size = 0;
    row.hasQuotes = false;
    row.malformed = false;
    breaksInQuotes = 0;
    for (int at = position; ; at++) {
      at = skipBlanks(at);
      int start = at;
      double number = readsNumbers ? decimals.scan(text, at, limit, decimalMark) : Double.NaN;
      if (!Double.isNaN(number) && text[decimals.end] == separator) {
        at = decimals.end;
        add(start, at, number);
        continue;
      }
      int end = -1;
      if (quotes && text[at] == '"') {
        end = closingQuote(++start);
        if (end == INCOMPLETE) {
          return INCOMPLETE;
        }
        at = end + 1;
        row.hasQuotes = true;
      }
      int rest = at;
      byte b = text[at];
      while (b != separator && (b > '\r' || (b != '\n' && b != '\r' && b != other))) {
        b = text[++at];
      }
      int last = at;
      while (last > rest && (text[last - 1] == ' ' || text[last - 1] == '\t')) {
        last--;
      }
      row.malformed |= end >= 0 && last > rest;
      if (separator != ' ' || last > start) {
        add(start, end >= 0 ? end : last, last == decimals.end ? number : Double.NaN);
      }
      if (b == '\n' || b == '\r') {
        if (at + 1 >= limit && !exhausted) {
          return INCOMPLETE;
        }
        return b == '\r' && text[at + 1] == '\n' ? at + 2 : at + 1;
      }
    }
  }

  private int skipBlanks(int from) {
    int at = from;
    while (buffer[at] == ' ' || (buffer[at] == '\t' && delimiter != '\t')) {
      at++;
    }
    return at;
  }

  private int closingQuote(int from) {
    for (int at = from; at < limit; at++) {
      byte b = buffer[at];
      if (b == '"' && buffer[++at] != '"') {
        return at - 1;
      }
      breaksInQuotes += b == '\n' || (b == '\r' && buffer[at + 1] != '\n') ? 1 : 0;
    }
    if (exhausted) {
      throw row.error("the quote that opens column " + (row.size + 1) + " is never closed");
    }
    return INCOMPLETE;
  }

  private void add(int start, int end, double number) {
    if (row.size == row.starts.length) {
      if (row.size == MOST_CELLS) {
        throw row.error("a line may have at most " + MOST_CELLS + " cells");
      }
      row.starts = Arrays.copyOf(row.starts, 2 * row.size);
      row.ends = Arrays.copyOf(row.ends, 2 * row.size);
      row.numbers = Arrays.copyOf(row.numbers, 2 * row.size);
    }
    row.numbers[row.size] = number;
    row.starts[row.size] = start;
    row.ends[row.size++] = end;
  }

  private void refill() throws IOException {
    int keep = mark >= 0 ? mark : position;
    if (limit - position >= LONGEST_LINE || limit - keep >= 4 * LONGEST_LINE) {
      throw source.error(
          "line " + line,
          "a line may have at most 64 MiB" + (quoting ? "; is a quote never closed?" : ""));
    }
    byte[] old = buffer;
    limit -= keep;
    position -= keep;
    mark -= mark >= 0 ? keep : 0;
    if (limit > buffer.length / 2) {
      buffer = new byte[2 * buffer.length];
    }
    System.arraycopy(old, keep, buffer, 0, limit);
    int wanted = Math.min(buffer.length - 1 - limit, LONGEST_LINE - (limit - position));
    int count = source.stream().readNBytes(buffer, limit, wanted);
    limit += count;
    exhausted = count < wanted;
    if (exhausted && limit > position && buffer[limit - 1] == END_OF_DOS_FILE) {
      limit--;
    }
    buffer[limit] = '\n';
  }
}
