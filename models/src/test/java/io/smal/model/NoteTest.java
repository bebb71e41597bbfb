package io.smal.model;

import static io.smal.model.Samples.assertCertified;
import static io.smal.model.Samples.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.column.Magnitudes;
import io.smal.matrix.Matrix;
import io.smal.model.Note.Kind;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NoteTest {
  private static final Regression SQUARED = Regression.of(Loss.squared());
  private static final Sweep OF_WIND =
      Sweep.penalty(Measure.l1().exempting("celsius", "fahrenheit")).points(4);

  private final Random random = new Random(1);

  private DataSet table(List<String> names, IntFunction<double[]> rows) {
    double[][] x = IntStream.range(0, 40).mapToObj(rows).toArray(double[][]::new);
    double[] y =
        IntStream.range(0, 40)
            .mapToDouble(i -> Math.sin(i / 5.0) + random.nextGaussian())
            .toArray();
    return DataSet.of(x, y).withFeatureNames(names);
  }

  private DataSet temperatures() {
    return table(
        List.of("celsius", "fahrenheit", "wind"),
        i -> row(i / 10.0, 1.8 * (i / 10.0) + 32, random.nextGaussian()));
  }

  private static void assertOnly(List<Note> notes, Kind kind, String... columns) {
    assertThat(notes)
        .extracting(Note::kind, Note::columns)
        .containsExactly(tuple(kind, List.of(columns)));
    assertThat(notes.get(0).text()).contains(columns).doesNotContain("--");
  }

  @Test
  void cleanDataGetNone() {
    DataSet data = Samples.linear(1, 40, 4);
    Sweep lasso = Sweep.penalty(Measure.l1()).points(4);
    assertThat(SQUARED.fit(data).summary().notes()).isEmpty();
    assertThat(SQUARED.path(data, lasso).notes()).isEmpty();
    assertThat(CrossValidation.of(SQUARED, lasso).fit(data).notes()).isEmpty();
    assertThat(Diagnosis.completed(List.of(), Status.STALLED, data)).isEmpty();
  }

  @Test
  void aColumnThatTheBoundTakesAsDependentIsNamed() {
    Summary summary = SQUARED.fit(temperatures()).summary();
    assertCertified(summary);
    assertOnly(summary.notes(), Kind.DEPENDENT_COLUMNS, "fahrenheit");
  }

  @Test
  void aClassifierNamesItToo() {
    DataSet data = temperatures().withResponse(Samples.twoClasses(1, 40, 1).response());
    NeymanPearson.Result result =
        NeymanPearson.protecting("no", 0.7).loss(Loss.logistic()).fit(data);
    assertOnly(result.model().summary().notes(), Kind.DEPENDENT_COLUMNS, "fahrenheit");
  }

  @Test
  void aSweepSaysItOnce() {
    DataSet data = temperatures();
    assertOnly(SQUARED.path(data, OF_WIND).notes(), Kind.DEPENDENT_COLUMNS, "fahrenheit");
    assertOnly(
        CrossValidation.of(SQUARED, OF_WIND).fit(data).notes(),
        Kind.DEPENDENT_COLUMNS,
        "fahrenheit");
  }

  @Test
  void whatHoldsOnlyOfAFoldIsLeftOut() {
    // The two differ in one row, so they are equal in the fold that holds it out.
    DataSet data =
        table(
            List.of("celsius", "fahrenheit", "wind"),
            i -> row(i, i == 7 ? 0 : i, random.nextGaussian()));
    Stream.Builder<Note> heard = Stream.builder();
    Selection selection =
        CrossValidation.of(SQUARED, OF_WIND).fit(data, now -> now.latest().notes().forEach(heard));
    assertThat(heard.build()).isNotEmpty();
    assertThat(selection.notes()).isEmpty();
  }

  @Test
  void aStallNamesTheNearlyDependentColumns() {
    DataSet data =
        table(
            List.of("a", "twin", "other"),
            i ->
                row(
                    Math.cos(i),
                    Math.cos(i) + 1e-14 * random.nextGaussian(),
                    random.nextGaussian()));
    Summary summary = SQUARED.fit(data).summary();
    assertThat(summary.status()).isEqualTo(Status.STALLED);
    assertOnly(summary.notes(), Kind.NEARLY_DEPENDENT_COLUMNS, "a", "twin");
  }

  @Test
  void otherwiseTheDataAreSearched() {
    DataSet data =
        table(
            List.of("coded", "time", "year", "constant", "rare"),
            i -> row(i == 3 ? 999_999_999 : i % 5, 1.7e9 + i, 1980 + i, 1e9, i == 0 ? 1 : 0));
    for (DataSet stored : List.of(data, Samples.sparse(data).withSchema(data.schema()))) {
      assertThat(Diagnosis.completed(List.of(), Status.STALLED, stored))
          .extracting(Note::kind, Note::columns)
          .containsExactly(
              tuple(Kind.HUGE_CELLS, List.of("coded")), tuple(Kind.LARGE_MEAN, List.of("time")));
    }
    assertThat(Diagnosis.completed(List.of(), Status.OPTIMAL, data)).isEmpty();
  }

  @Test
  void aRowWithoutWeightIsNotBlamed() {
    DataSet data = DataSet.of(Matrix.of(Samples.column(1, 2, 3, 1e12)));
    assertThat(Magnitudes.withHugeCells(data)).containsExactly(0);
    assertThat(Magnitudes.withHugeCells(data.withWeights(1, 1, 1, 0))).isEmpty();
  }

  @Test
  void manyColumnsAreCounted() {
    List<String> names = IntStream.range(0, 1205).mapToObj(j -> "%s" + j).toList();
    Note note = Note.about(Kind.DEPENDENT_COLUMNS, names);
    assertThat(note.columns()).isEqualTo(names);
    assertThat(note.text()).contains("columns '%s0', '%s1', '%s2', '%s3', '%s4' and 1,200 more as");
  }

  @Test
  void aStallOfKernelsNamesTheLargeColumns() {
    DataSet data =
        DataSet.of(Matrix.of(row(1, 52_000), row(2, 31_000)))
            .withFeatureNames(List.of("age", "income"));
    assertThat(Diagnosis.ofKernels(List.of(Kernel.polynomial(3)), Status.STALLED, data))
        .flatMap(Note::columns)
        .containsExactly("income");
    assertThat(Diagnosis.ofKernels(List.of(Kernel.rbf(1)), Status.STALLED, data)).isEmpty();
  }
}
