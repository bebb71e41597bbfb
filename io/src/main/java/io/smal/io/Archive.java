package io.smal.io;

import static io.smal.io.Messages.list;
import static io.smal.io.Messages.quote;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** A zip archive: a workbook, NumPy's arrays, or files of which one is the table. */
final class Archive {
  /** What archivers and desktops add of their own. */
  private static final Pattern LITTER =
      Pattern.compile("(?is)(.*/)?(__MACOSX/.*|\\.[^/]*|Thumbs\\.db|desktop\\.ini|)");

  /** What comes along with a table, and describes it. */
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?is)(.*/)?((readme|licen[cs]e|index)(\\.txt)?|.*\\.(md|pdf|html?|docx?|names|png|jpe?g))");

  /** A zipped workbook is an archive in an archive, and nothing ordinary lies deeper. */
  private static final int DEEPEST = 1;

  private final Source source;
  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> members = new LinkedHashMap<>();

  private Archive(Source source) throws IOException {
    this.source = source;
    ZipFile.Builder builder = ZipFile.builder().setPath(source.files().get(0));
    try {
      zip = source.closeLater(builder.get());
    } catch (IOException | IllegalArgumentException e) {
      throw source.error("the zip archive is truncated or damaged");
    }
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (!LITTER.matcher(entry.getName()).matches()) {
        members.put(entry.getName(), entry);
      }
    }
  }

  /** Hands the parser the sheet or the member that is meant, or else the archive of arrays. */
  static <T> T unpack(Source source, Inputs.Parser<T> parser) throws IOException {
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
    return Inputs.read(archive.open(archive.table()), parser);
  }

  List<String> names() {
    return List.copyOf(members.keySet());
  }

  private String table() {
    String wanted = source.options().member;
    List<String> candidates = new ArrayList<>();
    for (String name : members.keySet()) {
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
              : "name the table with ReadOptions.withMember; the archive holds " + list(names()));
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

  /** Opens a member, whose checksum is tested when its end is read. */
  Source open(String name) throws IOException {
    ZipArchiveEntry entry = members.get(name);
    if (entry == null) {
      throw source.error("the archive has no " + quote(name));
    }
    if (!zip.canReadEntryData(entry)) {
      throw source.error(quote(name) + " is encrypted or packed in a rare way; unpack it first");
    }
    InputStream content = source.closeLater(zip.getInputStream(entry));
    return source.within(quote(name), new Checked(content, entry), entry.getSize());
  }

  private static final class Checked extends BlockStream {
    private final InputStream content;
    private final ZipArchiveEntry entry;
    private final CRC32 sum = new CRC32();

    Checked(InputStream content, ZipArchiveEntry entry) {
      this.content = content;
      this.entry = entry;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count;
      try {
        count = content.read(target, offset, length);
      } catch (IOException e) {
        throw damaged(Messages.reason(e));
      }
      sum.update(target, offset, Math.max(count, 0));
      if (count < 0 && sum.getValue() != entry.getCrc()) {
        throw damaged("wrong checksum");
      }
      return count;
    }

    private static ZipException damaged(String reason) {
      return new ZipException("the zip archive is damaged (" + reason + ")");
    }
  }
}
