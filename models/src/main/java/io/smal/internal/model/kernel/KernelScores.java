package io.smal.internal.model.kernel;

import io.smal.data.DataSet;
import io.smal.data.Schema;
import io.smal.internal.model.common.Columns;
import io.smal.internal.model.common.Vectors;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The function {@code sum_i a_i sum_m theta_m K_m(x_i, x)} of a row x.
 *
 * @param vectors the rows x_i, whose columns are the schema's features
 * @param coefficients each a_i
 */
public record KernelScores(
    Schema schema,
    List<KernelFunction> kernels,
    double[] theta,
    Optional<FeatureScaling> scaling,
    Matrix vectors,
    double[] coefficients) {
  /**
   * Returns each row's score.
   *
   * @param precomputed the matrix of each precomputed kernel, in order
   * @param columns the column of each vector in those matrices
   */
  public double[] of(DataSet data, double intercept, Matrix[] precomputed, int[] columns) {
    double[] scores = Vectors.filled(data.rows(), intercept);
    int[] given = Vectors.where(theta.length, m -> kernels.get(m).isPrecomputed());
    for (int k = 0; k < given.length; k++) {
      for (int i = 0; i < scores.length; i++) {
        for (int v = 0; v < columns.length; v++) {
          scores[i] += theta[given[k]] * coefficients[v] * precomputed[k].get(i, columns[v]);
        }
      }
    }
    if (given.length < theta.length) {
      addComputed(data, scores);
    }
    return scores;
  }

  private void addComputed(DataSet data, double[] scores) {
    IntUnaryOperator match = Columns.match(schema, data.schema());
    List<KernelTile.Operands> tiled = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    for (int m = 0; m < theta.length; m++) {
      KernelFunction kernel = kernels.get(m);
      if (theta[m] == 0 || kernel.isPrecomputed()) {
        continue;
      }
      KernelRows targets = new KernelRows(data.features(), match, schema, kernel, scaling);
      KernelRows sources = new KernelRows(vectors, j -> j, schema, kernel, scaling);
      if (kernel.isLinear()) {
        double[] w = Gram.combine(sources, coefficients);
        KernelRows.Row row = targets.newRow();
        for (int i = 0; i < scores.length; i++) {
          scores[i] += theta[m] * kernel.finite(row.read(i).dot(w));
        }
      } else {
        tiled.add(new KernelTile.Operands(kernel, targets, sources, null));
        weights.add(theta[m]);
      }
    }
    if (!tiled.isEmpty()) {
      addByTiles(tiled, weights, scores);
    }
  }

  private void addByTiles(List<KernelTile.Operands> tiled, List<Double> weights, double[] scores) {
    int[] rows = IntStream.range(0, scores.length).toArray();
    int height = KernelTile.height(tiled);
    KernelTile tile = new KernelTile(tiled);
    double[] column = new double[height];
    for (int first = 0; first < rows.length; first += height) {
      int size = Math.min(height, rows.length - first);
      tile.moveTo(rows, first, first + size);
      ColumnSum[] sums = new ColumnSum[tiled.size()];
      Arrays.setAll(sums, m -> new ColumnSum(size));
      for (int v = 0; v < coefficients.length; v++) {
        for (int m = 0; m < sums.length; m++) {
          tile.column(m, v, column);
          sums[m].add(coefficients[v], column);
        }
      }
      for (int m = 0; m < sums.length; m++) {
        Gram.Sums total = sums[m].total();
        for (int i = 0; i < size; i++) {
          scores[first + i] += weights.get(m) * tiled.get(m).kernel().finite(total.value(i));
        }
      }
    }
  }
}
