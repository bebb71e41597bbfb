package io.smal.stress;

import java.util.ArrayList;
import java.util.List;

/** The directions along which some rows stay constant. */
final class NullSpace {
  private NullSpace() {}

  /** Returns a basis, which is exact for rows of small integers. */
  static List<Row> basis(List<Row> rows, int n) {
    List<double[]> basis = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      basis.add(new double[n]);
      basis.get(j)[j] = 1;
    }
    for (Row affine : rows) {
      Row row = affine.withOffset(0);
      for (int k = 0; k < basis.size(); k++) {
        if (row.at(basis.get(k)) != 0) {
          double[] pivot = basis.remove(k);
          basis.forEach(other -> Vectors.addTo(other, -row.at(other) / row.at(pivot), pivot));
          break;
        }
      }
    }
    return basis.stream().map(direction -> Row.of(direction, 0)).toList();
  }
}
