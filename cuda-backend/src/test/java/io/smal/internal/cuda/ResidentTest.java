package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.Functions;
import io.smal.Problem;
import io.smal.Session;
import io.smal.Solver;
import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.KernelFormula;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ResidentMatrix;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.backend.Submatrix;
import io.smal.internal.cuda.StandIn.Register;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.matrix.Matrix;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What only a device does with a matrix, against the definitions. */
@ExtendWith(Rig.class)
final class ResidentTest {
  @ParameterizedTest
  @EnumSource
  void gathersRowsAndColumnsExactly(Storage storage) {
    Matrix whole = Specimen.of(storage, 37, 91, 0).matrix();
    int[] someRows = new Random(1).ints(45, 0, 37).toArray();
    int[] someColumns = new Random(2).ints(40, 0, 91).sorted().distinct().toArray();
    for (int backwards = 0; backwards < (Rig.REAL ? 1 : 2); backwards++) {
      if (!Rig.REAL) {
        Register.BACKWARDS.set(backwards);
      }
      try (Accelerator device = Rig.open(Rig.TINY)) {
        ResidentMatrix resident = device.load(whole);
        for (int[] rows : new int[][] {someRows, Maps.range(37)}) {
          for (int[] columns : new int[][] {someColumns, Maps.range(91), {}}) {
            Matrix copy = whole.selectRows(rows).selectColumns(columns);
            assertHolds(resident.gather(Submatrix.of(rows, columns), copy), copy);
          }
        }
      }
    }
  }

  @Test
  void gathersCentredColumnsAsFloats() {
    Matrix whole = Specimen.of(Storage.DOUBLE, 9, 8, 1e9).matrix();
    Submatrix part =
        new Submatrix(
            Maps.range(9),
            new int[] {1, 4, 6},
            new double[] {1e9, 1e9 + 1, 0},
            new double[] {2, 3, 0});
    float[][] rounded = new float[9][3];
    for (int i = 0; i < 9; i++) {
      rounded[i][0] = (float) (2 * (whole.get(i, 1) - 1e9));
      rounded[i][1] = (float) (3 * (whole.get(i, 4) - (1e9 + 1)));
    }
    try (Accelerator device = Rig.open(Rig.TINY)) {
      Matrix copy = Matrix.of(rounded);
      assertHolds(device.load(whole).gather(part, copy), copy);
    }
  }

  /** Reads every entry through both products, since a sparse matrix is held twice. */
  private static void assertHolds(Products products, Matrix expected) {
    double[][] columns = new double[expected.columns()][expected.rows()];
    double[][] rows = new double[expected.rows()][expected.columns()];
    products.multiplyBlock(identity(expected.columns()), columns);
    products.multiplyTransposedBlock(identity(expected.rows()), rows);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        assertThat(rows[i][j]).isCloseTo(expected.get(i, j), within(0.0));
        assertThat(columns[j][i]).isCloseTo(expected.get(i, j), within(0.0));
      }
    }
  }

  private static double[][] identity(int order) {
    double[][] identity = new double[order][order];
    for (int k = 0; k < order; k++) {
      identity[k][k] = 1;
    }
    return identity;
  }

  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT", "SPARSE"})
  void aVectorOfFewEntriesTravelsAsAList(Storage storage) {
    Matrix matrix = Specimen.of(storage, 3, 5000, 0).matrix();
    try (Accelerator device = Rig.open(Tuning.DEFAULT)) {
      Products products = device.load(matrix);
      double[][] z = new double[2][3];
      products.multiplyBlock(Specimen.of(Storage.DOUBLE, 2, 5000, 0).entries(), z);
      double[][] x = new double[2][5000];
      x[0][4999] = 2;
      x[1][0] = -4;
      long before = Rig.REAL ? 0 : Register.BYTES_UP.get();
      products.multiplyBlock(x, z);
      for (int i = 0; i < 3; i++) {
        assertThat(z[0][i]).isCloseTo(2 * matrix.get(i, 4999), within(0.0));
        assertThat(z[1][i]).isCloseTo(-4 * matrix.get(i, 0), within(0.0));
      }
      if (!Rig.REAL) {
        assertThat(Register.BYTES_UP.get() - before).isEqualTo(2 * 12);
      }
    }
  }

  /** These are what a cross-validation asks of its session for each fold. */
  @ParameterizedTest
  @EnumSource(names = {"DOUBLE", "FLOAT", "SPARSE"})
  void scoresAndStandardisesAFoldWithoutUploadingIt(Storage storage) {
    Rig.hurry();
    Matrix whole = Specimen.of(storage, 60, 50, 0).matrix();
    Matrix fold = whole.selectRows(IntStream.range(10, 50).toArray());
    int[] columns = IntStream.range(0, 20).map(k -> 2 * k + 1).toArray();
    double[] x = new Random(5).doubles(columns.length).toArray();
    double[] weights = new Random(6).doubles(60).toArray();
    for (String backend : List.of("scalar", "cuda")) {
      try (Session session = Solver.defaults().withBackend(backend).openSession()) {
        session.solve(
            Problem.minimize(Functions.squaredError(whole, weights).plus(Functions.l1())));
        long before = Rig.REAL ? 0 : Register.BYTES_UP.get();
        double[] scores = session.multiply(fold, columns, new double[][] {x})[0];
        double[][] moments = session.moments(whole, weights, AffineMap.ones(50));
        for (int i = 0; i < scores.length; i++) {
          double expected = fold.dotRow(i, Maps.place(x, columns, new double[50]));
          assertThat(scores[i]).isCloseTo(expected, within(1e-12));
        }
        for (int power = 1; power <= 2; power++) {
          double expected = 0;
          for (int i = 0; i < weights.length; i++) {
            expected += weights[i] * Math.pow(whole.get(i, 7) - 1, power);
          }
          assertThat(moments[power - 1][7]).isCloseTo(expected, within(1e-11));
        }
        if (!Rig.REAL) {
          // A few vectors, and less than the fold's columns as floats.
          assertThat(Register.BYTES_UP.get() - before).isLessThan(4L * 40 * columns.length);
        }
      }
    }
  }

  /** The Gaussian's points lie far from the origin, where expanding the square would lose all. */
  @ParameterizedTest
  @CsvSource({"0, 1e9", "1, 0", "2, 0", "5, 0"})
  void sumsKernelColumnsWithinTheirBound(int degree, double mean) {
    int features = 3;
    Specimen points = Specimen.of(Storage.DOUBLE, features, 41, mean);
    double[][] x = points.entries();
    int[] sources = new Random(3).ints(1003, 0, 41).toArray();
    double[] factors = new Random(4).doubles(sources.length, -1, 1).toArray();
    double[] sums = new double[41];
    try (Accelerator device = Rig.open(Rig.TINY)) {
      device
          .load(points.matrix())
          .kernelSums(new KernelFormula(degree, 0.3), sources, factors, sums);
    }
    for (int i = 0; i < sums.length; i++) {
      BigDecimal sum = BigDecimal.ZERO;
      double size = 0;
      for (int k = 0; k < sources.length; k++) {
        double product = 1;
        double magnitude = 1;
        double distance = 0;
        for (double[] row : x) {
          product += row[i] * row[sources[k]];
          magnitude += Math.abs(row[i] * row[sources[k]]);
          distance += Math.pow(row[i] - row[sources[k]], 2);
        }
        double value = degree > 0 ? Math.pow(product, degree) : Math.exp(-0.3 * distance);
        sum = sum.add(new BigDecimal(factors[k] * value));
        size += Math.abs(factors[k]) * Math.pow(magnitude, degree);
      }
      assertThat(sums[i]).isCloseTo(sum.doubleValue(), within(5 * Math.ulp(1.0) * size));
    }
  }
}
