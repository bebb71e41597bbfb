package io.smal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smal.data.DataSet;
import io.smal.data.Schema;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A table gives the same data set however it was saved. */
class CsvFormsTest extends Scratch {
  private static final String CLEAN = "größe,b,y\n1.5,-2000.25,3\n0.25,4,-6\n";

  private static void assertClean(DataSet data) {
    assertThat(data.featureNames()).containsExactly("größe", "b");
    assertCells(data, row(1.5, -2000.25), row(0.25, 4));
    assertThat(data.response().numbers()).containsExactly(3, -6);
  }

  static Stream<String> forms() {
    String german = CLEAN.replace(',', ';').replace('.', ',');
    return Stream.of(
        CLEAN,
        CLEAN.strip(),
        CLEAN + "\u001a",
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n\n , ,\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "\u00a0,"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', ';'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(",", " \t "),
        CLEAN.replace('y', 'Y'),
        CLEAN.replace('-', '\u2212'),
        CLEAN.replace("ö", "o\u0308"),
        CLEAN.replace("1.5", "+15E-1").replace("\n0.25", "\n.25"),
        CLEAN.replace("-2000.25", "\"-2,000.25\""),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        german,
        german.replace(';', '\t'),
        german.replace("2000", "2.000"),
        german.replace("2000", "2\u202f000"),
        german.replaceAll("[^;\n]+", "\"$0\"").replace(';', ','),
        "sep=;\r\n" + german,
        "Results, 2024\nLab 3, Berlin\n" + german,
        "Results of the trial\n\n" + CLEAN,
        "Results,,\n,,\nDate:,today,\n" + CLEAN,
        "# a, b and c\n".repeat(100) + CLEAN,
        "# " + CLEAN,
        "# " + CLEAN.replace(',', ' '),
        ",größe,b,y\n0,1.5,-2000.25,3\n1,0.25,4,-6\n",
        ",Unnamed: 0,größe,b,y\n0,0,1.5,-2000.25,3\n1,1,0.25,4,-6\n",
        "\"\",\"größe\",\"b\",\"y\"\n\"Fiat\",1.5,-2000.25,3\n\"Ford\",0.25,4,-6\n",
        "\"größe\" \"b\" \"y\"\n\"1\" 1.5 -2000.25 3\n\"2\" 0.25 4 -6\n",
        "größe b y\n1 1.5 -2000.25 3\n2 0.25 4 -6\n",
        "größe\tb\ty\nFiat 128\t1.5\t-2000.25\t3\nFord\t0.25\t4\t-6\n",
        "Three word title\n" + CLEAN.replace(',', '\t'),
        "größe b y\n1.5\t-2000.25\t3\n0.25\t4\t-6\n",
        "größe,,b,y\n1.5,,-2000.25,3\n0.25,,4,-6\n");
  }

  @ParameterizedTest
  @MethodSource("forms")
  void readsEveryForm(String form) {
    assertClean(read(form, targetY));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void followsAByteOrderMark(String charset) {
    byte[] marked = ("\ufeff" + CLEAN).getBytes(Charset.forName(charset));
    assertClean(read(marked, targetY));
    assertClean(read(gzip(marked), targetY));
    assertThat(notes).isEmpty();
  }

  @Test
  void readsUnmarkedEncodings() {
    assertClean(read(CLEAN.getBytes(UTF_16LE), targetY));
    assertClean(read(CLEAN.getBytes(UTF_16BE), targetY));
    Charset dos = Charset.forName("IBM850");
    assertClean(read(CLEAN.getBytes(dos), targetY.withEncoding(dos)));
    assertThat(notes).isEmpty();
    assertClean(read(CLEAN.getBytes(ISO_8859_1), targetY));
    assertThat(notes)
        .singleElement()
        .asString()
        .contains("Windows-1252", "ReadOptions.withEncoding");
  }

  @Test
  void refusesMixedEncodingsThatWouldSplitALabel() {
    byte[] mixed = join("a,y\n1,café\n".getBytes(UTF_8), "2,café\n".getBytes(ISO_8859_1));
    assertRefused(() -> read(mixed, targetY), "line 3", "mixes", "ReadOptions.withEncoding");
  }

  @Test
  void readsEveryGzipMemberFromASlowPipe() {
    byte[] members =
        join(
            gzip(CLEAN.substring(0, 25).getBytes(UTF_8)),
            gzip(CLEAN.substring(25).getBytes(UTF_8)));
    InputStream original = System.in;
    System.setIn(
        new FilterInputStream(new ByteArrayInputStream(members)) {
          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            return super.read(target, offset, Math.min(length, 1));
          }

          @Override
          public int available() {
            return 0;
          }
        });
    try {
      assertClean(DataFiles.read(Path.of("-"), targetY));
    } finally {
      System.setIn(original);
    }
  }

  @Test
  void namesTheColumnsOfATableWithNoHeader() {
    DataSet data = read("1,2,M\n3,4,B\n5,6,M\n", plain.withTarget("x2"));
    assertThat(data.featureNames()).containsExactly("x0", "x1");
    assertCells(data, row(1, 2), row(3, 4), row(5, 6));
    assertThat(data.response().classes()).containsExactly("B", "M");
    assertCells(read("1,5;2,5\n3,5;4\n", plain), row(1.5, 2.5), row(3.5, 4));
    assertCells(read("# made today\n1,2\n3,4\n", plain), row(1, 2), row(3, 4));
  }

  @Test
  void takesNumbersForNamesOnlyWithEvidence() {
    assertThat(read("850,852,y\n1,2,3\n", targetY).featureNames()).containsExactly("850", "852");
    assertThat(read(",0,1\n0,5,6\n", plain).featureNames()).containsExactly("0", "1");
    assertRefused(
        () -> read("0,1,2\n5,6,7\n", plain),
        "line 1",
        "ReadOptions.withHeader(true)",
        "ReadOptions.withHeader(false)");
    assertRefused(
        () -> read("1.5 kg,2,3\n5,6,7\n", plain), "line 1", "ReadOptions.withHeader(false)");
    assertCells(read("0,1,2\n5,6,7\n", plain.withHeader(true)), row(5, 6, 7));
    assertCells(read("0,1,2\n5,6,7\n", plain.withHeader(false)), row(0, 1, 2), row(5, 6, 7));
  }

  @ParameterizedTest
  @CsvSource({"850.5 852.5 854.5, true", "7 2 9, true", "0.5 -1 2, false", "1 1 0.5, false"})
  void pointsOutAFirstRowOfNumbersThatMayBeNames(String first, boolean doubtful) {
    assertThat(read(first + "\n4 5 6\n", plain).rows()).isEqualTo(2);
    assertThat(String.join("\n", notes).contains("ReadOptions.withHeader(true)"))
        .isEqualTo(doubtful);
  }

  @Test
  void doesNotSplitANameToFillAHeader() {
    DataSet data = read("a\tb c\ty\n1\t5\t6\t7\n2\t8\t9\t10\n", targetY);
    assertThat(data.featureNames()).containsExactly("a", "b c");
    assertCells(data, row(5, 6), row(8, 9));
    assertRefused(() -> read("a\tb c\ty\n4\t5\t6\t7\n2\t8\t9\t10\n", targetY), "4 cells");
  }

  @Test
  void saysWhatItLeftOut() {
    read("Title\n,a,y\n0,1,2\n1,3,4\n", targetY);
    assertThat(String.join("\n", notes)).contains("title above line 2", "row index");
  }

  @Test
  void pointsOutTextsThatDifferOnlyInCase() {
    DataSet data = read("c,y\nRome,M\nrome,B\nRome,m\n", targetY.withEncoded(List.of("c")));
    assertThat(data.featureNames()).containsExactly("c=Rome", "c=rome");
    assertThat(String.join("\n", notes)).contains("'Rome' and 'rome'", "'M'", "'m'");
  }

  @Test
  void namesEveryTextColumnAtOnce() {
    ReadOptions options = targetY.withIgnored(List.of("id"));
    assertRefused(
        () -> read("id,a,b,c,d,y\nk,u,1,v,w,M\n", options),
        "column 'a'",
        "the row also has text in 'c', 'd';");
  }

  @Test
  void obeysTheFlags() {
    assertClean(read("1,2,3\n\"4\n" + CLEAN, targetY.withSkip(2)));
    assertClean(read(CLEAN.replace(',', ':'), targetY.withDelimiter(':')));
    assertCells(read("1e2\n3e4\n", plain.withDelimiter('e')), row(1, 2), row(3, 4));
    assertCells(read("a;b\n1.234;2\n", plain.withDecimal(',')), row(1234, 2));
    assertCells(read("a;b\n1.234;2\n", plain.withDecimal('.')), row(1.234, 2));
    assertRefused(() -> read("a\n1,5\n2,5\n", plain), "line 2", "ReadOptions.withDecimal");
    assertCells(read("a\n1,5\n2,5\n", plain.withDecimal(',')), row(1.5), row(2.5));
  }

  @Test
  void readsTruthValuesAsNumbers() {
    assertCells(read("a,b\nTrue,FALSE\n", plain), row(1, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          a,y/1,2/3/4,5       @ line 3 @ has 1 cell, but the header has 2
          a,y/1,2,3/4,5,6     @ line 2 @ has 3 cells
          a,y/1,2/3,4,5/6,7   @ line 3 @ has 3 cells
          a,b,y/1,2/3,4       @ line 2 @ has 2 cells
          a,a,y/1,2,3         @ columns 1 and 2 @ both named 'a'
          a,,y/1,2,3          @ line 2 @ column 2 has a value, but no name
          a,y/1,2/,3          @ line 3, column 'a' @ ReadOptions.withDropMissing
          a,y/1,2//NA,3       @ line 4, column 'a' @ missing
          a,y/1,NaN           @ line 2, column 'y' @ missing
          a,y/-Inf,1          @ line 2, column 'a' @ not a finite number
          a,y/1,1e999         @ line 2, column 'y' @ not a finite number
          a,y/1,2/1d,2        @ line 3, column 'a' @ withIgnored(List.of("a")) or make indicators of it with ReadOptions.withEncoded(List.of("a"))
          a,y/0x1p3,2         @ '0x1p3' @ not a number
          a,y/"1/2",3/4,5     @ line 2, column 'a' @ not a number
          a;y/1.234;2         @ '1.234' @ ReadOptions.withDecimal
          a,y/"1,234",2       @ '1,234' @ ReadOptions.withDecimal
          a;y/1,5;2,5/1.5;2   @ line 3, column 'a' @ decimal mark
          a;y/1,5;2,5/1.234;2 @ line 3, column 'a' @ thousands
          a,y/1,"2/3,4        @ line 2 @ never closed
          a,y/"1"2,3          @ line 2 @ closing quote
          a,y/1,2/a,y/3,4     @ line 3 @ header is repeated
          a,b/1,2             @ no column 'y' for ReadOptions.withTarget @ 'a', 'b'
          a,y                 @ data @ no rows
          y/1/2               @ data @ no column is left
          /                   @ data @ empty
          """)
  void refusesWithThePlaceAndTheCause(String lines, String place, String cause) {
    assertRefused(() -> read(lines.replace('/', '\n'), targetY), place, cause);
  }

  @Test
  void refusesADecimalMarkThatChangesFarDown() {
    String table = "a\ty\n" + "1.234\t2\n".repeat(500) + "1,5\t2\n";
    assertRefused(() -> read(table, targetY), "line 502", "ReadOptions.withDecimal");
  }

  @Test
  void refusesDamagedAndForeignFiles() {
    byte[] packed = gzip(CLEAN.getBytes(UTF_8));
    for (int length = 2; length < packed.length; length++) {
      byte[] cut = Arrays.copyOf(packed, length);
      assertRefused(() -> read(cut, targetY), "truncated");
    }
    packed[packed.length - 6] ^= 1;
    assertRefused(() -> read(packed, targetY), "damaged");
    assertRefused(() -> read("PK\3\4 and so on", targetY), "zip archive is truncated");
    assertRefused(() -> read("BZh91AY and so on", targetY), "bzip2");
    assertRefused(() -> DataFiles.read(folder, targetY), "folder");
    assertRefused(() -> DataFiles.read(folder.resolve("none"), targetY), "no such file");
  }

  @Test
  void stopsWhenInterrupted() {
    Path file = file("data", CLEAN);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> DataFiles.read(file, targetY))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  /** The tables are longer than the scanner's buffer, which therefore ends at arbitrary places. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void readsBackWhatWasWritten(int seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> pieces = List.of("\"", ",", ";", "\n", "\t", " ", "é", "😀", "x");
    int width = seed == 1 ? 9000 : seed;
    double[][] values = new double[seed == 1 ? 6 : 4000][width];
    String[] labels = new String[values.length];
    StringBuilder text = new StringBuilder();
    CsvWriter writer = new CsvWriter(text).text("y");
    writer.row(Schema.unnamed(width).featureNames());
    for (int i = 0; i < values.length; i++) {
      labels[i] = "<" + pieces.get(random.nextInt(9)) + pieces.get(random.nextInt(9)) + ">";
      writer.text(labels[i]);
      for (int j = 0; j < width; j++) {
        values[i][j] = Math.scalb(random.nextDouble() - 0.5, random.nextInt(-60, 60));
        writer.number(values[i][j]);
      }
      writer.endRow();
    }
    String table = seed % 2 == 0 ? text.toString().replace("\n", "\r\n") : text.toString();
    Charset charset = seed % 3 == 0 ? UTF_16LE : UTF_8;
    DataSet data = read(table.getBytes(charset), targetY);
    assertCells(data, values);
    assertThat(IntStream.range(0, labels.length).mapToObj(data.response()::label))
        .containsExactly(labels);
    String nextLine = "line " + (table.lines().count() + 1) + ":";
    assertRefused(() -> read((table + "short").getBytes(charset), targetY), nextLine);
  }
}
