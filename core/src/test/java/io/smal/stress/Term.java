package io.smal.stress;

import java.util.List;

/** The function {@code weight shape(rows(x))}. */
record Term(double weight, Shape shape, List<Row> rows) {
  /** The error of a row in floating point, relative to its magnitude. */
  private static final double ROW_ERROR = 2e-15;

  Dyadic value(Dyadic[] x) {
    return shape.value(rows.stream().map(row -> row.at(x)).toArray(Dyadic[]::new)).times(weight);
  }

  /** Returns the value in floating point, and adds a subgradient to the target. */
  double linearize(double[] x, double[] target) {
    double[] z = new double[rows.size()];
    for (int i = 0; i < z.length; i++) {
      z[i] = rows.get(i).at(x);
    }
    double[] u = new double[z.length];
    double value = shape.linearize(z, u);
    for (int i = 0; i < z.length; i++) {
      if (u[i] != 0) {
        rows.get(i).addTo(target, weight * u[i]);
      }
    }
    return weight * value;
  }

  /** Returns the value if nothing cancelled within a row. */
  double magnitude(double[] x) {
    double[] z = Vectors.of(rows.size(), i -> rows.get(i).magnitude(x));
    return weight * shape.linearize(z, new double[z.length]);
  }

  /** Returns how far an evaluation in floating point may be from the value. */
  double roundingError(double[] x) {
    double[] errors = Vectors.of(rows.size(), i -> ROW_ERROR * rows.get(i).magnitude(x));
    double[] u = new double[errors.length];
    double sum = 0;
    for (int side : new int[] {-1, 1}) {
      shape.linearize(Vectors.of(u.length, i -> rows.get(i).at(x) + side * errors[i]), u);
      sum += Vectors.dot(Vectors.of(u.length, i -> Math.abs(u[i])), errors);
    }
    return weight * sum;
  }
}
