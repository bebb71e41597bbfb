package io.smal.internal.io.xlsx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smal.data.Response;
import io.smal.internal.io.source.BlockStream;
import io.smal.internal.io.source.Foreign;
import io.smal.internal.io.source.Source;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;

/**
 * A sheet as tab-separated text with a line for each row, so that titles, headers and gaps follow
 * the rules of any other table. Numbers keep their stored value, whatever the cell displays.
 */
final class SheetText extends BlockStream {
  /** The rows that settle the table's left and right edges: more than the layout is judged by. */
  private static final int SAMPLE_ROWS = 100;

  private static final int MOST_ROWS = 1 << 20;

  /** Digits that any double keeps. Excel stores 17, which turns 0.56 into 0.56000000000000005. */
  private static final int SURE_DIGITS = 15;

  /** Quoted, escaped and padding characters, and colours and locales in brackets. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[[^\\]]*+\\]|(?i:general)");

  private static final Pattern DATE_FIELD = Pattern.compile("(?i)[ymdhs]");

  /** The results of formulas that failed, which count as missing. */
  private static final Pattern ERROR = Pattern.compile("#(DIV/0!|VALUE!|REF!|NUM!|NULL!|NAME\\?)");

  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Source source;
  private final Iterator<Row> rows;
  private final char decimalMark;
  private final Queue<Row> sample = new ArrayDeque<>();
  private final Map<Integer, Boolean> dateFormats = new HashMap<>();
  private ByteBuffer line = ByteBuffer.allocate(0);
  private int left = Integer.MAX_VALUE;
  private int right;
  private int lines;
  private boolean hasFormula;
  private boolean hasResult;

  SheetText(Source source, Iterator<Row> rows) {
    this.source = source;
    this.rows = rows;
    decimalMark = Objects.requireNonNullElse(source.options().decimal, '.');
    while (sample.size() < SAMPLE_ROWS && rows.hasNext()) {
      Row row = rows.next();
      int end = end(row);
      if (end > 0) {
        sample.add(row);
        right = Math.max(right, end);
        left = Math.min(left, start(row));
      }
    }
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    if (!line.hasRemaining()) {
      line = ByteBuffer.wrap(Foreign.call(source, "workbook", this::nextLine).getBytes(UTF_8));
    }
    int count = Math.min(length, line.remaining());
    line.get(target, offset, count);
    return line.capacity() == 0 ? -1 : count;
  }

  private String nextLine() {
    if (sample.isEmpty() && !rows.hasNext()) {
      if (hasFormula && !hasResult) {
        source.note("every formula gives 0; if that is wrong, open and save the workbook first");
      }
      return "";
    }
    Row row = sample.isEmpty() ? rows.next() : sample.remove();
    int gap = Math.max(0, Math.min(row.getRowNum(), MOST_ROWS) - lines - 1);
    lines += gap + 1;
    if (start(row) < left) {
      throw source.error("row " + lines, "there is a value to the left of the table");
    }
    StringBuilder text = new StringBuilder("\n".repeat(gap));
    for (int j = left, end = Math.max(right, end(row)); j < end; j++) {
      text.append(j > left ? "\t" : "").append(isEmpty(row, j) ? "" : text(row.getCell(j)));
    }
    return text.append('\n').toString();
  }

  private static boolean isEmpty(Row row, int column) {
    Cell cell = column < row.getCellCount() ? row.getCell(column) : null;
    return cell == null
        || (cell.getFormula() == null && Objects.toString(cell.getRawValue(), "").isBlank());
  }

  private static int start(Row row) {
    for (int j = 0; j < row.getCellCount(); j++) {
      if (!isEmpty(row, j)) {
        return j;
      }
    }
    return Integer.MAX_VALUE;
  }

  private static int end(Row row) {
    int end = row.getCellCount();
    while (end > 0 && isEmpty(row, end - 1)) {
      end--;
    }
    return end;
  }

  private String text(Cell cell) {
    String stored = Objects.toString(cell.getRawValue(), "");
    if (cell.getFormula() != null) {
      hasFormula = true;
      hasResult |= !stored.equals("0");
    }
    if (cell.getValue() instanceof BigDecimal) {
      if (isDate(cell)) {
        LocalDateTime date = cell.asDate();
        return date.toString().replaceFirst("T00:00$", "");
      }
      String number = stored.length() > SURE_DIGITS ? Response.canonical(stored) : stored;
      return number.replace('.', decimalMark);
    }
    if (ERROR.matcher(stored).matches()) {
      return "#N/A";
    }
    if (cell.getValue() instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    if (stored.isEmpty() && cell.getFormula() != null && !cell.getFormula().contains("\"\"")) {
      // Only a cell that is used is refused for it.
      return "(a formula that was never calculated)";
    }
    return quoted(stored.contains("_x") ? unescaped(stored) : stored);
  }

  private static String unescaped(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(code -> "\\" + (char) Integer.parseInt(code.group(1), 16));
  }

  private static String quoted(String text) {
    boolean plain = text.chars().noneMatch(c -> c == '"' || c < ' ');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  private boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    if (id == null) {
      return false;
    }
    String format = cell.getDataFormatString();
    return dateFormats.computeIfAbsent(
        id,
        unused ->
            format == null
                // The built-in dates of East Asian locales, which have no code in the file.
                ? (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
                : DATE_FIELD.matcher(LITERALS.matcher(format).replaceAll("")).find());
  }
}
