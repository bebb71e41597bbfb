package io.smal.internal.io.text;

import static io.smal.internal.io.source.Messages.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.Source;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The cells of one line of text, as ranges of bytes with no quotes or blanks around them. */
public final class Row {
  private final Source source;
  public byte[] bytes = {};
  public int[] starts = new int[16];
  public int[] ends = new int[16];

  /** The value of each cell that the scanner read as a number on its way, and NaN for the rest. */
  double[] numbers = new double[16];

  public int size;
  public long line;
  public boolean hasQuotes;

  /** Whether a cell goes on after its closing quote. */
  public boolean malformed;

  Row(Source source) {
    this.source = source;
  }

  /** Returns a row that stays as it is when the scanner moves on. */
  Row copy(int from, int to) {
    Row copy = new Row(source);
    copy.bytes = Arrays.copyOfRange(bytes, from, to);
    copy.starts = new int[size];
    copy.ends = new int[size];
    for (int i = 0; i < size; i++) {
      copy.starts[i] = starts[i] - from;
      copy.ends[i] = ends[i] - from;
    }
    copy.size = size;
    copy.line = line;
    copy.hasQuotes = hasQuotes;
    copy.malformed = malformed;
    return copy;
  }

  public boolean isEmpty(int cell) {
    return starts[cell] == ends[cell];
  }

  public boolean isQuoted(int cell) {
    return hasQuotes && starts[cell] > 0 && bytes[starts[cell] - 1] == '"';
  }

  public boolean startsWith(int cell, char mark) {
    return !isEmpty(cell) && bytes[starts[cell]] == mark && !isQuoted(cell);
  }

  /** Returns the number of cells up to the last one that is not empty. */
  public int filled() {
    int filled = size;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  /** A lone pair of quotes is not blank: it is how a table of one column spells a missing cell. */
  boolean isBlank() {
    return filled() == 0 && !(size == 1 && hasQuotes);
  }

  public String text(int cell) {
    String text = decode(starts[cell], ends[cell]);
    return trim(isQuoted(cell) ? text.replace("\"\"", "\"").replace("\r\n", "\n") : text);
  }

  /** Returns text that the result will keep, which must be in the encoding of all other such. */
  public String keptText(int cell) {
    if (!isAscii(starts[cell], ends[cell])
        && !source.agreesOnUtf8(isUtf8(starts[cell], ends[cell]))) {
      throw error(
          "the file mixes UTF-8 with another encoding, as at "
              + (quote(text(cell))
                  + "; save it in one, or name that with ReadOptions.withEncoding"));
    }
    return text(cell);
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      texts.add(text(i));
    }
    return texts;
  }

  private String decode(int from, int to) {
    if (isAscii(from, to)) {
      return new String(bytes, from, to - from, ISO_8859_1);
    }
    Charset charset = isUtf8(from, to) ? UTF_8 : Charset.forName("windows-1252");
    return Normalizer.normalize(new String(bytes, from, to - from, charset), Normalizer.Form.NFC);
  }

  private boolean isAscii(int from, int to) {
    int at = from;
    while (at < to && bytes[at] >= 0) {
      at++;
    }
    return at == to;
  }

  private boolean isUtf8(int from, int to) {
    byte[] again = new String(bytes, from, to - from, UTF_8).getBytes(UTF_8);
    return Arrays.equals(again, 0, again.length, bytes, from, to);
  }

  /** Returns text from a file that is not itself text, as a cell would hold it. */
  public static String normalized(String text) {
    return trim(Normalizer.normalize(text, Normalizer.Form.NFC));
  }

  /** Removes blanks of every kind, the invisible ones included, from both ends. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF;
  }

  public BadInput error(String cause) {
    return source.error(source.line(line), cause);
  }
}
