package io.smal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.internal.io.json.Json;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Files that claim or hold too much are refused in a small heap, and files that fit are read. */
class LimitsTest extends Scratch {
  private static final String MARKET = "%%MatrixMarket matrix coordinate real general\n";

  private final Map<String, String> expected = new LinkedHashMap<>();

  static final class Child {
    private Child() {}

    public static void main(String[] names) {
      for (String name : names) {
        try {
          Path file = Path.of(name);
          Object read =
              name.endsWith(".json")
                  ? InputException.from(() -> Json.read(file))
                  : DataFiles.read(file, ReadOptions.defaults());
          System.out.println(name + ": " + read);
        } catch (InputException e) {
          System.out.println(e.getMessage());
        }
      }
    }
  }

  private void expect(String name, byte[] content, String outcome) {
    file(name, content);
    expected.put(name, outcome);
  }

  private void expect(String name, String content, String outcome) {
    expect(name, content.getBytes(UTF_8), outcome);
  }

  /** Gzip members can be joined, so gigabytes cost nothing to make. */
  private static byte[] bomb(String start, String unit) {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    members.writeBytes(gzip(start.getBytes(UTF_8)));
    byte[] megabyte = gzip(unit.repeat(1_000_000 / unit.length()).getBytes(UTF_8));
    for (int i = 0; i < 4000; i++) {
      members.writeBytes(megabyte);
    }
    return members.toByteArray();
  }

  private void check(int megabytes) throws Exception {
    String output =
        ChildJvm.run(folder, megabytes, 120, Child.class.getName(), List.copyOf(expected.keySet()));
    expected.forEach(
        (name, outcome) ->
            assertThat(output.lines().filter(line -> line.startsWith(name)))
                .singleElement()
                .asString()
                .contains(outcome));
  }

  /** The heap has 44 bytes for each row, of which the finished matrix takes 28. */
  @Test
  void readsANarrowTableInLittleMoreThanItsOwnSize() throws Exception {
    expect("narrow.csv", "x\n" + "1.5\n".repeat(3_000_000), "DataSet[3000000 x 1]");
    check(126);
  }

  @Test
  void refusesWhatCannotFit() throws Exception {
    expect("claims.npy", npy("(100000, 100000)", 1), "truncated: its header claims");
    expect("claims-packed.npy", gzip(npy("(2000000000, 2000000000)", 1)), "truncated");
    expect("long.npy", npy("(99999999999999999999, 1)", 1), "at most");
    expect(
        "header.npy",
        "\u0093NUMPY\2\0\u00ff\u00ff\u00ff\u007f".getBytes(ISO_8859_1),
        "at most 65536");
    expect(
        "large.npy",
        npy(1, "'|b1'", false, "(5000, 5000)", new byte[25_000_000]),
        "need about 100 MB");
    expect("claims.mtx", MARKET + "9 9 1000000000\n1 1 1\n", "truncated: its header claims");
    expect("tall.mtx", MARKET + "2000000000 1 1\n1 1 1\n", "-Xmx");
    expect("wide.svm", "1 2000000000:1\n", "-Xmx");
    expect("rows.svm", bomb("", "1 1:1 2:1 3:1\n"), "-Xmx");
    expect("rows.csv", bomb("a,b,c\n", "1,2,3\n"), "-Xmx");
    expect("line.csv", bomb("a\n", "1"), "-Xmx");
    expect("deep.json", bomb("", "["), "nested at most 32 deep");
    expect("long.json", bomb("[", "{},"), "-Xmx");
    check(64);
  }

  @Test
  void boundsALineWhateverTheHeap() throws Exception {
    expect(
        "quote.csv",
        bomb("a,b\n" + "1,2\n".repeat(99) + "1,\"", "x\n"),
        "line 101: a line may have at most 64 MiB");
    expect("cells.csv", bomb("", "1,"), "line 1: a line may have at most");
    check(1024);
  }

  @Test
  void holdsNoSecondCopy() throws Exception {
    byte[] floats = new byte[40_000_000];
    expect("rows.npy", npy(1, "'<f4'", false, "(10000, 1000)", floats), "DataSet[10000 x 1000]");
    expect("rows.csv", ("7,".repeat(499) + "7\n").repeat(10_000), "DataSet[10000 x 500]");
    expect("sparse.svm", "1 5:1 1000000:2\n".repeat(100_000), "DataSet[100000 x 1000000]");
    check(64);
  }
}
