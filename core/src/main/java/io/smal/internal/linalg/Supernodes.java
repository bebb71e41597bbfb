package io.smal.internal.linalg;

import static io.smal.internal.linalg.Forests.NONE;

import java.util.Arrays;

/**
 * The pattern of a Cholesky factor, as runs of columns that share their rows below the run.
 *
 * <p>A supernode's front is the dense matrix on its columns and those rows, in that order.
 */
final class Supernodes {
  /** A supernode may store this share of zeros, since wider ones are eliminated faster. */
  private static final double ZERO_SHARE = 0.125;

  /** Or this many, which cost less than setting up another front. */
  private static final int FEW_ZEROS = 4;

  final SparsePattern pattern;
  final int count;

  /** Supernode s has the columns from {@code first[s]} to {@code first[s + 1]}. */
  final int[] first;

  final int[] parent;

  /** Its increasing {@link #rows} go from {@code start[s]} to {@code start[s + 1]}. */
  final int[] start;

  final int[] rows;

  /** The place of each of {@link #rows} in the parent's front. */
  final int[] placeInParent;

  /** The place of each of the pattern's rows in the front of its column. */
  final int[] placeOfEntry;

  Supernodes(SparsePattern pattern) {
    this.pattern = pattern;
    first = partition(pattern);
    count = first.length - 1;
    int[] owner = new int[pattern.order.length];
    start = new int[count + 1];
    for (int s = 0; s < count; s++) {
      Arrays.fill(owner, first[s], first[s + 1], s);
      start[s + 1] = Math.addExact(start[s], pattern.below[first[s + 1] - 1]);
    }
    parent = new int[count];
    for (int s = 0; s < count; s++) {
      int above = pattern.parent[first[s + 1] - 1];
      parent[s] = above == NONE ? NONE : owner[above];
    }
    rows = new int[start[count]];
    placeInParent = new int[rows.length];
    placeOfEntry = new int[pattern.rows.length];
    findRows();
  }

  /** Returns the multiply-adds that eliminate so many variables of a front with so many others. */
  static double work(double pivots, double others) {
    return pivots * (others * (others + pivots) / 2 + pivots * pivots / 6);
  }

  private static int[] partition(SparsePattern pattern) {
    int size = pattern.order.length;
    int[] first = new int[size + 1];
    int count = 0;
    double zeros = 0;
    for (int j = 0; j < size; j++) {
      boolean joins = j > 0 && pattern.parent[j - 1] == j;
      if (joins) {
        double width = j - first[count - 1];
        double added = width * (pattern.below[j] + 1 - pattern.below[j - 1]);
        double stored = (width + 1) * (pattern.below[j] + 1 + width / 2);
        zeros += added;
        joins = added == 0 || zeros <= Math.max(FEW_ZEROS, ZERO_SHARE * stored);
      }
      if (!joins) {
        first[count++] = j;
        zeros = 0;
      }
    }
    first[count] = size;
    return Arrays.copyOf(first, count + 1);
  }

  /** A supernode's rows are those of the matrix and of its children that lie below it. */
  private void findRows() {
    int[] size = Forests.sizes(parent);
    int[] place = new int[pattern.order.length];
    int[] takenBy = new int[place.length];
    Arrays.fill(takenBy, NONE);
    for (int s = 0; s < count; s++) {
      int from = pattern.start[first[s]];
      int to = pattern.start[first[s + 1]];
      Arrays.fill(takenBy, first[s], first[s + 1], s);
      int end = take(pattern.rows, from, to, takenBy, s, start[s]);
      for (int child = s - 1; child > s - size[s]; child -= size[child]) {
        end = take(rows, start[child], start[child + 1], takenBy, s, end);
      }
      Arrays.sort(rows, start[s], end);
      for (int k = 0; k < order(s); k++) {
        place[position(s, k)] = k;
      }
      for (int k = from; k < to; k++) {
        placeOfEntry[k] = place[pattern.rows[k]];
      }
      for (int child = s - 1; child > s - size[s]; child -= size[child]) {
        for (int k = start[child]; k < start[child + 1]; k++) {
          placeInParent[k] = place[rows[k]];
        }
      }
    }
  }

  private int take(int[] source, int from, int to, int[] takenBy, int s, int free) {
    int end = free;
    for (int k = from; k < to; k++) {
      if (takenBy[source[k]] != s) {
        takenBy[source[k]] = s;
        rows[end++] = source[k];
      }
    }
    return end;
  }

  int width(int s) {
    return first[s + 1] - first[s];
  }

  /** Returns the order of a supernode's front. */
  int order(int s) {
    return width(s) + start[s + 1] - start[s];
  }

  /** Returns the position in the whole matrix of a place in a front. */
  int position(int s, int place) {
    return place < width(s) ? first[s] + place : rows[start[s] + place - width(s)];
  }
}
