package io.smal.internal.model.kernel;

import io.smal.data.Schema;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows as a kernel reads them: its own features, standardised if so asked. Nothing is copied. */
final class KernelRows {
  private final Matrix matrix;

  /** The kernel's features, in increasing order. A cell's place is its index here. */
  private final int[] features;

  private final IntUnaryOperator columnOf;
  private final @Nullable FeatureScaling standardization;

  /** Each column's place or -1, if the matrix is sparse and its zeros stay zero. */
  private final int @Nullable [] places;

  /** The column of the matrix that holds each of the schema's features is given by a function. */
  KernelRows(
      Matrix matrix,
      IntUnaryOperator columnOf,
      Schema schema,
      KernelFunction kernel,
      Optional<FeatureScaling> standardization) {
    this.matrix = matrix;
    this.columnOf = columnOf;
    this.features = kernel.features(schema);
    this.standardization = standardization.orElse(null);
    boolean centred =
        standardization.isPresent()
            && Arrays.stream(standardization.get().centres()).anyMatch(centre -> centre != 0);
    places = matrix instanceof SparseMatrix && !centred ? places() : null;
  }

  private int[] places() {
    int[] found = new int[matrix.columns()];
    Arrays.fill(found, -1);
    for (int place = 0; place < features.length; place++) {
      found[columnOf.applyAsInt(features[place])] = place;
    }
    return found;
  }

  int rows() {
    return matrix.rows();
  }

  int width() {
    return features.length;
  }

  /** Returns at least the mean number of a row's cells that are not zero. */
  double meanCells() {
    return places == null ? width() : Math.min(width(), (double) matrix.entries() / rows());
  }

  /** Returns at least the number of cells of any row that are not zero. */
  int mostCells() {
    if (places == null || !(matrix instanceof SparseMatrix sparse)) {
      return width();
    }
    int most = IntStream.range(0, rows()).map(i -> sparse.end(i) - sparse.start(i)).max().orElse(0);
    return Math.min(width(), most);
  }

  /** Returns a place to read rows into, for one thread. */
  Row newRow() {
    return new Row();
  }

  /** One row's cells that are not zero, in increasing order of place. */
  final class Row {
    final int[] nonzero = new int[width()];

    /** By place, with the zeros. */
    final double[] values = new double[width()];

    int count;

    Row read(int row) {
      while (count > 0) {
        values[nonzero[--count]] = 0;
      }
      if (places != null && matrix instanceof SparseMatrix sparse) {
        for (int k = sparse.start(row); k < sparse.end(row); k++) {
          put(places[sparse.indices()[k]], sparse.values()[k]);
        }
        Arrays.sort(nonzero, 0, count);
      } else {
        for (int place = 0; place < features.length; place++) {
          put(place, matrix.get(row, columnOf.applyAsInt(features[place])));
        }
      }
      return this;
    }

    private void put(int place, double cell) {
      double value = cell;
      if (place >= 0 && standardization != null) {
        int feature = features[place];
        value = (cell - standardization.centres()[feature]) / standardization.scales()[feature];
      }
      if (place >= 0 && value != 0) {
        values[place] = value;
        nonzero[count++] = place;
      }
    }

    /** Returns the product with a vector that is indexed by place. */
    double dot(double[] vector) {
      double sum = 0;
      for (int k = 0; k < count; k++) {
        sum += values[nonzero[k]] * vector[nonzero[k]];
      }
      return sum;
    }
  }
}
