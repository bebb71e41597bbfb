package io.smal.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.data.DataSet;
import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which columns become what: in training, for a fitted model, and beside a response file. */
class ColumnsTest extends Scratch {
  private static final String CITIES = "a,city,b,y\n1,Rome,2,7\n3,Oslo,4,8\n5,Rome,6,9\n";

  private DataSet readFor(Schema model, String content, ReadOptions options) {
    return DataFiles.readFor(model, file("new", content), options);
  }

  @Test
  void ignoresAndWeighs() {
    DataSet data = read(CITIES, targetY.withIgnored(List.of("CITY")).withWeights("a"));
    assertCells(data, row(2), row(4), row(6));
    assertThat(data.weights()).containsExactly(1, 3, 5);
    assertThat(data.schema().target()).contains("y");
    assertRefused(() -> read("a,w,y\n1,-1,2\n", targetY.withWeights("w")), "line 2", "negative");
    assertRefused(() -> read("a,w,y\n1,0,2\n", targetY.withWeights("w")), "positive");
    assertRefused(
        () -> read(CITIES, targetY.withWeights("y")),
        "both ReadOptions.withTarget and ReadOptions.withWeights");
  }

  @Test
  void prefersTheExactCaseAndNeverGuessesBetweenTwo() {
    assertCells(read("Y,y\n1,2\n", targetY), row(1));
    assertRefused(() -> read("Ab,aB\n1,2\n", plain.withTarget("ab")), "no column 'ab'");
  }

  @Test
  void dropsRowsWithGapsOnlyInColumnsThatAreUsed() {
    DataSet data =
        read(
            "a,note,y\n1,,2\nNA,x,3\n4,x,\n5,x,6\n",
            targetY.withDropMissing(true).withIgnored(List.of("note")));
    assertCells(data, row(1), row(5));
    assertThat(data.response().numbers()).containsExactly(2, 6);
    assertThat(notes).singleElement().asString().contains("dropped 2 rows", "line 3, column 'a'");
    assertRefused(() -> read("a,y\nNA,1\n", targetY.withDropMissing(true)), "every row");
  }

  @Test
  void encodesTextAsTheModelRemembersIt() {
    DataSet data = read(CITIES, targetY.withEncoded(List.of("city")));
    assertThat(data.featureNames()).containsExactly("a", "city=Oslo", "city=Rome", "b");
    assertCells(data, row(1, 0, 1, 2), row(3, 1, 0, 4), row(5, 0, 1, 6));
    Schema model = data.schema();
    assertCells(readFor(model, "b,a,city\n1,2,Rome\n", plain), row(2, 0, 1, 1));
    String unseen = "b,a,city\n1,2,Bern\n";
    assertRefused(
        () -> readFor(model, unseen, plain),
        "line 2",
        "'Bern'",
        "ReadOptions.withAllowNewLevels(true)");
    assertCells(readFor(model, unseen, plain.withAllowNewLevels(true)), row(2, 0, 0, 1));
  }

  @Test
  void matchesNumericLevelsByValue() {
    Schema model = read("k,y\n1,0\n2,0\n", targetY.withEncoded(List.of("k"))).schema();
    assertCells(readFor(model, "k\n2.0\n", plain), row(0, 1));
  }

  @Test
  void matchesTruthValuesInAnyCaseButNoOtherText() {
    Schema model = read("k,y\nTrue,0\nNo,0\n", targetY.withEncoded(List.of("k"))).schema();
    assertCells(readFor(model, "k\nTRUE\n", plain), row(0, 1));
    assertRefused(() -> readFor(model, "k\nNO\n", plain), "'NO' was not seen");
  }

  @Test
  void refusesIndicatorsThatCollideOrAreTooMany() {
    ReadOptions encoded = targetY.withEncoded(List.of("c"));
    assertRefused(() -> read("c,c=u,y\nu,1,2\n", encoded), "'c=u'");
    StringBuilder identifiers = new StringBuilder("c,y\n");
    IntStream.rangeClosed(0, EncodedColumn.MOST_LEVELS)
        .forEach(i -> identifiers.append("id").append(i).append(",1\n"));
    assertRefused(
        () -> read(identifiers.toString(), encoded), "at most 10000", "ReadOptions.withIgnored");
  }

  @Test
  void matchesAModelsColumnsByName() {
    Schema model = Schema.named(List.of("a", "b")).withTarget("y");
    DataSet data = readFor(model, "b,a\n1,10\n", plain);
    assertThat(data.features().dotRow(0, row(2, -1))).isEqualTo(19);
    assertThat(data.hasResponse()).isFalse();
    assertThat(readFor(model, "Y,id,B,a\n5,u,1,10\n", plain).response().numbers())
        .containsExactly(5);
    assertThat(readFor(model, "y,b,a\n5,1,10\n,2,3\n", plain).hasResponse()).isFalse();
    assertRefused(() -> readFor(model, "a,c\n1,2\n", plain), "needs the column 'b'");
    assertRefused(() -> readFor(Schema.named(List.of("A", "a")), "a\n1\n", plain), "column 'A'");
  }

  @Test
  void matchesByPositionOnlyWhenThereAreNoNames() {
    Schema named = Schema.named(List.of("a", "b"));
    assertRefused(() -> readFor(named, "1,2\n", plain), "ReadOptions.withHeader(false)");
    assertCells(readFor(named, "1,2\n", plain.withHeader(false)), row(1, 2));
    assertRefused(() -> readFor(Schema.unnamed(2), "1,2,3\n", plain), "needs 2 columns", "has 3");
    Schema model = read("9,1,2\n8,3,4\n", plain.withTarget("x0")).schema();
    assertCells(readFor(model, "5,6\n", plain), row(5, 6));
    DataSet withTarget = readFor(model, "7,5,6\n", plain);
    assertCells(withTarget, row(5, 6));
    assertThat(withTarget.response().numbers()).containsExactly(7);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"7\n8\n9\n", "y\n7\n8\n9\n", ",0\n0,7\n1,8\n2,9\n", "A title\n\"\"\ny\n7\n8\n9\n"})
  void readsAResponseFile(String response) {
    DataSet data = read("a\n1\n2\n3\n", plain.withResponse(file("y", response)));
    assertThat(data.response().numbers()).containsExactly(7, 8, 9);
  }

  @Test
  void keepsAResponseFileInStepWithItsRows() {
    ReadOptions options = plain.withDropMissing(true).withResponse(file("y", "M\nB\nNA\nM\n"));
    DataSet data = read("a\nNA\n2\n3\n4\n", options);
    assertCells(data, row(2), row(4));
    assertThat(data.response().matches("M")).containsExactly(false, true);
    assertRefused(() -> read("a\n1\n2\n", options), "4 values", "2 rows");
    Path wide = file("wide", "u,y\n1,2\n");
    assertRefused(() -> read("a\n1\n", plain.withResponse(wide)), "ReadOptions.withTarget");
    assertThat(read("a\n1\n", targetY.withResponse(wide)).response().numbers()).containsExactly(2);
  }
}
