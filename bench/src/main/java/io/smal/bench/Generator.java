package io.smal.bench;

import io.smal.bench.Workload.Kind;
import io.smal.data.DataSet;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded data from a linear model whose true coefficients are five flat blocks. */
final class Generator {
  private static final double CORRELATION = 0.5;
  private static final double SIGNAL_TO_NOISE = 3;
  private static final int SPARSE_ROW_ENTRIES = 200;

  /** Each budget is this share of the truth's own measure, so that it binds. */
  private static final double BUDGET_SHARE = 0.9;

  private Generator() {}

  static Instance generate(Kind kind, int rows, int columns, List<String> measures) {
    SplittableRandom random = new SplittableRandom(0);
    Matrix features =
        switch (kind) {
          case REGRESSION, NEYMAN_PEARSON -> autoregressive(rows, columns, random);
          case SPARSE_REGRESSION -> sparse(rows, columns, random);
          case DENOISING -> identity(rows);
        };
    double[] truth = blocks(columns, columns / (kind == Kind.SPARSE_REGRESSION ? 5_000 : 200));
    double[] response = new double[rows];
    Arrays.setAll(response, i -> features.dotRow(i, truth));
    double signal = Math.sqrt(Arrays.stream(response).map(s -> s * s).sum() / rows);
    Arrays.setAll(response, i -> random.nextGaussian(response[i], signal / SIGNAL_TO_NOISE));
    if (kind == Kind.NEYMAN_PEARSON) {
      Arrays.setAll(response, i -> response[i] > 0 ? 1 : 0);
      Arrays.setAll(truth, j -> truth[j] * 2 / signal);
    }
    DataSet data = DataSet.of(features, response);
    Map<String, Double> budgets = new LinkedHashMap<>();
    for (String name : measures) {
      budgets.put(name, BUDGET_SHARE * Instance.measure(name).function(data.schema()).value(truth));
    }
    return new Instance(kind, data, budgets);
  }

  /** Each row is a stationary AR(1) process of unit variance. */
  private static Matrix autoregressive(int rows, int columns, SplittableRandom random) {
    double innovation = Math.sqrt(1 - CORRELATION * CORRELATION);
    double[][] entries = new double[rows][columns];
    for (double[] row : entries) {
      row[0] = random.nextGaussian();
      for (int j = 1; j < columns; j++) {
        row[j] = CORRELATION * row[j - 1] + innovation * random.nextGaussian();
      }
    }
    return Matrix.of(entries);
  }

  /** Each row has one Gaussian entry in each of some equal bands of columns. */
  private static Matrix sparse(int rows, int columns, SplittableRandom random) {
    int bands = Math.min(columns, SPARSE_ROW_ENTRIES);
    int width = columns / bands;
    int[] indices = new int[rows * bands];
    double[] values = new double[indices.length];
    Arrays.setAll(indices, k -> k % bands * width + random.nextInt(width));
    Arrays.setAll(values, k -> random.nextGaussian());
    int[] starts = IntStream.rangeClosed(0, rows).map(i -> i * bands).toArray();
    return SparseMatrix.of(columns, starts, indices, values);
  }

  private static Matrix identity(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    int[] starts = IntStream.rangeClosed(0, size).toArray();
    return SparseMatrix.of(size, starts, Arrays.copyOf(starts, size), ones);
  }

  private static double[] blocks(int columns, int width) {
    double[] truth = new double[columns];
    for (int block = 0; block < 5; block++) {
      int start = (2 * block + 1) * columns / 11;
      int end = Math.min(columns, start + Math.max(2, width));
      Arrays.fill(truth, start, end, (block % 2 == 0 ? 1 : -1) * (1 + block / 4.0));
    }
    return truth;
  }
}
