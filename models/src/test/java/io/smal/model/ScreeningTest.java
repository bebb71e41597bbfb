package io.smal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.data.DataSet;
import io.smal.internal.model.column.ColumnProfiles;
import io.smal.internal.model.common.Names;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import io.smal.model.Note.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScreeningTest {
  private static final int ROWS = 200;

  private final Random random = new Random(1);

  /** Returns a named column beside two normal ones of a given spread. */
  private DataSet with(String name, double spread, IntToDoubleFunction cell) {
    double[][] rows = new double[ROWS][];
    Arrays.setAll(
        rows,
        i ->
            new double[] {
              cell.applyAsDouble(i), spread * random.nextGaussian(), spread * random.nextGaussian()
            });
    return DataSet.of(rows, random.doubles(ROWS).toArray())
        .withFeatureNames(List.of(name, "a", "b"));
  }

  private Screening feature(String name, IntToDoubleFunction cell) {
    return Screening.of(with(name, 1, cell));
  }

  private List<Note> asset(String name, IntToDoubleFunction cell) {
    return Screening.of(with(name, 0.02, cell)).asReturns();
  }

  private static void assertNote(List<Note> notes, Kind kind, String... columns) {
    assertThat(notes).map(Note::kind).containsExactly(kind);
    assertThat(notes.get(0).columns()).containsExactly(columns);
  }

  @Test
  void unitsCountOnlyAmongTheColumnsThatAreRead() {
    Screening stamped = feature("at", i -> 1.7e9 + 1e6 * random.nextGaussian());
    assertNote(stamped.under(Measure.l1()), Kind.UNITS, "at");
    assertNote(stamped.under(Kernel.rbf(1)), Kind.UNITS, "at");
    assertThat(stamped.under(Measure.l1().exempting("at"))).isEmpty();
    assertThat(stamped.under(Measure.l1().weighted(Map.of("at", 1e6)))).isEmpty();
    assertThat(stamped.under(Kernel.rbf(1).on("a", "b"))).isEmpty();
    List<Note> tiny = feature("dose", i -> 1e-6 * random.nextGaussian()).under(Measure.ridge());
    assertThat(tiny.get(0).columns()).containsExactlyInAnyOrder("a", "b");
    assertThat(tiny.get(0).text()).contains("'dose'");
  }

  @Test
  void aLargeMeanAConstantAndARareIndicatorAreNoOtherUnits() {
    assertThat(feature("x", i -> 1e9 + random.nextGaussian()).under(Measure.l1())).isEmpty();
    assertThat(feature("x", i -> 0.1).under(Measure.l1())).isEmpty();
    assertThat(Screening.of(with("x", 20, i -> i == 7 ? 1 : 0)).under(Measure.l1())).isEmpty();
  }

  @Test
  void identifiersAreKnownByNameOrByCounting() {
    assertNote(feature("x", i -> 5000 - i).asFeatures(), Kind.IDENTIFIERS, "x");
    assertNote(feature("x", i -> i * 37 % ROWS).asFeatures(), Kind.IDENTIFIERS, "x");
    assertNote(feature("index", i -> i * i).asFeatures(), Kind.IDENTIFIERS, "index");
    assertNote(feature("index", i -> i * 370 % 2003).asFeatures(), Kind.IDENTIFIERS, "index");
    for (String name : List.of("id", "ID", "store_id", "customerID", "Patient Id", "PATIENTID")) {
      assertNote(feature(name, i -> random.nextInt(50)).asFeatures(), Kind.IDENTIFIERS, name);
    }
    for (String name : List.of("paid", "acid", "index", "uv_index", "idle")) {
      assertThat(feature(name, i -> random.nextInt(50)).asFeatures()).isEmpty();
    }
    assertThat(feature("year", i -> 1800 + i).asFeatures()).isEmpty();
    assertThat(feature("age", i -> 20 + i / 4).asFeatures()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {999, -99, 9998, 999.9, -9999, 88888, 999999999, 2147483647, 1e20, -1e30})
  void aCodeIsFoundHoweverCommon(double code) {
    for (int every : new int[] {ROWS, 2}) {
      Screening coded = feature("age", i -> i % every == 0 ? code : 18 + random.nextInt(60));
      assertNote(coded.asFeatures(), Kind.CODES, "age");
      assertThat(coded.asFeatures().get(0).text()).contains(Names.of(code));
      assertThat(coded.under(Measure.l1())).isEmpty();
    }
  }

  @Test
  void aCodeIsFoundInTheResponseButNotInARowWithoutWeight() {
    double[] response = random.doubles(ROWS).toArray();
    response[3] = -9999;
    DataSet data = DataSet.of(with("x", 1, i -> i % 3).features(), response);
    assertNote(Screening.of(data).asFeatures(), Kind.CODES, "response");
    double[] weights = data.weights();
    weights[3] = 0;
    assertThat(Screening.of(data.withWeights(weights)).asFeatures()).isEmpty();
  }

  @Test
  void heavyTailsAndOrdinaryNinesAreNoCodes() {
    for (int trial = 0; trial < 50; trial++) {
      assertThat(feature("x", i -> Math.exp(2 * random.nextGaussian())).asFeatures()).isEmpty();
      assertThat(feature("x", i -> i == 0 ? 99 : random.nextInt(90)).asFeatures()).isEmpty();
    }
  }

  /** A dense column is seldom read whole for its stray values, and a sparse one always is. */
  @Test
  void theStorageChangesNoProfile() {
    double[] odd = {0, 0.5, 1, 99, -99, 999, 9999, 1e7, -1e7};
    for (int trial = 0; trial < 2000; trial++) {
      int size = 1 + random.nextInt(100);
      int levels = 1 << random.nextInt(11);
      double[] cells = new double[size];
      double share = random.nextDouble();
      Arrays.setAll(cells, i -> random.nextDouble() < share ? random.nextInt(levels) : 0);
      for (int k = random.nextInt(3); k > 0; k--) {
        cells[random.nextInt(size)] = odd[random.nextInt(odd.length)];
      }
      int[] rows = IntStream.range(0, size).toArray();
      double[][] doubles = new double[size][];
      float[][] floats = new float[size][];
      Arrays.setAll(doubles, i -> new double[] {cells[i]});
      Arrays.setAll(floats, i -> new float[] {(float) cells[i]});
      int[] starts = IntStream.rangeClosed(0, size).toArray();
      var sparse = new ColumnProfiles(SparseMatrix.of(1, starts, new int[size], cells), rows);
      for (Matrix matrix : List.of(Matrix.of(doubles), Matrix.of(floats))) {
        var dense = new ColumnProfiles(matrix, rows);
        assertThat(List.of(dense.least(0), dense.greatest(0), dense.code(0)))
            .isEqualTo(List.of(sparse.least(0), sparse.greatest(0), sparse.code(0)));
        assertThat(dense.hasThreeValues(0)).isEqualTo(sparse.hasThreeValues(0));
        assertThat(dense.scale(0)).isCloseTo(sparse.scale(0), within(1e-9 * sparse.scale(0)));
      }
    }
  }

  @Test
  void datesAndPricesAreNoReturns() {
    assertNote(asset("x", i -> 20240101 + random.nextInt(28)), Kind.DATES, "x");
    assertNote(asset("x", i -> 45000 - i), Kind.DATES, "x");
    assertNote(asset("x", i -> 2001 + i / 12.0), Kind.DATES, "x");
    assertNote(asset("Month", i -> 1 + i % 12), Kind.DATES, "Month");
    assertNote(asset("x", i -> 50 + random.nextGaussian()), Kind.PRICES, "x");
    assertNote(asset("x", i -> 1 + 0.01 * random.nextGaussian()), Kind.PRICES, "x");
  }

  @Test
  void depositsAreReturns() {
    assertThat(asset("cash", i -> 0.001)).isEmpty();
    assertThat(asset("bills", i -> 1e-5 * (i + 1))).isEmpty();
    assertThat(Screening.of(with("percent", 4, i -> 0.6 + 0.001 * i)).asReturns()).isEmpty();
  }
}
