package io.smal.internal.backend;

import static io.smal.internal.backend.ProductAssertions.assertProduct;
import static io.smal.internal.backend.ProductAssertions.assertTransposedProduct;
import static io.smal.internal.backend.ProductAssertions.centred;
import static io.smal.internal.backend.ProductAssertions.checkGram;
import static io.smal.internal.backend.ProductAssertions.checkMoments;
import static io.smal.internal.backend.TestVectors.SPARE;
import static io.smal.internal.backend.TestVectors.block;
import static io.smal.internal.backend.TestVectors.dirty;
import static io.smal.internal.backend.TestVectors.normal;
import static io.smal.internal.backend.TestVectors.selections;
import static io.smal.internal.backend.TestVectors.spared;
import static io.smal.internal.backend.TestVectors.thinned;
import static io.smal.internal.backend.TestVectors.weightings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.linalg.Triangles;
import io.smal.matrix.BlockMatrix;
import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What every backend must do, checked against the definitions on plain tables.
 *
 * <p>Outputs start as NaN, and arrays indexed by column end in spare NaN entries, so that a stray
 * read, a stray write and a missing write all show.
 */
public abstract class BackendContract extends FactorContract {
  /** The size of a matrix. */
  public record Shape(int rows, int columns) {}

  /** Returns the sizes to try. A backend adds those that cross its own thresholds. */
  protected List<Shape> shapes() {
    return List.of(
        new Shape(0, 3),
        new Shape(3, 0),
        new Shape(1, 1),
        new Shape(1, 9),
        new Shape(9, 1),
        new Shape(5, 7),
        new Shape(16, 32),
        new Shape(67, 33),
        new Shape(6, 259),
        new Shape(261, 10));
  }

  @ParameterizedTest
  @EnumSource
  protected void multiplies(Storage storage) {
    forEachShape(
        storage,
        0,
        (specimen, products) -> {
          for (int seed = 0; seed < 2; seed++) {
            double[] x = spared(normal(specimen.columns(), seed));
            double[] z = dirty(specimen.rows());
            products.multiply(x, z);
            assertProduct(specimen, x, z);
            assertThat(x).isEqualTo(spared(normal(specimen.columns(), seed)));
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  protected void multipliesByTheTranspose(Storage storage) {
    forEachShape(
        storage,
        0,
        (specimen, products) -> {
          for (double[] weights : weightings(specimen.rows())) {
            double[] u = normal(specimen.rows(), 1);
            Arrays.setAll(u, i -> u[i] * weights[i]);
            double[] given = u.clone();
            double[] g = dirty(specimen.columns() + SPARE);
            products.multiplyTransposed(given, g);
            assertTransposedProduct(specimen, u, g);
            assertThat(given).isEqualTo(u);
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  protected void multipliesBlocks(Storage storage) {
    forEachShape(
        storage,
        0,
        (specimen, products) -> {
          for (int width : widths(specimen)) {
            // Full vectors, then those of a small support, then zeros.
            for (int stride : new int[] {1, 7, 0}) {
              double[][] x = block(width, k -> spared(thinned(specimen.columns(), stride, k)));
              double[][] z = block(width, k -> dirty(specimen.rows()));
              products.multiplyBlock(x, z);
              for (int k = 0; k < width; k++) {
                assertProduct(specimen, x[k], z[k]);
              }
            }
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  protected void multipliesBlocksByTheTranspose(Storage storage) {
    forEachShape(
        storage,
        0,
        (specimen, products) -> {
          for (int width : widths(specimen)) {
            double[][] u = block(width, k -> thinned(specimen.rows(), 1 + k % 2, k));
            double[][] g = block(width, k -> dirty(specimen.columns() + SPARE));
            products.multiplyTransposedBlock(u, g);
            for (int k = 0; k < width; k++) {
              assertTransposedProduct(specimen, u[k], g[k]);
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  protected void servesSeveralOutputsFromOneMatrix(boolean contrasts) {
    double[][] x = block(5, i -> normal(3, i));
    int[] own = {2, 0, 1, 1, 0};
    double[][] table = new double[contrasts ? 10 : 15][contrasts ? 11 : 12];
    for (int r = 0; r < table.length; r++) {
      int i = contrasts ? r / 2 : r % 5;
      int output = contrasts ? r % 2 + (r % 2 < own[i] ? 0 : 1) : r / 5;
      for (int c = 0; c < table[r].length; c++) {
        int ofColumn = c < 9 ? c / 3 : c - 9;
        int sign = ofColumn == output ? 1 : contrasts && ofColumn == own[i] ? -1 : 0;
        table[r][c] = sign * (c < 9 ? x[i][c % 3] : 1);
      }
    }
    Matrix blocks =
        contrasts
            ? BlockMatrix.contrasting(Matrix.of(x), 3, true, own)
            : BlockMatrix.repeating(Matrix.of(x), 3, true);
    int[] some = {0, 2, 3, 8, 10};
    try (Engine engine = new Engine(open())) {
      assertSamePasses(engine.shared(blocks), Matrix.of(table));
      assertSamePasses(
          engine.load(blocks.selectColumns(some)), Matrix.of(table).selectColumns(some));
    }
  }

  private static void assertSamePasses(Products products, Matrix table) {
    double[] actual = passes(products, table.rows(), table.columns());
    assertThat(actual)
        .containsExactly(
            passes(new ScalarProducts(table), table.rows(), table.columns()), within(1e-11));
  }

  /** Returns the results of every kind of pass, end to end. */
  private static double[] passes(Products products, int rows, int columns) {
    double[] weights = Arrays.stream(normal(rows, 1)).map(Math::abs).toArray();
    double[] shift = normal(columns, 2);
    double[][] vectors = block(5, k -> dirty(k == 0 ? rows : columns));
    double[][] lower = Triangles.create(columns);
    products.multiply(shift, vectors[0]);
    products.multiplyTransposed(weights, vectors[1]);
    products.moments(weights, shift, vectors[2], vectors[3]);
    products.gram(weights, IntStream.range(0, columns).toArray(), shift, lower, vectors[4]);
    return Stream.of(vectors, lower)
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  @ParameterizedTest
  @EnumSource
  protected void copiesColumnsInAnyOrder(Storage storage) {
    forEachShape(
        storage,
        0,
        (specimen, products) -> {
          int all = specimen.columns();
          int[] columns = new Random(all).ints(Math.min(all, 40), 0, Math.max(all, 1)).toArray();
          double[][] into = block(columns.length, k -> dirty(specimen.rows() + SPARE));
          products.copyColumns(columns, into);
          double[][] expected = centred(specimen, columns, new double[columns.length]);
          for (int k = 0; k < columns.length; k++) {
            assertThat(into[k]).as("%s", specimen).isEqualTo(spared(expected[k]));
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  protected void sweepsEachRowThroughTheMapOnce(Storage storage) {
    forEachShape(
        storage,
        0,
        (specimen, products) -> {
          int rows = specimen.rows();
          for (double[] weights : weightings(rows)) {
            double[] x = spared(normal(specimen.columns(), 2));
            double[] z = dirty(rows);
            double[] u = dirty(rows);
            double[] g = dirty(specimen.columns() + SPARE);
            double[] seen = dirty(rows);
            AtomicIntegerArray visits = new AtomicIntegerArray(rows);
            Products.RowMap map =
                (from, to) -> {
                  for (int i = from; i < to; i++) {
                    visits.incrementAndGet(i);
                    seen[i] = z[i];
                    u[i] = weights[i] * Math.tanh(z[i] + 1);
                    z[i] = i;
                  }
                };
            products.sweep(x, z, map, u, g);
            assertProduct(specimen, x, seen);
            assertTransposedProduct(specimen, u, g);
            for (int i = 0; i < rows; i++) {
              if (visits.get(i) != 1 || z[i] != i || u[i] != weights[i] * Math.tanh(seen[i] + 1)) {
                fail("%s: row %d is not as one call of the map left it", specimen, i);
              }
            }
          }
        });
  }

  @Test
  protected void survivesAMapThatThrows() {
    forEachShape(
        Storage.DOUBLE,
        0,
        (specimen, products) -> {
          double[] x = normal(specimen.columns(), 3);
          double[] z = dirty(specimen.rows());
          double[] u = normal(specimen.rows(), 4);
          double[] g = dirty(specimen.columns() + SPARE);
          RuntimeException failure = new IllegalStateException("the map failed");
          Products.RowMap failing =
              (from, to) -> {
                if (to == z.length) {
                  throw failure;
                }
              };
          if (z.length > 0) {
            assertThatThrownBy(() -> products.sweep(x, z, failing, u, g)).isSameAs(failure);
          }
          products.sweep(x, z, (from, to) -> {}, u, g);
          assertTransposedProduct(specimen, u, g);
        });
  }

  @ParameterizedTest
  @EnumSource
  protected void takesMoments(Storage storage) {
    forEachShape(storage, 0, (specimen, products) -> checkMoments(specimen, products, 0));
  }

  @ParameterizedTest
  @EnumSource
  protected void formsGramMatrices(Storage storage) {
    forEachShape(storage, 0, (specimen, products) -> checkGram(specimen, products, 0));
  }

  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT"})
  protected void losesNoDigitsToHugeMeans(Storage storage) {
    double mean = storage == Storage.FLOAT ? 1e5 : 1e9;
    forEachShape(
        storage,
        mean,
        (specimen, products) -> {
          checkMoments(specimen, products, mean);
          checkGram(specimen, products, mean);
        });
  }

  @ParameterizedTest
  @EnumSource
  protected void selectsColumns(Storage storage) {
    forEachShape(
        storage,
        0,
        (specimen, products) -> {
          for (int[] columns : selections(specimen.columns())) {
            Matrix picked = products.selectColumns(columns);
            assertThat(picked.rows()).isEqualTo(specimen.rows());
            assertThat(picked.columns()).isEqualTo(columns.length);
            assertThat(picked).hasSameClassAs(specimen.matrix());
            assertThat(holdsFloats(picked)).isEqualTo(holdsFloats(specimen.matrix()));
            for (int i = 0; i < picked.rows(); i++) {
              for (int k = 0; k < columns.length; k++) {
                if (picked.get(i, k) != specimen.entries()[i][columns[k]]) {
                  fail("%s: row %d, column %d was not copied", specimen, i, columns[k]);
                }
              }
            }
          }
        });
  }

  @Test
  protected void keepsLoadedMatricesApart() {
    Specimen first = Specimen.of(Storage.DOUBLE, 21, 13, 0);
    Specimen second = Specimen.of(Storage.SPARSE, 21, 13, 0);
    double[] u = normal(21, 5);
    double[] g = dirty(13 + SPARE);
    try (Backend backend = open();
        Products outer = backend.load(first.matrix())) {
      try (Products inner = backend.load(second.matrix())) {
        outer.multiplyTransposed(u, g);
        assertTransposedProduct(first, u, g);
        inner.multiplyTransposed(u, g);
        assertTransposedProduct(second, u, g);
      }
      outer.multiplyTransposed(u, g);
      assertTransposedProduct(first, u, g);
    }
  }

  private void forEachShape(Storage storage, double mean, BiConsumer<Specimen, Products> check) {
    try (Backend backend = open()) {
      for (Shape shape : shapes()) {
        Specimen specimen = Specimen.of(storage, shape.rows(), shape.columns(), mean);
        try (Products products = backend.load(specimen.matrix())) {
          check.accept(specimen, products);
        }
      }
    }
  }

  private static boolean holdsFloats(Matrix matrix) {
    return matrix instanceof DenseMatrix dense && dense.isSinglePrecision();
  }

  /** Blocks that end inside a tile and at its edge. Small matrices also meet the wide ones. */
  private static int[] widths(Specimen specimen) {
    boolean small = (long) specimen.rows() * specimen.columns() < 3000;
    return small ? new int[] {0, 1, 2, 3, 4, 8, 9, 25, 65} : new int[] {2, 11};
  }
}
