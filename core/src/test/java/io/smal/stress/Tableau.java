package io.smal.stress;

/**
 * Fraction-free Gauss-Jordan elimination (Bareiss, Edmonds). Each entry stands for itself over one
 * positive denominator, and stays a minor of the first matrix.
 */
final class Tableau {
  final Dyadic[][] entries;
  Dyadic denominator = Dyadic.ONE;

  Tableau(int rows, int columns) {
    entries = new Dyadic[rows][];
    for (int i = 0; i < rows; i++) {
      entries[i] = Dyadic.zeros(columns);
    }
  }

  void add(int row, int column, Dyadic value) {
    entries[row][column] = entries[row][column].plus(value);
  }

  /** Makes a column the unit vector of a row. */
  void pivot(int row, int column) {
    Dyadic[] source = entries[row];
    if (source[column].signum() < 0) {
      for (int j = 0; j < source.length; j++) {
        source[j] = source[j].negate();
      }
    }
    Dyadic pivot = source[column];
    for (int i = 0; i < entries.length; i++) {
      Dyadic[] target = entries[i];
      Dyadic factor = target[column];
      if (i == row || (factor.signum() == 0 && pivot.equals(denominator))) {
        continue;
      }
      for (int j = 0; j < target.length; j++) {
        if (target[j].signum() != 0 || source[j].signum() != 0) {
          target[j] =
              target[j].times(pivot).minus(factor.times(source[j])).divideExactly(denominator);
        }
      }
    }
    denominator = pivot;
  }
}
