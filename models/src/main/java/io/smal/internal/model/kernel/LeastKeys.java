package io.smal.internal.model.kernel;

/** The rows with the least keys, of those offered in increasing order. The earlier wins a tie. */
final class LeastKeys {
  // A heap, with the row that is next to go at its root.
  private final double[] keys;
  private final int[] rows;
  private int count;

  LeastKeys(int most) {
    keys = new double[most];
    rows = new int[most];
  }

  /** Returns whether a row with this key would be kept. Few are, so this is worth asking first. */
  boolean admits(double key) {
    return count < keys.length || key < keys[0];
  }

  /** Adds a row that it admits. */
  void add(double key, int row) {
    if (count == keys.length) {
      replaceRoot(key, row);
      return;
    }
    int at = count++;
    for (; at > 0 && precedes((at - 1) / 2, key, row); at = (at - 1) / 2) {
      put(at, keys[(at - 1) / 2], rows[(at - 1) / 2]);
    }
    put(at, key, row);
  }

  /** Empties it, and returns the rows from the least key on. */
  int[] drain() {
    int[] rising = new int[count];
    while (count > 0) {
      rising[--count] = rows[0];
      replaceRoot(keys[count], rows[count]);
    }
    return rising;
  }

  private void replaceRoot(double key, int row) {
    int at = 0;
    for (int child = 1; child < count; child = 2 * at + 1) {
      child += child + 1 < count && precedes(child, keys[child + 1], rows[child + 1]) ? 1 : 0;
      if (precedes(child, key, row)) {
        break;
      }
      put(at, keys[child], rows[child]);
      at = child;
    }
    put(at, key, row);
  }

  private boolean precedes(int at, double key, int row) {
    return keys[at] < key || (keys[at] == key && rows[at] < row);
  }

  private void put(int at, double key, int row) {
    keys[at] = key;
    rows[at] = row;
  }
}
