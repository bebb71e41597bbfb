package io.smal.io;

import io.smal.internal.io.numpy.NpyHeader;
import io.smal.internal.io.parquet.ParquetReader;
import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.Source;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a data file's format by its content, since names mislead and pipes have none. */
final class FormatDetector {
  private static final String[][] FOREIGN = {
    {"\u00d0\u00cf\u0011\u00e0", "an .xls workbook, or one with a password"},
    {"PARE\u0015", "an encrypted Parquet file"},
    {"ARROW1\0", "an Arrow file"},
    {"\u0089HDF", "an HDF5 file"},
    {"MATLAB 5.0 MAT", "a MATLAB file"},
    {"BZh91AY", "compressed with bzip2"},
    {"\u00fd7zXZ", "compressed with xz"},
    {"(\u00b5/\u00fd", "compressed with zstd"},
  };

  private FormatDetector() {}

  /** Returns the format, which is the given one unless the content is in a container. */
  static Format of(Source source, @Nullable Format given) throws IOException {
    Format contained = source.isSheet() ? Format.XLSX : source.arrays() != null ? Format.NPZ : null;
    if (given == null) {
      return contained != null ? contained : detect(source);
    }
    if (given != contained && (contained != null || given == Format.XLSX || given == Format.NPZ)) {
      throw source.error("this is not in the format that ReadOptions.withFormat names");
    }
    return given;
  }

  private static Format detect(Source source) throws IOException {
    String magic = source.peek(16);
    if (magic.startsWith(ParquetReader.MAGIC) && source.peek(256).chars().anyMatch(c -> c < '\t')) {
      return Format.PARQUET;
    }
    if (magic.startsWith(NpyHeader.MAGIC)) {
      return Format.NPY;
    }
    for (String[] foreign : FOREIGN) {
      if (magic.startsWith(foreign[0])) {
        throw unsupported(source, foreign[1]);
      }
    }
    source.decodeText();
    String head = source.peek(1 << 14).stripLeading();
    if (head.indexOf(0) >= 0) {
      throw unsupported(source, "not text, since it holds a zero byte");
    }
    if (head.regionMatches(true, 0, "%%MatrixMarket", 0, 14)) {
      return Format.MTX;
    }
    return isLibsvm(head) ? Format.LIBSVM : Format.CSV;
  }

  /** The first line that is more than a label or a comment decides. */
  private static boolean isLibsvm(String head) {
    if (head.indexOf(':') < 0) {
      return false;
    }
    Pattern label = Pattern.compile("[-+.\\deE]*+\\s*+(#.*)?", Pattern.DOTALL);
    Pattern entries =
        Pattern.compile("(?:[-+.,\\w]++\\s++)?(?:qid:\\d++\\s++)?-?\\d++:[-+.\\w]*+(?:\\s|#|$)");
    return head.lines()
        .map(String::strip)
        .filter(line -> !label.matcher(line).matches())
        .findFirst()
        .filter(line -> entries.matcher(line).lookingAt())
        .isPresent();
  }

  private static BadInput unsupported(Source source, String what) {
    return source.error(
        "this is "
            + what
            + "; save it as CSV, .xlsx, Parquet, .npy, LIBSVM or Matrix Market, plain, gzipped or zipped");
  }
}
