package io.smal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.smal.data.DataSet;
import io.smal.data.Schema;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparseFilesTest extends Scratch {
  private DataSet market(String kind, String lines, ReadOptions options) {
    return read(
        "%%MatrixMarket matrix " + kind + "\n% a note\n" + lines.replace('/', '\n'), options);
  }

  private DataSet readFor(Schema model, String content, ReadOptions options) {
    return DataFiles.readFor(model, file("new", content), options);
  }

  @Test
  void readsLibsvm() {
    DataSet data = read("# made today\n0\n+1 qid:3 3:2.5\t1:-1 # a \"note\r\n\n-1 2:4#x", plain);
    assertThat(data.features()).isInstanceOf(SparseMatrix.class);
    assertCells(data, row(0, 0, 0), row(-1, 0, 2.5), row(0, 4, 0));
    assertThat(data.response().numbers()).containsExactly(0, 1, -1);
    assertThat(data.featureNames()).containsExactly("x1", "x2", "x3");
    assertCells(read("1 1:5\n", plain.withIndexBase(0)), row(0, 5));
    assertCells(read("1 1:nan\n2 1:3\n", plain.withDropMissing(true)), row(3));
  }

  @Test
  void aModelRemembersItsIndexBaseAndWidth() {
    Schema model = read("1 0:1\n2 1:1\n", plain).schema();
    assertThat(model.indexBase()).hasValue(0);
    assertThat(readFor(model, "0 1:1\n", plain).features().dotRow(0, row(5, 7))).isEqualTo(7);
    assertCells(readFor(model, "0:3 9:1\n1:4\n", plain), row(3, 0), row(0, 4));
    assertThat(notes).singleElement().asString().contains("indices above 1");
    assertRefused(
        () -> readFor(Schema.indexed(2, 1), "1 1:1\n1 0:1\n", plain),
        "line 2",
        "ReadOptions.withIndexBase(0)");
    assertRefused(() -> readFor(Schema.unnamed(2), "1 1:1\n", plain), "ReadOptions.withIndexBase");
  }

  @ParameterizedTest
  @CsvSource({
    "1 2:1 2:3, index 2 occurs twice",
    "1 2, is not index:value",
    "1 -2:1, not index:value",
    "1 99999999999:1, not index:value",
    "1 2:, finite number",
    "1 2:inf, finite number",
    "1 2:NaN, ReadOptions.withDropMissing(true)",
    "2:1, label",
    "'1,2 2:1', one finite number"
  })
  void refusesBadLibsvm(String line, String cause) {
    assertRefused(() -> read("1 1:1\n" + line, plain), "line 2", cause);
  }

  @Test
  void readsEveryKindOfMatrixMarket() {
    DataSet general = market("coordinate real general", "2 3 3/2 3 5/1 2 -1.5/2 1 4", plain);
    assertThat(general.features()).isInstanceOf(SparseMatrix.class);
    assertCells(general, row(0, -1.5, 0), row(4, 0, 5));
    assertCells(
        market("COORDINATE Pattern symmetric", "2 2 2/1 1/2 1", plain), row(1, 1), row(1, 0));
    assertCells(
        market("coordinate integer skew-symmetric", "2 2 1/2 1 3", plain), row(0, -3), row(3, 0));
    assertCells(market("array real general", "2 2/1/2/3/4", plain), row(1, 3), row(2, 4));
    assertCells(market("array real symmetric", "2 2/1/2/3", plain), row(1, 2), row(2, 3));
    assertCells(market("array real skew-symmetric", "2 2/5", plain), row(0, -5), row(5, 0));
  }

  @Test
  void addsUpRepeatedEntriesAsScipyDoes() {
    assertCells(
        market("coordinate real general", "2 2 5/1 2 1/2 2 7/1 1 5/1 2 2/2 2 1", plain),
        row(5, 3),
        row(0, 8));
    assertThat(notes).singleElement().asString().contains("2 repeats");
    assertCells(
        market("coordinate real symmetric", "2 2 2/1 2 1/2 1 1", plain), row(0, 2), row(2, 0));
    assertThat(notes).anyMatch(note -> note.contains("both triangles"));
  }

  @Test
  void takesColumnsAndRowsOutOfASparseMatrix() {
    DataSet data =
        market(
            "coordinate real general",
            "3 2 4/1 1 7/1 2 1/2 1 nan/3 2 2",
            plain.withTarget("x0").withDropMissing(true));
    assertThat(data.features()).isInstanceOf(SparseMatrix.class);
    assertCells(data, row(1), row(2));
    assertThat(data.response().numbers()).containsExactly(7, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate complex general, 1 1 0, cannot be read",
    "coordinate real general, 2 2 2/1 1 1, 'claims 2 entries, but it holds 1'",
    "coordinate real general, 2 2 1/1 1 1/2 2 2, line 5: there are more entries",
    "coordinate real general, 2 2 1/0 1 1, line 4: the row must be from 1 to 2",
    "coordinate real general, 2 2 1/1 3 1, line 4: the column must be from 1 to 2",
    "coordinate real general, 2 2 1/1 1, line 4: expected",
    "coordinate real general, 2 2 2/1 2 1e308/1 2 1e308, row 1: the sum of repeated entries",
    "coordinate real symmetric, 2 3 0, square",
    "array real general, 2 1/1, truncated"
  })
  void refusesBadMatrixMarket(String kind, String lines, String cause) {
    assertRefused(() -> market(kind, lines, plain), cause);
  }

  @Test
  void bothFormatsGiveARandomMatrixBack() {
    Random random = new Random(3);
    double[][] expected = new double[300][200];
    List<String> coordinates = new ArrayList<>();
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < expected.length; i++) {
      lines.append(i);
      for (int j = 199 - i % 9; j >= 0; j -= 1 + random.nextInt(12)) {
        expected[i][j] = random.nextGaussian();
        lines.append(' ').append(j).append(':').append(expected[i][j]);
        coordinates.add((i + 1) + " " + (j + 1) + " " + expected[i][j]);
      }
      lines.append('\n');
    }
    Collections.shuffle(coordinates, random);
    String body = "300 200 " + coordinates.size() + "/" + String.join("/", coordinates);
    assertCells(market("coordinate real general", body, plain), expected);
    assertCells(read(gzip(lines.toString().getBytes(UTF_8)), plain), expected);
  }
}
