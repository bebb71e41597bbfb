package io.smal.internal.spark;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Poisson;
import io.smal.internal.linalg.AffineMap;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import io.smal.model.Loss;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.ml.linalg.SparseVector;

/** The rows that one partition gives to one term, as arrays that any serialiser can carry. */
final class Piece implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * The products, duals, centres and so on that an evaluator keeps for each row and each column.
   */
  private static final int WORKING_VECTORS = 10;

  /** The duals, corrections, room and so on that a bound keeps for each row. */
  private static final int BOUND_VECTORS = 6;

  final int width;
  final double[] weights;
  final long fingerprint;

  /** Empty unless the labels are counts. */
  private final double[] counts;

  private final double[] signs;
  private final double[] offsets;
  private final double[][] denseRows;
  private final int[] starts;
  private final int[] indices;
  private final double[] values;

  /** Stores the examples densely if a third of their entries are nonzero, however they came. */
  Piece(List<Example> examples, int width, Labelling labelling) {
    Loss loss = labelling.loss();
    int rows = examples.size();
    long nonzeros = examples.stream().mapToLong(row -> row.features().numNonzeros()).sum();
    boolean dense = 3 * nonzeros >= (long) rows * width;
    this.width = width;
    weights = new double[rows];
    boolean counted = labelling.kind() == Labelling.Kind.COUNTS;
    counts = counted ? examples.stream().mapToDouble(Example::label).toArray() : new double[0];
    double level = Poisson.level(counts);
    signs = new double[rows];
    offsets = new double[rows];
    denseRows = new double[dense ? rows : 0][];
    starts = new int[dense ? 1 : rows + 1];
    indices = new int[dense ? 0 : Math.toIntExact(nonzeros)];
    values = new double[indices.length];
    for (int i = 0; i < rows; i++) {
      Example example = examples.get(i);
      double target = labelling.target(example.label());
      weights[i] = example.weight();
      signs[i] = counted ? 1 : loss.sign(target);
      offsets[i] = (counted ? -level : loss.offset(target)) + signs[i] * example.offset();
      if (dense) {
        denseRows[i] = example.features().toArray();
      } else {
        SparseVector row = example.features().toSparse();
        System.arraycopy(row.indices(), 0, indices, starts[i], row.indices().length);
        System.arraycopy(row.values(), 0, values, starts[i], row.values().length);
        starts[i + 1] = starts[i] + row.indices().length;
      }
    }
    fingerprint = fingerprint();
  }

  private long fingerprint() {
    long hash = Fingerprint.of(Fingerprint.of(0, starts), indices);
    for (double[] numbers : List.of(weights, counts, signs, offsets, values)) {
      hash = Fingerprint.of(hash, numbers);
    }
    for (double[] row : denseRows) {
      hash = Fingerprint.of(hash, row);
    }
    return hash;
  }

  boolean isEmpty() {
    return weights.length == 0;
  }

  long entries() {
    return (long) denseRows.length * width + values.length;
  }

  /** Returns the memory that these rows take while they are worked on. */
  long bytes() {
    long storage =
        8 * entries()
            + 4L * indices.length
            + (48L + 8 * BOUND_VECTORS) * weights.length
            + 24L * counts.length;
    return storage + 8L * WORKING_VECTORS * ((long) weights.length + width);
  }

  Atom atom(Labelling labelling) {
    return labelling.atom(counts);
  }

  /** Returns the argument of the loss, with unscaled columns and no intercept. */
  AffineMap map() {
    Matrix matrix =
        denseRows.length > 0
            ? Matrix.of(denseRows)
            : SparseMatrix.of(width, starts, indices, values);
    return AffineMap.of(matrix).withRows(signs, offsets);
  }
}
