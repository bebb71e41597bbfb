package io.smal;

import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Seeded regression data: a run of equal coefficients, an intercept and noise. */
record Sample(double[][] features, double[] response) {
  /** Half the entries are zero, and all are exact in single precision. */
  static Sample of(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] x = new double[rows][columns];
    double[] y = new double[rows];
    for (int i = 0; i < rows; i++) {
      Arrays.setAll(x[i], j -> random.nextBoolean() ? 0 : (float) (0.3 + random.nextGaussian()));
      double signal = Arrays.stream(x[i], columns / 4, Math.min(columns, columns / 4 + 4)).sum();
      y[i] = 5 + signal + 0.3 * random.nextGaussian();
    }
    return new Sample(x, y);
  }

  int columns() {
    return features[0].length;
  }

  Operator scores() {
    return Operator.of(Matrix.of(features)).withIntercept();
  }

  ConvexFunction squaredLoss() {
    return Loss.SQUARED.of(scores(), response, 1);
  }

  /** Returns the problem of a loss with budgets on l1 and total variation, which both bind. */
  Problem fused(ConvexFunction loss) {
    return Problem.minimize(loss)
        .subjectTo("l1", Measure.L1.of(columns()).atMost(3))
        .subjectTo("tv", Measure.TV.of(columns()).atMost(1.5));
  }

  Problem fused() {
    return fused(squaredLoss());
  }

  SparseMatrix sparse() {
    int[] starts = new int[features.length + 1];
    IntStream.Builder indices = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int i = 0; i < features.length; i++) {
      starts[i + 1] = starts[i];
      for (int j = 0; j < columns(); j++) {
        if (features[i][j] != 0) {
          indices.add(j);
          values.add(features[i][j]);
          starts[i + 1]++;
        }
      }
    }
    return SparseMatrix.of(columns(), starts, indices.build().toArray(), values.build().toArray());
  }

  float[][] floats() {
    float[][] floats = new float[features.length][columns()];
    for (int i = 0; i < features.length; i++) {
      for (int j = 0; j < columns(); j++) {
        floats[i][j] = (float) features[i][j];
      }
    }
    return floats;
  }

  /** Returns the score less the response for each row, by definition. */
  double[] residuals(double[] x) {
    double[] residuals = new double[response.length];
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] = x[columns()] - response[i];
      for (int j = 0; j < columns(); j++) {
        residuals[i] += features[i][j] * x[j];
      }
    }
    return residuals;
  }

  double squaredLossAt(double[] x) {
    return Arrays.stream(residuals(x)).map(r -> r * r / 2).average().orElseThrow();
  }
}
