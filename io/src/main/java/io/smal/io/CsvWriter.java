package io.smal.io;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Writes CSV that is the same in every locale, and that no spreadsheet takes for a formula.
 *
 * <p>This serves smal's command line. It is no part of the API, and may change.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
public final class CsvWriter {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r\\n]|[\\s\\h]*+[=+\\-@\uFF1D\uFF0B\uFF0D\uFF20]");
  // A spreadsheet that expects semicolons or tabs would otherwise start a cell in mid-text.
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\"\\t\\r\\n]|^ | $");

  private final Appendable out;
  private boolean rowStarted;

  /** Writes to a destination that the caller flushes and closes. */
  public CsvWriter(Appendable out) {
    this.out = out;
  }

  /**
   * Adds a cell of text. Text that starts as a formula does gets an apostrophe in front, unless it
   * is a plain number such as the label -1.
   */
  public CsvWriter text(String text) throws IOException {
    String inert = looksLikeFormula(text) ? "'" + text : text;
    boolean quoted = NEEDS_QUOTES.matcher(inert).find();
    return cell(quoted ? '"' + inert.replace("\"", "\"\"") + '"' : inert);
  }

  /** Returns whether a cell of this text gets an apostrophe. */
  public static boolean looksLikeFormula(String text) {
    return FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
  }

  /** Adds a number that reads back exactly. One that is not finite leaves the cell empty. */
  public CsvWriter number(double value) throws IOException {
    if (value == (long) value && Math.abs(value) < 1e15) {
      return cell(Long.toString((long) value));
    }
    return cell(Double.isFinite(value) ? Double.toString(value) : "");
  }

  /** Ends the row. */
  public void endRow() throws IOException {
    out.append('\n');
    rowStarted = false;
  }

  /** Adds cells of text, and ends the row. */
  public void row(List<String> texts) throws IOException {
    for (String text : texts) {
      text(text);
    }
    endRow();
  }

  private CsvWriter cell(String content) throws IOException {
    if (rowStarted) {
      out.append(',');
    }
    out.append(content);
    rowStarted = true;
    return this;
  }
}
