package io.smal.internal.io.csv;

import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.text.NumberStyle;
import io.smal.internal.io.text.Row;
import io.smal.internal.io.text.RowScanner;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A delimiter, and the first rows of a table as it splits them.
 *
 * @param width the number of cells in a typical row
 */
record Dialect(char delimiter, List<Row> sample, int width) {
  /** In order of preference: commas and spaces also occur inside cells. */
  private static final String CANDIDATES = "\t;|, ";

  /** Finds the delimiter of the table that comes next, and sets the scanner to it. */
  static Dialect detect(Source source, RowScanner scanner, ReadSettings options)
      throws IOException {
    Character known = source.isSheet() ? (Character) '\t' : options.delimiter;
    String head = source.peek(6);
    if (head.length() == 6 && head.startsWith("sep=") && head.charAt(5) <= '\r') {
      known =
          known == null && CANDIDATES.indexOf(head.charAt(4)) >= 0
              ? (Character) head.charAt(4)
              : known;
      scanner.skipTo(2);
    }
    scanner.skipTo(options.skip == null ? 1 : options.skip + 1L);
    boolean decimalComma = options.decimal != null && options.decimal == ',';
    Dialect best = null;
    BadInput fault = null;
    double bestScore = 0;
    for (char candidate : known == null ? CANDIDATES.toCharArray() : new char[0]) {
      try {
        Dialect dialect = split(scanner, candidate);
        double score = dialect.score(decimalComma);
        if (score > bestScore && (best == null || !best.explains(dialect))) {
          best = dialect;
          bestScore = score;
        }
      } catch (BadInput e) {
        // Only the true delimiter sees a quote that opens a cell in mid-line.
        fault = e;
      }
    }
    if (fault != null && (best == null || (best.delimiter == ' ' && bestScore < 1.5))) {
      throw fault;
    }
    if (best == null) {
      best = split(scanner, known != null ? known : decimalComma ? ';' : ',');
    }
    scanner.delimitBy(best.delimiter);
    return best;
  }

  private static Dialect split(RowScanner scanner, char delimiter) throws IOException {
    scanner.delimitBy(delimiter);
    List<Row> sample = scanner.sample();
    // Each cell votes, so that a few short lines of title do not outweigh a small table.
    Map<Integer, Integer> votes = new HashMap<>();
    int width = 0;
    for (Row row : sample) {
      if (!row.startsWith(0, '#')) {
        int cells = votes.getOrDefault(row.size, 0) + row.size;
        votes.put(row.size, cells);
        width = cells >= votes.getOrDefault(width, 0) ? row.size : width;
      }
    }
    return new Dialect(delimiter, sample, width);
  }

  /**
   * Tabs also pass for spaces. Where they divide the names, and the data just as spaces do, the
   * words of a title or a name must not be counted as cells, however well their number fits.
   */
  private boolean explains(Dialect other) {
    return delimiter == '\t'
        && other.delimiter == ' '
        && other.width == width
        && sample.stream()
            .anyMatch(row -> row.size > 1 && !row.texts().stream().allMatch(NumberStyle::isNumber));
  }

  /** Adds the share of rows that are regular to the share of a row's cells that are numbers. */
  private double score(boolean decimalComma) {
    int regular = 0;
    boolean quotes = false;
    Row last = null;
    for (Row row : sample) {
      quotes |= row.hasQuotes;
      if (row.size == width && !row.malformed) {
        regular++;
        last = row;
      }
    }
    if (last == null || width < 2 || (delimiter == ',' && decimalComma && !quotes)) {
      return 0;
    }
    int numbers = 0;
    for (String text : last.texts()) {
      numbers += NumberStyle.isNumber(text) ? 1 : 0;
    }
    if (delimiter == ' ' && regular < sample.size() && 2 * numbers <= width) {
      return 0;
    }
    return (double) regular / sample.size() + (double) numbers / width;
  }
}
