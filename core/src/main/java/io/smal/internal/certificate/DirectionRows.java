package io.smal.internal.certificate;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.SelectedColumns;
import java.util.Arrays;

/** The rows of B, a map's matrix times some directions, one at a time and without their signs. */
final class DirectionRows {
  /** The directions that move the loaded row. */
  final int[] columns;

  /** The row's entries, each rounded once. */
  final double[] values;

  /** For each entry, the sum of the sizes of the products that it is made of. */
  final double[] magnitudes;

  private final SelectedColumns selected;
  private final Directions directions;
  private final int[] inSupport;
  private final int[] slots;
  private final CompensatedVector sums;

  DirectionRows(AffineMap map, Directions directions) {
    this.directions = directions;
    selected = new SelectedColumns(map, directions.support());
    inSupport = new int[selected.count()];
    for (int place = 0; place < inSupport.length; place++) {
      inSupport[place] = Arrays.binarySearch(directions.support(), selected.variable(place));
    }
    columns = new int[directions.count()];
    values = new double[columns.length];
    magnitudes = new double[columns.length];
    slots = new int[columns.length];
    sums = new CompensatedVector(columns.length);
  }

  /** Returns whether the directions move no variable that the map reads. */
  boolean isEmpty() {
    return selected.count() == 0;
  }

  /** Loads a row, and returns how many entries it has. */
  int load(int row) {
    int count = 0;
    for (int k = 0, entries = selected.load(row); k < entries; k++) {
      double scale = selected.scale(selected.place(k));
      double entry = scale * selected.entry(k);
      double tail = scale == 1 ? 0 : Rounding.ofProduct(scale, selected.entry(k), entry);
      int s = inSupport[selected.place(k)];
      for (int l = directions.starts()[s]; entry != 0 && l < directions.starts()[s + 1]; l++) {
        int direction = directions.indices()[l];
        if (slots[direction] >= count || columns[slots[direction]] != direction) {
          slots[direction] = count;
          columns[count] = direction;
          magnitudes[count] = 0;
          sums.clear(count++);
        }
        sums.addProduct(slots[direction], directions.values()[l], entry, tail);
        magnitudes[slots[direction]] += Math.abs(directions.values()[l] * entry);
      }
    }
    for (int a = 0; a < count; a++) {
      values[a] = sums.value(a);
    }
    return count;
  }
}
