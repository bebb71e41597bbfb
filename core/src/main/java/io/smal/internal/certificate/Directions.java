package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.Maps;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sparse vectors in the space of the variables.
 *
 * @param support the variables that any of them moves, in increasing order
 * @param starts where each of those starts among the entries, and then where the last one ends
 * @param indices the direction of each entry
 */
public record Directions(int count, int[] support, int[] starts, int[] indices, double[] values)
    implements Serializable {
  /** Gathers directions from the row of each variable, which is null where none moves it. */
  static Directions of(int count, int[] variables, IntFunction<Maps.@Nullable Row> rows) {
    IntStream.Builder support = IntStream.builder();
    IntStream.Builder starts = IntStream.builder().add(0);
    IntStream.Builder indices = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    int entries = 0;
    for (int j : variables) {
      Maps.Row row = rows.apply(j);
      if (row != null && row.indices().length > 0) {
        for (int k = 0; k < row.indices().length; k++) {
          indices.add(row.indices()[k]);
          values.add(row.values()[k]);
        }
        support.add(j);
        starts.add(entries += row.indices().length);
      }
    }
    return new Directions(
        count,
        support.build().toArray(),
        starts.build().toArray(),
        indices.build().toArray(),
        values.build().toArray());
  }

  /** Returns how many of the first variables the directions move. */
  public int variables() {
    return support.length == 0 ? 0 : support[support.length - 1] + 1;
  }

  /** Returns whether each direction is one variable's own. */
  public boolean areVariables() {
    return indices.length == count;
  }

  /** Returns the combination with the given coefficients, as a vector of so many variables. */
  double[] combine(double[] coefficients, int variables) {
    double[] combination = new double[variables];
    for (int s = 0; s < support.length; s++) {
      combination[support[s]] = entry(s, coefficients);
    }
    return combination;
  }

  /** Returns several combinations, as directions of their own. */
  Directions combine(double[][] coefficients) {
    return of(
        coefficients.length,
        support,
        j -> {
          int s = Arrays.binarySearch(support, j);
          double[] row = new double[coefficients.length];
          Arrays.setAll(row, c -> entry(s, coefficients[c]));
          int[] moved = IntStream.range(0, row.length).filter(c -> row[c] != 0).toArray();
          return new Maps.Row(moved, Maps.pick(row, moved));
        });
  }

  private double entry(int s, double[] coefficients) {
    double sum = 0;
    for (int k = starts[s]; k < starts[s + 1]; k++) {
      sum += values[k] * coefficients[indices[k]];
    }
    return sum;
  }

  /** Returns the product of each direction with a vector. */
  CompensatedVector products(CompensatedVector vector) {
    CompensatedVector products = new CompensatedVector(count);
    for (int s = 0; s < support.length; s++) {
      for (int k = starts[s]; k < starts[s + 1]; k++) {
        products.add(indices[k], values[k], vector, support[s]);
      }
    }
    return products;
  }
}
