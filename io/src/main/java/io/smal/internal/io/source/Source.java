package io.smal.internal.io.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An open input: its bytes, unpacked and decoded, and the way to say what is wrong with it. */
public final class Source implements Closeable {
  /** The longest array that every JVM allows. */
  public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 16;

  private static final int BEST_DEFLATE_RATIO = 1032;

  private final String name;
  private final long size;
  private final ReadSettings options;
  private final Set<String> noted = new HashSet<>();
  private final Deque<Closeable> resources = new ArrayDeque<>();
  private final Lookahead raw;
  private Lookahead bytes;
  private List<Path> files = List.of();
  private @Nullable Archive arrays;
  private int depth;
  private boolean sheet;
  private boolean decoded;
  private @Nullable Boolean utf8;

  /** Wraps a stream, which stays open. Its size is -1 if unknown. */
  public Source(String name, InputStream in, long size, ReadSettings options) {
    this.name = name;
    this.size = size;
    this.options = options;
    raw = new Lookahead(in);
    bytes = raw;
  }

  /** Records the file that the stream comes from, and any further parts of the same table. */
  public Source storedIn(List<Path> parts) {
    files = parts;
    return this;
  }

  /** Returns a source for a part of this one. */
  public Source within(String part, InputStream content, long length) {
    Source inner = new Source(name + ", " + part, content, length, options);
    inner.depth = depth + 1;
    return inner;
  }

  /** Marks the stream as the text of a sheet. */
  public Source asSheet() {
    sheet = true;
    decoded = true;
    return this;
  }

  /** Marks the stream as an archive of NumPy's arrays. */
  public Source holding(Archive archive) {
    arrays = archive;
    return this;
  }

  /** Returns the name by which messages know a path. */
  public static String nameOf(Path file) {
    return isStandardInput(file) ? "standard input" : Messages.printable(file.toString());
  }

  public static boolean isStandardInput(Path file) {
    return file.toString().equals("-");
  }

  public String name() {
    return name;
  }

  public ReadSettings options() {
    return options;
  }

  /** Returns the number of archives around this source. */
  public int depth() {
    return depth;
  }

  public boolean isSheet() {
    return sheet;
  }

  public @Nullable Archive arrays() {
    return arrays;
  }

  /** Returns what a message calls a line of this text. */
  public String line(long number) {
    return (sheet ? "row " : "line ") + number;
  }

  public void gunzip() throws IOException {
    if (peek(2).equals("\u001f\u008b")) {
      bytes = new Lookahead(GzipMembers.of(raw, this::note));
      files = List.of();
    }
  }

  /** Returns the content as files, for a format whose index is at its end. A stream is copied. */
  public List<Path> files() throws IOException {
    if (files.isEmpty()) {
      Path copy = Files.createTempFile("smal-", null);
      closeLater(() -> Files.deleteIfExists(copy));
      try (OutputStream out = Files.newOutputStream(copy)) {
        byte[] block = new byte[1 << 16];
        for (int count; (count = bytes.read(block)) >= 0; ) {
          requireMemory((double) bytes.position());
          out.write(block, 0, count);
        }
      }
      files = List.of(copy);
    }
    return files;
  }

  /** Returns a resource, and closes it with this source. */
  public <T extends Closeable> T closeLater(T resource) {
    resources.push(resource);
    return resource;
  }

  @Override
  public void close() throws IOException {
    while (!resources.isEmpty()) {
      resources.pop().close();
    }
  }

  public InputStream stream() {
    return bytes;
  }

  /** Returns up to {@code length} of the next bytes, one to a character, and leaves them unread. */
  public String peek(int length) throws IOException {
    return bytes.peek(length);
  }

  /** Makes the rest of the stream UTF-8 with no byte-order mark, if its encoding is known. */
  public void decodeText() throws IOException {
    if (decoded) {
      return;
    }
    decoded = true;
    Charset charset = charset(peek(256));
    if (charset != null) {
      bytes = new Lookahead(new Transcoder(bytes, charset));
    }
    while (peek(3).equals("\u00ef\u00bb\u00bf")) {
      bytes.readNBytes(3);
    }
  }

  private @Nullable Charset charset(String head) {
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return null;
    }
    if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return head.charAt(0) == '\u00ff' ? UTF_16LE : UTF_16BE;
    }
    if (options.encoding != null) {
      return options.encoding;
    }
    // Digits and delimiters in UTF-16 put a zero in every other byte.
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    if (4 * Math.abs(zeros[0] - zeros[1]) > head.length()) {
      return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
    }
    return null;
  }

  /** Records whether some text beyond ASCII is UTF-8, and returns whether all so far is alike. */
  public boolean agreesOnUtf8(boolean valid) {
    if (utf8 == null) {
      utf8 = valid;
      if (!valid) {
        note(
            "the text is not UTF-8, and was read as Windows-1252; ReadOptions.withEncoding names another");
      }
    }
    return utf8 == valid;
  }

  /** Returns whether the input could be as long as a header says. */
  public boolean mayHold(double length) {
    return size <= 0 || length <= (bytes == raw ? size : (double) size * BEST_DEFLATE_RATIO);
  }

  /** Returns what an amount will have grown to at the end of the input, if that can be told. */
  public double projected(double amount) {
    return size <= 0 ? amount : amount * Math.max(1, (double) size / raw.position());
  }

  /** Refuses data of a known size that the heap cannot hold. */
  public void requireMemory(double needed) {
    if (needed > 0.9 * Runtime.getRuntime().maxMemory()) {
      throw error("the data need about " + Messages.bytes(needed) + ", but " + heapAdvice());
    }
  }

  /** Refuses growing data before the collector thrashes, and early if they are far too large. */
  public void watchMemory(double held) {
    long heap = Runtime.getRuntime().maxMemory();
    if (held > 0.9 * heap || (held > heap / 8.0 && projected(held) > 3.0 * heap)) {
      requireMemory(projected(held));
    }
  }

  public static String heapAdvice() {
    String heap = Messages.bytes((double) Runtime.getRuntime().maxMemory());
    return "Java may use only "
        + heap
        + " of memory; raise that with Java's -Xmx option"
        + " (for the smal command, in SMAL_OPTS)";
  }

  public BadInput error(String cause) {
    return new BadInput(name + ": " + cause);
  }

  public BadInput error(String place, String cause) {
    return new BadInput(name + ", " + place + ": " + cause);
  }

  /** Points out two texts that stay apart, although they may well be meant as one. */
  public void noteLookalikes(String what, Collection<String> distinct) {
    Map<String, String> seen = new HashMap<>();
    for (String text : distinct) {
      String other = seen.put(text.toLowerCase(Locale.ROOT), text);
      if (other != null) {
        String pair = Messages.quote(other) + " and " + Messages.quote(text);
        note("the " + what + " include both " + pair + ", which count as different");
        return;
      }
    }
  }

  /** Tells the listener, once, of something left out or assumed. */
  public void note(String text) {
    if (noted.add(text)) {
      options.note(name + ": " + text);
    }
  }
}
