package io.smal.internal.backend;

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
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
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
public abstract class BackendContract {
  private static final int SPARE = 3;

  /** The error allowed in a sum, relative to the sum of its terms' sizes. */
  private static final double ROUNDING = 1e-13;

  /** The size of a matrix. */
  public record Shape(int rows, int columns) {}

  /** Opens the backend under test. The suite closes it. */
  protected abstract Backend open();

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

  /** Returns the orders of the matrices to factor. */
  protected List<Integer> orders() {
    return List.of(0, 1, 2, 3, 8, 17, 64, 101);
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

  @Test
  protected void recoversAKnownCholeskyFactor() {
    try (Backend backend = open()) {
      for (int order : orders()) {
        double[][] root = root(order);
        for (boolean ragged : new boolean[] {true, false}) {
          double[][] lower = square(root, ragged);
          assertThat(backend.factor(lower)).as("order %d", order).isTrue();
          for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++) {
              if (!(Math.abs(lower[i][j] - root[i][j]) <= 1e-12)) {
                fail("order %d: (%d, %d) is %s, not %s", order, i, j, lower[i][j], root[i][j]);
              }
            }
          }
        }
      }
    }
  }

  @Test
  protected void eliminatesTheFirstVariablesAndLeavesTheSchurComplement() {
    try (Backend backend = open()) {
      for (int rows : orders()) {
        int order = Math.max(0, rows - 1);
        double[][] root = root(rows);
        for (int pivots : new int[] {Math.min(order, 1), order / 3, order * 6 / 7, order}) {
          double[][] lower = square(root, true);
          assertThat(backend.eliminate(lower, order, pivots)).isTrue();
          for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++) {
              double expected = j < pivots ? root[i][j] : 0;
              for (int k = pivots; k <= j; k++) {
                expected += root[i][k] * root[j][k];
              }
              if (!(Math.abs(lower[i][j] - expected) <= 1e-11)) {
                fail(
                    "%d of %d: (%d, %d) is %s, not %s", pivots, order, i, j, lower[i][j], expected);
              }
            }
          }
        }
      }
    }
  }

  @Test
  protected void refusesAPivotThatIsNotPositive() {
    try (Backend backend = open()) {
      assertThat(backend.factor(new double[][] {{4}, {2, 1}})).as("a zero pivot").isFalse();
      for (int order : orders()) {
        double[][] root = root(order);
        double[][] matrix = square(root, true);
        for (int k : order == 0 ? new int[0] : new int[] {0, order / 2, order - 1}) {
          for (double change : new double[] {-1.01 * root[k][k] * root[k][k], Double.NaN}) {
            double[][] lower = Specimen.copy(matrix);
            lower[k][k] += change;
            assertThat(backend.factor(lower)).as("order %d, pivot %d", order, k).isFalse();
          }
        }
        assertThat(backend.factor(matrix)).as("order %d, after a refusal", order).isTrue();
      }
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

  private static void checkMoments(Specimen specimen, Products products, double mean) {
    int columns = specimen.columns();
    double[] shift = spared(Arrays.stream(normal(columns, 6)).map(s -> s + mean).toArray());
    double[][] centred = centred(specimen, IntStream.range(0, columns).toArray(), shift);
    for (double[] w : weightings(specimen.rows())) {
      double[] sums = dirty(columns + SPARE);
      double[] squares = dirty(columns + SPARE);
      products.moments(w, shift, sums, squares);
      for (int j = 0; j < columns; j++) {
        double[] column = centred[j];
        assertSum(specimen, "sums", sums[j], w.length, i -> w[i] * column[i]);
        assertSum(specimen, "squares", squares[j], w.length, i -> w[i] * column[i] * column[i]);
      }
      assertSpared(sums);
      assertSpared(squares);
    }
  }

  private static void checkGram(Specimen specimen, Products products, double mean) {
    boolean ragged = false;
    for (int[] columns : selections(specimen.columns())) {
      int order = columns.length;
      double[] shift = spared(Arrays.stream(normal(order, 7)).map(s -> s + mean).toArray());
      double[][] centred = centred(specimen, columns, shift);
      for (double[] w : weightings(specimen.rows())) {
        ragged = !ragged;
        double[][] lower = dirtyTriangle(order, ragged);
        double[] sums = dirty(order + SPARE);
        products.gram(w, columns, shift, lower, sums);
        // Past a hundred columns, a stride that is prime to any tile samples the triangle.
        int stride = order < 100 ? 1 : order < 1000 ? 13 : 211;
        for (int a = 0; a < order; a++) {
          double[] left = centred[a];
          assertSum(specimen, "sums", sums[a], w.length, i -> w[i] * left[i]);
          for (int b = a; b >= 0; b -= stride) {
            double[] right = centred[b];
            assertSum(specimen, "gram", lower[a][b], w.length, i -> w[i] * left[i] * right[i]);
          }
        }
        assertSpared(sums);
      }
    }
  }

  private static void assertProduct(Specimen specimen, double[] x, double[] z) {
    for (int i = 0; i < specimen.rows(); i++) {
      double[] row = specimen.entries()[i];
      assertSum(specimen, "z", z[i], row.length, j -> row[j] * x[j]);
    }
  }

  private static void assertTransposedProduct(Specimen specimen, double[] u, double[] g) {
    for (int j = 0; j < specimen.columns(); j++) {
      int column = j;
      assertSum(specimen, "g", g[j], u.length, i -> u[i] * specimen.entries()[i][column]);
    }
    assertSpared(g);
  }

  private static void assertSum(
      Specimen specimen, String name, double actual, int count, IntToDoubleFunction term) {
    double sum = 0;
    // Sparse storage expands the square, so its rounding follows the shift and not the terms.
    double size = specimen.storage().isSparse() ? count : 0;
    for (int k = 0; k < count; k++) {
      double value = term.applyAsDouble(k);
      sum += value;
      size += Math.abs(value);
    }
    if (!(Math.abs(actual - sum) <= ROUNDING * size)) {
      fail("%s: an entry of %s is %s, not %s", specimen, name, actual, sum);
    }
  }

  private static void assertSpared(double[] values) {
    assertThat(Arrays.copyOfRange(values, values.length - SPARE, values.length))
        .as("the entries past the last column")
        .isEqualTo(dirty(SPARE));
  }

  private static boolean holdsFloats(Matrix matrix) {
    return matrix instanceof DenseMatrix dense && dense.isSinglePrecision();
  }

  /** Returns the given columns, one to an array, each less its shift. */
  private static double[][] centred(Specimen specimen, int[] columns, double[] shift) {
    double[][] centred = new double[columns.length][specimen.rows()];
    for (int k = 0; k < columns.length; k++) {
      for (int i = 0; i < specimen.rows(); i++) {
        centred[k][i] = specimen.entries()[i][columns[k]] - shift[k];
      }
    }
    return centred;
  }

  /** Blocks that end inside a tile and at its edge. Small matrices also meet the wide ones. */
  private static int[] widths(Specimen specimen) {
    boolean small = (long) specimen.rows() * specimen.columns() < 3000;
    return small ? new int[] {0, 1, 2, 3, 4, 8, 9, 25, 65} : new int[] {2, 11};
  }

  private static double[][] block(int width, IntFunction<double[]> vector) {
    return IntStream.range(0, width).mapToObj(vector).toArray(double[][]::new);
  }

  /** Returns a vector that is zero but at the multiples of the stride, or everywhere for 0. */
  private static double[] thinned(int length, int stride, int seed) {
    double[] values = normal(length, seed);
    Arrays.setAll(values, j -> stride > 0 && j % stride == 0 ? values[j] : 0);
    return values;
  }

  /** All positive, mostly zero, and all zero. */
  private static List<double[]> weightings(int rows) {
    Random random = new Random(rows);
    return List.of(
        random.doubles(rows, 0.1, 2).toArray(),
        random.doubles(rows, -2, 1).map(w -> Math.max(w, 0)).toArray(),
        new double[rows]);
  }

  /** Some columns, all of them (or the first 1,100), and none. */
  private static List<int[]> selections(int columns) {
    Random random = new Random(columns);
    return List.of(
        IntStream.range(0, columns).filter(j -> random.nextInt(3 + columns / 300) == 0).toArray(),
        IntStream.range(0, Math.min(columns, 1100)).toArray(),
        new int[0]);
  }

  /** Returns a well-conditioned lower triangle with a positive diagonal. */
  private static double[][] root(int order) {
    Random random = new Random(order);
    double[][] root = new double[order][];
    for (int i = 0; i < order; i++) {
      root[i] = random.doubles(i + 1, -1, 1).map(v -> v / Math.sqrt(order)).toArray();
      root[i][i] = 1 + random.nextDouble();
    }
    return root;
  }

  /** Returns the lower triangle of L L'. */
  private static double[][] square(double[][] root, boolean ragged) {
    double[][] lower = dirtyTriangle(root.length, ragged);
    for (int i = 0; i < root.length; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int k = 0; k <= j; k++) {
          sum += root[i][k] * root[j][k];
        }
        lower[i][j] = sum;
      }
    }
    return lower;
  }

  private static double[][] dirtyTriangle(int order, boolean ragged) {
    double[][] lower = new double[order][];
    Arrays.setAll(lower, i -> dirty(ragged ? i + 1 : order + SPARE));
    return lower;
  }

  private static double[] normal(int length, int seed) {
    Random random = new Random(seed);
    return IntStream.range(0, length).mapToDouble(k -> random.nextGaussian()).toArray();
  }

  private static double[] spared(double[] values) {
    double[] longer = dirty(values.length + SPARE);
    System.arraycopy(values, 0, longer, 0, values.length);
    return longer;
  }

  static double[] dirty(int length) {
    double[] values = new double[length];
    Arrays.fill(values, Double.NaN);
    return values;
  }
}
