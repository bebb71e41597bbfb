package io.smal.internal.io.input;

import static io.smal.internal.io.source.Messages.list;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.internal.io.source.Archive;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.xlsx.Workbook;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Finds what is meant in a zip archive. */
final class Unpacking {
  /** What comes along with a table, and describes it. */
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?is)(.*/)?((readme|licen[cs]e|index)(\\.txt)?|.*\\.(md|pdf|html?|docx?|names|png|jpe?g))");

  /** A zipped workbook is an archive in an archive, and nothing ordinary lies deeper. */
  private static final int DEEPEST = 1;

  private Unpacking() {}

  /** Hands the parser the sheet or the member that is meant, or else the archive of arrays. */
  static <T> T read(Source source, Inputs.Parser<T> parser) throws IOException {
    if (source.depth() > DEEPEST) {
      throw source.error("this is an archive within an archive; unpack it first");
    }
    Archive archive = new Archive(source);
    List<String> names = archive.names();
    if (names.contains("xl/workbook.bin") || names.contains("META-INF/manifest.xml")) {
      throw source.error("this is an .xlsb or OpenDocument file; save it as .xlsx or CSV");
    }
    if (names.contains("[Content_Types].xml")) {
      // The library for workbooks checks no sums.
      for (String name : names) {
        archive.open(name).stream().transferTo(OutputStream.nullOutputStream());
      }
      return Inputs.read(Workbook.sheet(source, names.contains("xl/styles.xml")), parser);
    }
    if (!names.isEmpty() && names.stream().allMatch(name -> name.endsWith(".npy"))) {
      return parser.parse(source.holding(archive));
    }
    return Inputs.read(archive.open(table(source, names)), parser);
  }

  private static String table(Source source, List<String> members) {
    String wanted = source.options().member;
    List<String> candidates = new ArrayList<>();
    for (String name : members) {
      if (name.equals(wanted)) {
        return name;
      }
      if (wanted == null ? !DOCUMENT.matcher(name).matches() : isCalled(name, wanted)) {
        candidates.add(name);
      }
    }
    if (candidates.size() != 1) {
      throw source.error(
          members.isEmpty()
              ? "the archive holds no file"
              : "name the table with ReadOptions.withMember; the archive holds " + list(members));
    }
    if (wanted == null && members.size() > 1) {
      source.note(
          "read " + quote(candidates.get(0)) + "; ReadOptions.withMember picks another file");
    }
    return candidates.get(0);
  }

  private static boolean isCalled(String path, String name) {
    return ("/" + path).toLowerCase(Locale.ROOT).endsWith("/" + name.toLowerCase(Locale.ROOT));
  }
}
