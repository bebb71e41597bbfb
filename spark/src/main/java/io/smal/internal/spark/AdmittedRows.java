package io.smal.internal.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;

/** Some resting rows of a term that are to become active, and the sums of all the others. */
final class AdmittedRows implements Serializable {
  private static final long serialVersionUID = 1;

  /** A row in the solver's variables, or a weighted sum of rows. */
  static final class Row implements Serializable {
    private static final long serialVersionUID = 1;

    /** One for each variable, and then the offset. */
    final double[] entries;

    double weight;
    double dual;
    int partition;
    int index;
    int side;

    /** How far the row is from its kink, which is negative if it has crossed. */
    double margin;

    Row(int variables) {
      entries = new double[variables + 1];
    }

    void add(double factor, Row other) {
      weight += other.weight;
      for (int j = 0; j < entries.length; j++) {
        entries[j] += factor * other.entries[j];
      }
    }
  }

  final ArrayList<Row> rows = new ArrayList<>();
  final Row[] sums;
  long crossed;

  AdmittedRows(int variables) {
    sums = new Row[] {new Row(variables), new Row(variables)};
  }

  /** Takes in other rows, and leaves at rest all but so many of the least margin. */
  AdmittedRows add(AdmittedRows other, int count) {
    crossed += other.crossed;
    for (int side = 0; side < sums.length; side++) {
      sums[side].add(1, other.sums[side]);
    }
    rows.addAll(other.rows);
    rows.sort(
        Comparator.<Row>comparingDouble(row -> row.margin)
            .thenComparingInt(row -> row.partition)
            .thenComparingInt(row -> row.index));
    while (rows.size() > count) {
      Row row = rows.remove(rows.size() - 1);
      sums[row.side].add(row.weight, row);
    }
    return this;
  }
}
