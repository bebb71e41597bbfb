package io.smal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.data.DataSet;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.SparseMatrix;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks, Parquet files and archives from their usual writers give what the CSV file gives. */
class OtherFormatsTest extends Scratch {
  static final Path WRITERS = Path.of("src/test/resources/writers");
  private static final double[][] MATRIX = {{1, 0, 2}, {0, 0, 0}, {0, 3, 4}};

  private final ReadOptions table =
      targetY.withEncoded(List.of("town")).withIgnored(List.of("day")).withDropMissing(true);

  static Stream<String> tables() {
    return Stream.of(WRITERS.toFile().list()).filter(name -> name.startsWith("table")).sorted();
  }

  private static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(WRITERS.resolve(name));
  }

  private static DataSet written(String name, ReadOptions options) {
    return DataFiles.read(WRITERS.resolve(name), options);
  }

  private static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(archive)) {
      for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
        out.putNextEntry(new ZipEntry(member.getKey()));
        out.write(member.getValue());
      }
    }
    return archive.toByteArray();
  }

  private void assertTable(DataSet data) {
    DataSet expected = written("table.csv", table);
    assertThat(data.schema()).isEqualTo(expected.schema());
    assertCells(data, cells(expected));
    assertThat(data.response().numbers()).hasSize(22).isEqualTo(expected.response().numbers());
  }

  @ParameterizedTest
  @MethodSource("tables")
  void givesTheTableOfTheCsvFile(String name) throws IOException {
    DataSet data = written(name, table);
    assertTable(data);
    assertTable(read(gzip(bytes(name)), table));
    assertTable(read(zip(Map.of("in/" + name, bytes(name))), table));
    assertTable(
        DataFiles.readFor(data.schema(), WRITERS.resolve(name), plain.withDropMissing(true)));
    assertRefused(() -> written(name, table.withDropMissing(false)), "column 'size'", "missing");
    if (!name.endsWith(".npz")) {
      assertRefused(
          () -> written(name, table.withIgnored(List.of())),
          "'2024-01-01",
          "ReadOptions.withIgnored(List.of(\"day\"))");
    }
  }

  /** Parquet need not have checksums, so its damage may only be shown not to crash. */
  @ParameterizedTest
  @MethodSource("tables")
  void damageIsRefusedOrHarmless(String name) throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 40 && !name.endsWith(".csv"); trial++) {
      byte[] content = bytes(name);
      byte[] cut = Arrays.copyOf(content, 300 + random.nextInt(content.length - 300));
      assertRefused(() -> read(cut, table), "truncated");
      content[random.nextInt(content.length)] ^= (byte) (1 << random.nextInt(8));
      try {
        DataSet data = read(content, table);
        if (!name.endsWith(".parquet")) {
          assertTable(data);
        }
      } catch (InputException e) {
        assertThat(e.getMessage()).contains("data").hasLineCount(1);
      }
    }
  }

  @Test
  void findsTheSheetAndCountsItsRows() {
    String book = "table-title.xlsx";
    written(book, table);
    assertThat(String.join("\n", notes))
        .contains("read the sheet '2024'", "title above row 5", "first at row 9, column 'size'");
    assertTable(written(book, table.withSheet("2024").withSkip(4).withDecimal(',')));
    assertTable(written(book, table.withSheet("3")));
    assertThat(written(book, table.withSheet("hidden")).rows()).isEqualTo(2);
    assertRefused(() -> written(book, table.withSheet("x")), "the sheets are 'Hidden', 'Empty'");
    assertRefused(() -> written(book, targetY.withSheet("Formulas")), "row 3", "never calculated");
    assertRefused(() -> written("table.csv", table.withSheet("1")), "ReadOptions.withSheet is for");
  }

  @Test
  void passesOverACoverSheetAndTakesErrorsAsMissing() {
    assertRefused(() -> written("cover.xlsx", targetY), "sheet 'Data', row 3", "missing");
    assertCells(written("cover.xlsx", targetY.withDropMissing(true)), row(1), row(5));
  }

  @Test
  void refusesAPartitionedTable() throws IOException {
    Files.createDirectory(folder.resolve("town=Ayr"));
    file("town=Ayr/part-0.parquet", bytes("table-zstd.parquet"));
    assertRefused(() -> DataFiles.read(folder, table), "partitioned");
  }

  @Test
  void narrowRowsKeepTheirOrderAcrossBlocks() {
    double[][] expected = new double[2500][];
    Arrays.setAll(expected, i -> row(i, -i - 1));
    StringBuilder text = new StringBuilder("a,b\n");
    Arrays.stream(expected).forEach(cells -> text.append(cells[0] + "," + cells[1] + "\n"));
    assertCells(read(text.toString(), plain), expected);
  }

  @Test
  void readsParquetsTypes() {
    assertRefused(
        () -> written("types.parquet", plain),
        "'list' holds lists",
        "ReadOptions.withIgnored(List.of(\"list\"))");
    ReadOptions flat = plain.withIgnored(List.of("list", "record")).withTarget("date");
    DataSet data = written("types.parquet", flat);
    assertCells(data, row(0x1p32 - 1, 0x1p64, 0.5, 0.25, -12.34, 1.5), row(1, 1, -2, 3, 0.1, 2000));
    assertThat(data.response().classes()).containsExactly("1969-12-31", "2024-02-29");
  }

  @Test
  void readsAFolderOfParquetParts() throws IOException {
    file("part-0.parquet", bytes("table-zstd.parquet"));
    file("part-1.parquet", bytes("table-duckdb.parquet"));
    file("._part-0.parquet", "litter");
    file("_SUCCESS", "");
    assertThat(DataFiles.read(folder, table).rows()).isEqualTo(44);
    file("part-2.parquet", bytes("types.parquet"));
    assertRefused(() -> DataFiles.read(folder, table), "'part-2.parquet' has other columns");
  }

  @Test
  void picksTheTableOfAZipArchive() throws IOException {
    byte[] csv = bytes("table.csv");
    byte[] words = "About the data".getBytes(UTF_8);
    assertTable(
        read(zip(Map.of("d/a.csv", csv, "__MACOSX/d/._a.csv", words, "README", words)), table));
    byte[] two = zip(Map.of("d/test.csv", words, "d/train.csv", csv));
    assertRefused(() -> read(two, table), "ReadOptions.withMember", "'d/test.csv', 'd/train.csv'");
    assertTable(read(two, table.withMember("train.csv")));
  }

  @Test
  void takesTheVectorsThatAreNamedBesideAMatrix() {
    DataSet data = written("arrays.npz", targetY.withWeights("w"));
    assertCells(data, MATRIX);
    assertThat(((DenseMatrix) data.features()).isSinglePrecision()).isTrue();
    assertThat(data.schema().isNamed()).isFalse();
    assertThat(data.response().classes()).containsExactly("a", "b");
    assertThat(data.weights()).containsExactly(1, 2, 3);
    assertThat(notes).isEmpty();
    assertThat(DataFiles.readFor(data.schema(), WRITERS.resolve("arrays.npz"), plain).hasResponse())
        .isTrue();
    assertThat(notes).singleElement().asString().contains("left out 'w'");
    assertRefused(() -> written("arrays.npz", plain.withTarget("z")), "'y', 'w'");

    assertRefused(() -> written("splits.npz", targetY), "ReadOptions.withMember", "'X_train'");
    ReadOptions test = plain.withMember("X_test");
    assertCells(written("splits.npz", test.withTarget("y_test")), MATRIX[0], MATRIX[1]);
    assertRefused(() -> written("splits.npz", test.withTarget("y_train")), "has 3 rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csr.npz", "csc.npz", "coo.npz"})
  void keepsScipysMatricesSparse(String name) {
    DataSet data = written(name, targetY.withResponse(WRITERS.resolve("arrays.npz")));
    assertThat(data.features()).isInstanceOf(SparseMatrix.class);
    assertCells(data, MATRIX);
    assertThat(data.response().label(1)).isEqualTo("b");
    assertRefused(() -> written("dia.npz", plain), "'dia'", "tocsr()");
  }

  @Test
  void notesAGzipMemberThatBecameZeros() {
    byte[] first = gzip("a,y\n1,2\n3,4\n".getBytes(UTF_8));
    read(join(first, new byte[512]), targetY);
    assertThat(notes).isEmpty();
    for (byte[] rest : new byte[][] {{}, gzip("5,6\n".getBytes(UTF_8))}) {
      notes.clear();
      read(join(join(first, new byte[4000]), rest), targetY);
      assertThat(notes).singleElement().asString().contains("4000 empty bytes", "member 1");
    }
  }

  @Test
  void noticesEveryDamagedByteOfALaterGzipMember() {
    byte[] first = gzip("a,y\n1,2\n".getBytes(UTF_8));
    byte[] whole = join(first, gzip("3,4\n".getBytes(UTF_8)));
    assertThat(read(join(whole, new byte[512]), targetY).rows()).isEqualTo(2);
    for (int at = first.length; at < whole.length; at++) {
      byte[] cut = Arrays.copyOf(whole, at);
      if (at > first.length) {
        assertRefused(() -> read(cut, targetY), "data: ");
      }
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x40;
      try {
        assertThat(read(damaged, targetY).rows()).isEqualTo(2);
      } catch (InputException e) {
        assertThat(e.getMessage()).containsAnyOf("damaged in member 2", "truncated");
      }
    }
  }
}
