package io.smal.io;

import io.smal.internal.io.source.ReadSettings;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to read a data file. Whatever is not set is found from the file. Each method stands for the
 * command-line flag that it names, and returns a changed copy.
 *
 * <p>Messages name these methods, and so do the {@linkplain #withNotes notes}, which a program
 * should show to its user.
 */
public final class ReadOptions {
  final ReadSettings settings;
  final @Nullable Format format;

  private ReadOptions(ReadSettings settings, @Nullable Format format) {
    this.settings = settings;
    this.format = format;
  }

  /** Returns options that take every column as a feature, and detect all the rest. */
  public static ReadOptions defaults() {
    return new ReadOptions(new ReadSettings(), null);
  }

  /**
   * {@code --target COLUMN}: the column of the response. If there is a response file, it is a
   * column of that file. A LIBSVM file holds its own response, and needs neither.
   */
  public ReadOptions withTarget(String column) {
    ReadOptions copy = copy();
    copy.settings.target = column;
    return copy;
  }

  /** {@code --response FILE}: a file of one number or label for each row of the data. */
  public ReadOptions withResponse(Path file) {
    ReadOptions copy = copy();
    copy.settings.response = file;
    return copy;
  }

  /** {@code --weights COLUMN}: the column of row weights. */
  public ReadOptions withWeights(String column) {
    ReadOptions copy = copy();
    copy.settings.weights = column;
    return copy;
  }

  /**
   * {@code --targets COLUMN...}: the columns of several numeric responses. If there is a response
   * file, they are columns of that file.
   */
  public ReadOptions withTargets(List<String> columns) {
    ReadOptions copy = copy();
    copy.settings.targets = List.copyOf(columns);
    return copy;
  }

  /** {@code --offset COLUMN}: the column that is added to the score. */
  public ReadOptions withOffset(String column) {
    ReadOptions copy = copy();
    copy.settings.offset = column;
    return copy;
  }

  /**
   * {@code --event COLUMN}: the column that holds 1 for an event and 0 for a censored time. If
   * there is a response file, it is a column of that file.
   */
  public ReadOptions withEvent(String column) {
    ReadOptions copy = copy();
    copy.settings.event = column;
    return copy;
  }

  /** {@code --ignore COLUMN...}: columns to leave out. */
  public ReadOptions withIgnored(List<String> columns) {
    ReadOptions copy = copy();
    copy.settings.ignored = List.copyOf(columns);
    return copy;
  }

  /** {@code --encode COLUMN...}: columns to turn into one indicator for each distinct value. */
  public ReadOptions withEncoded(List<String> columns) {
    ReadOptions copy = copy();
    copy.settings.encoded = List.copyOf(columns);
    return copy;
  }

  /** {@code --drop-missing}: leave out the rows with a missing value, rather than refuse them. */
  public ReadOptions withDropMissing(boolean drop) {
    ReadOptions copy = copy();
    copy.settings.dropMissing = drop;
    return copy;
  }

  /**
   * {@code --allow-new-levels}: in data for a fitted model, give a value that an encoded column did
   * not have in training no indicator, rather than refuse it.
   */
  public ReadOptions withAllowNewLevels(boolean allow) {
    ReadOptions copy = copy();
    copy.settings.allowNewLevels = allow;
    return copy;
  }

  /** {@code --format csv|npy|libsvm|mtx|xlsx|parquet|npz}. */
  public ReadOptions withFormat(Format format) {
    return new ReadOptions(settings, format);
  }

  /** {@code --sheet NAME}: a workbook's sheet, by its name or its position from 1. */
  public ReadOptions withSheet(String name) {
    ReadOptions copy = copy();
    copy.settings.sheet = name;
    return copy;
  }

  /** {@code --member NAME}: the table in a zip archive, or the array of features in an .npz. */
  public ReadOptions withMember(String name) {
    ReadOptions copy = copy();
    copy.settings.member = name;
    return copy;
  }

  /** {@code --encoding NAME}: the character set of text files that have no byte-order mark. */
  public ReadOptions withEncoding(Charset encoding) {
    ReadOptions copy = copy();
    copy.settings.encoding = encoding;
    return copy;
  }

  /**
   * {@code --delimiter CHARACTER|tab|space}: what separates the cells. A space stands for any run
   * of spaces and tabs.
   */
  public ReadOptions withDelimiter(char delimiter) {
    if (delimiter != '\t' && (delimiter < ' ' || delimiter > '~' || delimiter == '"')) {
      throw new InputException(
          "ReadOptions.withDelimiter must be a tab or an ASCII character other than \"");
    }
    ReadOptions copy = copy();
    copy.settings.delimiter = delimiter;
    return copy;
  }

  /** {@code --decimal .|,}: the decimal mark. The other one may then separate thousands. */
  public ReadOptions withDecimal(char mark) {
    if (mark != '.' && mark != ',') {
      throw new InputException("ReadOptions.withDecimal must be a point or a comma");
    }
    ReadOptions copy = copy();
    copy.settings.decimal = mark;
    return copy;
  }

  /** {@code --header} or {@code --no-header}: whether a table's first row names its columns. */
  public ReadOptions withHeader(boolean present) {
    ReadOptions copy = copy();
    copy.settings.header = present;
    return copy;
  }

  /** {@code --skip N}: the number of lines above a table. */
  public ReadOptions withSkip(int lines) {
    if (lines < 0) {
      throw new InputException("ReadOptions.withSkip must be at least 0");
    }
    ReadOptions copy = copy();
    copy.settings.skip = lines;
    return copy;
  }

  /** {@code --index-base 0|1}: the index of the first feature in a LIBSVM file. */
  public ReadOptions withIndexBase(int base) {
    if (base != 0 && base != 1) {
      throw new InputException("ReadOptions.withIndexBase must be 0 or 1");
    }
    ReadOptions copy = copy();
    copy.settings.indexBase = base;
    return copy;
  }

  /**
   * Sends a line to the listener for everything that a reader leaves out or assumes: a title, an
   * index column, dropped rows, a legacy encoding.
   */
  public ReadOptions withNotes(Consumer<String> listener) {
    ReadOptions copy = copy();
    copy.settings.notes = listener;
    return copy;
  }

  private ReadOptions copy() {
    return new ReadOptions(settings.copy(), format);
  }
}
