package io.smal.model;


/** One row, spread out so that its product and distance with each other row cost that row's entries. */
final class Similarity {
  private final double[] dense;
  private int[] filled = new int[0];
  private double squaredNorm;
  private double product;
  private double squaredDistance;

  Similarity(int width) {
    dense = new double[width];
  }

  void load(SupportVector x) {
    for (int j : filled) {
      dense[j] = 0;
    }
    filled = x.columns();
    for (int k = 0; k < filled.length; k++) {
      dense[filled[k]] = x.values()[k];
    }
    squaredNorm = Vectors.dot(x.values(), x.values());
  }

  /** Measures the loaded row against another. Differences are taken first, to keep their digits. */
  void compare(SupportVector z) {
    int[] columns = z.columns();
    double[] values = z.values();
    double products = 0;
    double differences = 0;
    double covered = 0;
    for (int k = 0; k < columns.length; k++) {
      double x = dense[columns[k]];
      products += x * values[k];
      differences += (x - values[k]) * (x - values[k]);
      covered += x * x;
    }
    product = products;
    squaredDistance = differences + (covered == squaredNorm ? 0 : uncovered(columns));
  }

  /** Returns the squares of the loaded row outside the given increasing columns. */
  private double uncovered(int[] columns) {
    double sum = 0;
    int next = 0;
    for (int j : filled) {
      while (next < columns.length && columns[next] < j) {
        next++;
      }
      if (next == columns.length || columns[next] != j) {
        sum += dense[j] * dense[j];
      }
    }
    return sum;
  }

  /** Returns a kernel's value for the last comparison. */
  double under(Kernel kernel) {
    return kernel.value(product, squaredDistance);
  }
}
