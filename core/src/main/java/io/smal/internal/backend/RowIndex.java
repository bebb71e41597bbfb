package io.smal.internal.backend;

import io.smal.matrix.DenseMatrix;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Recognises the views that {@link Matrix#selectRows} makes, by the storage that they share. */
final class RowIndex {
  private final Matrix whole;

  /** An array is its own key, and a sparse row's is where it lies. */
  private final Map<Object, Integer> rows = new HashMap<>();

  RowIndex(Matrix whole) {
    this.whole = whole;
  }

  /** Returns the row of the whole behind each row of a view, as {@link Submatrix} lists them. */
  Optional<int[]> find(Matrix view) {
    if (!mayShareStorage(view)) {
      return Optional.empty();
    }
    int[] found = new int[view.rows()];
    int next = 0;
    for (int i = 0; i < found.length; i++) {
      if (view instanceof SparseMatrix sparse && sparse.start(i) == sparse.end(i)) {
        found[i] = -1;
        continue;
      }
      // Most views keep the rows' order, and one scan costs far less than hashing them all.
      Object key = key(view, i);
      while (next < whole.rows() && !key(whole, next).equals(key)) {
        next++;
      }
      found[i] = next < whole.rows() ? next : lookUp(key);
      if (found[i] < 0) {
        return Optional.empty();
      }
    }
    return Optional.of(found);
  }

  private int lookUp(Object key) {
    for (int i = rows.isEmpty() ? 0 : whole.rows(); i < whole.rows(); i++) {
      rows.put(key(whole, i), i);
    }
    return rows.getOrDefault(key, -1);
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean mayShareStorage(Matrix view) {
    if (view instanceof SparseMatrix some) {
      return whole instanceof SparseMatrix all
          && some.columns() == all.columns()
          && some.values() == all.values()
          && some.indices() == all.indices();
    }
    return whole instanceof DenseMatrix
        && view instanceof DenseMatrix
        && view.columns() == whole.columns();
  }

  private static Object key(Matrix matrix, int row) {
    if (matrix instanceof SparseMatrix sparse) {
      return new Span(sparse.start(row), sparse.end(row));
    }
    DenseMatrix dense = (DenseMatrix) matrix;
    return dense.isSinglePrecision() ? dense.floatRow(row) : dense.doubleRow(row);
  }

  private record Span(int start, int end) {}
}
