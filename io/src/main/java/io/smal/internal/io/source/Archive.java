package io.smal.internal.io.source;

import static io.smal.internal.io.source.Messages.quote;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** A zip archive: a workbook, NumPy's arrays, or files of which one is the table. */
public final class Archive {
  /** What archivers and desktops add of their own. */
  private static final Pattern LITTER =
      Pattern.compile("(?is)(.*/)?(__MACOSX/.*|\\.[^/]*|Thumbs\\.db|desktop\\.ini|)");

  private final Source source;
  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> members = new LinkedHashMap<>();

  public Archive(Source source) throws IOException {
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

  public List<String> names() {
    return List.copyOf(members.keySet());
  }

  /** Opens a member, whose checksum is tested when its end is read. */
  public Source open(String name) throws IOException {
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
