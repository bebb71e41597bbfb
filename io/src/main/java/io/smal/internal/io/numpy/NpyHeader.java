package io.smal.internal.io.numpy;

import static io.smal.internal.io.source.Messages.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.HalfPrecision;
import io.smal.internal.io.text.Row;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a .npy file says about its array. A vector is a matrix of one column.
 *
 * @param kind NumPy's letter for the type: f, i, u, b, or U and S for text
 * @param size the bytes in one element
 */
public record NpyHeader(
    char kind, int size, ByteOrder order, boolean byColumn, int rows, int columns) {
  public static final String MAGIC = "\u0093NUMPY";

  private static final int LONGEST = 1 << 16;
  private static final String TUPLE = "\\([\\d\\s,L]*+\\)";
  private static final Set<String> NUMERIC =
      Set.of("f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1");

  /** Reads the header of a vector or a matrix that is not empty. */
  static NpyHeader read(Source source) throws IOException {
    return parse(source, dictionary(source), false);
  }

  /** As {@link #read}, but an array may be empty, or a scalar, which counts as one element. */
  static NpyHeader readAnyLength(Source source) throws IOException {
    return parse(source, dictionary(source), true);
  }

  /** Returns the number of dimensions, where a matrix of one column counts as a vector. */
  static int rank(Source source) throws IOException {
    List<Double> lengths = lengths(field(source, dictionary(source), "shape", TUPLE));
    return lengths.size() == 2 && lengths.get(1) == 1 ? 1 : lengths.size();
  }

  private static String dictionary(Source source) throws IOException {
    if (!source.peek(MAGIC.length()).equals(MAGIC)) {
      throw source.error("this is not a .npy file");
    }
    int version = take(source, 8).get(6);
    if (version < 1 || version > 3) {
      throw source.error("this is version " + version + " of .npy; versions 1 to 3 can be read");
    }
    long length =
        version == 1
            ? Short.toUnsignedInt(take(source, 2).getShort())
            : Integer.toUnsignedLong(take(source, 4).getInt());
    if (length > LONGEST) {
      throw source.error("the header claims " + length + " bytes, but may have at most " + LONGEST);
    }
    return new String(take(source, (int) length).array(), ISO_8859_1);
  }

  private static NpyHeader parse(Source source, String text, boolean anyLength) {
    String type = field(source, text, "descr", "\\[|['\"][^'\"]*+['\"]").replaceAll("['\"]", "");
    boolean byColumn = field(source, text, "fortran_order", "True|False").equals("True");
    int[] shape = shape(source, field(source, text, "shape", TUPLE), anyLength);

    Matcher parts = Pattern.compile("([<>|=]?)([a-zA-Z])([1-9]\\d{0,3})").matcher(type);
    boolean parsed = parts.matches();
    if (!parsed
        || !(NUMERIC.contains(parts.group(2) + parts.group(3)) || "US".contains(parts.group(2)))) {
      throw source.error(
          (type.contains("O") ? "this is an array of Python objects" : "")
              + (type.equals("[") ? "this is a structured array" : "")
              + (type.contains("O") || type.equals("[")
                  ? ""
                  : "the elements are of type " + quote(type))
              + "; save floats, integers or booleans, as with array.astype(float), and labels with astype(str)");
    }
    char kind = parts.group(2).charAt(0);
    int size = Integer.parseInt(parts.group(3)) * (kind == 'U' ? 4 : 1);
    ByteOrder order = parts.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new NpyHeader(kind, size, order, byColumn, shape[0], shape[1]);
  }

  private static ByteBuffer take(Source source, int length) throws IOException {
    byte[] bytes = source.stream().readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static String field(Source source, String header, String key, String value) {
    Matcher matcher =
        Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+(" + value + ")").matcher(header);
    if (!matcher.find()) {
      throw source.error("the header is damaged: it has no valid '" + key + "'");
    }
    return matcher.group(1);
  }

  private static List<Double> lengths(String tuple) {
    List<Double> lengths = new ArrayList<>();
    for (Matcher digits = Pattern.compile("\\d++").matcher(tuple); digits.find(); ) {
      lengths.add(Double.valueOf(digits.group()));
    }
    return lengths;
  }

  private static int[] shape(Source source, String tuple, boolean anyLength) {
    List<Double> lengths = lengths(tuple);
    if (anyLength && lengths.isEmpty()) {
      lengths.add(1.0);
    }
    String shape = "the array has the shape " + quote(tuple);
    if (lengths.isEmpty() || lengths.size() > 2) {
      throw source.error(shape + ", but must have one or two dimensions");
    }
    if (!anyLength && Collections.min(lengths) == 0) {
      throw source.error(shape + ", and so holds no data");
    }
    if (Collections.max(lengths) > Source.LONGEST_ARRAY) {
      throw source.error(shape + ", but a dimension may be at most " + Source.LONGEST_ARRAY);
    }
    return new int[] {
      lengths.get(0).intValue(), lengths.size() == 1 ? 1 : lengths.get(1).intValue()
    };
  }

  boolean isText() {
    return kind == 'U' || kind == 'S';
  }

  /** Returns whether a float holds every value of the type exactly. */
  boolean fitsFloat() {
    return size <= (kind == 'f' ? 4 : 2);
  }

  /** Returns the text that starts at a position. */
  String text(ByteBuffer bytes, int at) {
    String wide = order == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE";
    Charset charset = Charset.forName(kind == 'U' ? wide : "UTF-8");
    return Row.trim(
        new String(bytes.array(), bytes.arrayOffset() + at, size, charset).replace("\0", ""));
  }

  /** Returns the number that starts at a position. */
  double element(ByteBuffer bytes, int at) {
    if (kind == 'f') {
      return size == 8
          ? bytes.getDouble(at)
          : size == 4 ? bytes.getFloat(at) : HalfPrecision.value(bytes.getShort(at));
    }
    long signed =
        switch (size) {
          case 1 -> bytes.get(at);
          case 2 -> bytes.getShort(at);
          case 4 -> bytes.getInt(at);
          default -> bytes.getLong(at);
        };
    if (kind == 'b') {
      return signed == 0 ? 0 : 1;
    }
    if (kind == 'i' || signed >= 0) {
      return (double) signed;
    }
    // Halving keeps the last bit, so that the value is rounded only once.
    return size == 8 ? 2.0 * (signed >>> 1 | (signed & 1)) : (double) (signed + (1L << (8 * size)));
  }
}
