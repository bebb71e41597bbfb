package io.smal.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A sparse quasi-definite matrix with a fixed pattern, and its factor {@code L D L'}. Its first
 * rows have positive pivots and the rest negative ones, in any order of elimination.
 */
public final class SparseLdl implements SparseSymmetric {
  /** A pivot below this share of what was summed for it is rounding error, and is raised to it. */
  private static final double LEAST_PIVOT = 1e-15;

  /** The factor is held in arrays of 16 bytes an entry in all. */
  private static final double MOST_ENTRIES = 5e7;

  private final SparsePattern pattern;
  private final int positive;
  private final double work;

  /** Column j of L has the increasing {@link #rows} from {@code start[j]}. */
  private final int[] start;

  /** Row i of L has the increasing {@link #columns} from {@code rowStart[i]}. */
  private final int[] rowStart;

  private int[] rows = {};
  private int[] columns = {};
  private double[] values = {};

  /** The diagonal by position, and once factored the reciprocals of D. */
  private final double[] pivots;

  private final double[] scratch;

  private SparseLdl(SparsePattern pattern, int positive) {
    this.pattern = pattern;
    this.positive = positive;
    int size = pattern.order.length;
    start = new int[size + 1];
    rowStart = new int[size + 1];
    pivots = new double[size];
    scratch = new double[size];
    work = Arrays.stream(pattern.below).mapToDouble(below -> below * (below + 3.0) / 2).sum();
    Arrays.setAll(start, j -> j == 0 ? 0 : start[j - 1] + pattern.below[j - 1]);
  }

  /**
   * Finds the factor's pattern, unless it is beyond the limit.
   *
   * @param positive how many of the first rows have positive pivots
   * @param cliques sets of rows within which all pairs may meet
   */
  public static Optional<SparseLdl> analyse(
      int size, int positive, List<int[]> cliques, AnalysisLimit limit) {
    return SparsePattern.of(size, cliques, limit)
        .filter(pattern -> Arrays.stream(pattern.below).asLongStream().sum() <= MOST_ENTRIES)
        .map(pattern -> new SparseLdl(pattern, positive))
        .filter(found -> found.work <= limit.work());
  }

  @Override
  public double work() {
    return work;
  }

  @Override
  public double entries() {
    return start[pivots.length];
  }

  /** A column of L holds the matrix's entries and its children's, which come before it. */
  private void findFill() {
    int size = pivots.length;
    rows = new int[start[size]];
    columns = new int[rows.length];
    values = new double[rows.length];
    int[] child = new int[size];
    int[] sibling = new int[size];
    int[] seenIn = new int[size];
    Arrays.fill(child, -1);
    Arrays.fill(seenIn, -1);
    for (int j = 0; j < size; j++) {
      int at = start[j];
      for (int k = pattern.start[j]; k < pattern.start[j + 1]; k++) {
        seenIn[pattern.rows[k]] = j;
        rows[at++] = pattern.rows[k];
      }
      for (int c = child[j]; c >= 0; c = sibling[c]) {
        for (int k = start[c] + 1; k < start[c + 1]; k++) {
          if (seenIn[rows[k]] != j) {
            seenIn[rows[k]] = j;
            rows[at++] = rows[k];
          }
        }
      }
      Arrays.sort(rows, start[j], at);
      if (at > start[j]) {
        sibling[j] = child[rows[start[j]]];
        child[rows[start[j]]] = j;
      }
    }
    for (int row : rows) {
      rowStart[row + 1]++;
    }
    Arrays.setAll(rowStart, i -> i == 0 ? 0 : rowStart[i - 1] + rowStart[i]);
    int[] free = rowStart.clone();
    for (int j = 0; j < size; j++) {
      for (int k = start[j]; k < start[j + 1]; k++) {
        columns[free[rows[k]]++] = j;
      }
    }
  }

  @Override
  public void clear() {
    if (rows.length < entries()) {
      findFill();
    }
    Arrays.fill(values, 0);
    Arrays.fill(pivots, 0);
  }

  @Override
  public void add(int row, int column, double value) {
    if (row == column) {
      pivots[pattern.rank[row]] += value;
    } else {
      addAt(place(row, column), value);
    }
  }

  @Override
  public int place(int row, int column) {
    int j = Math.min(pattern.rank[row], pattern.rank[column]);
    int i = Math.max(pattern.rank[row], pattern.rank[column]);
    return Arrays.binarySearch(rows, start[j], start[j + 1], i);
  }

  @Override
  public void addAt(int place, double value) {
    values[place] += value;
  }

  /** Overwrites the matrix with its factor, row by row. It fails only where numbers overflow. */
  @Override
  public boolean factor(DenseElimination unused) {
    int[] next = start.clone();
    double[] row = scratch;
    Arrays.fill(row, 0);
    for (int i = 0; i < pivots.length; i++) {
      double pivot = pivots[i];
      double size = Math.abs(pivot);
      for (int at = rowStart[i]; at < rowStart[i + 1]; at++) {
        int j = columns[at];
        int end = next[j]++;
        double entry = row[j] + values[end];
        row[j] = 0;
        for (int k = start[j]; k < end; k++) {
          row[rows[k]] -= values[k] * entry;
        }
        values[end] = entry * pivots[j];
        pivot -= values[end] * entry;
        size += Math.abs(values[end] * entry);
      }
      double sign = pattern.order[i] < positive ? 1 : -1;
      pivots[i] = sign / Math.max(Math.abs(pivot), LEAST_PIVOT * size);
      if (!Double.isFinite(pivots[i])) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void solve(double[] b) {
    double[] x = scratch;
    int[] order = pattern.order;
    for (int j = 0; j < x.length; j++) {
      x[j] = b[order[j]];
    }
    for (int j = 0; j < x.length; j++) {
      double solved = x[j];
      for (int k = start[j]; k < start[j + 1]; k++) {
        x[rows[k]] -= values[k] * solved;
      }
    }
    for (int j = x.length - 1; j >= 0; j--) {
      double solved = x[j] * pivots[j];
      for (int k = start[j]; k < start[j + 1]; k++) {
        solved -= values[k] * x[rows[k]];
      }
      b[order[j]] = x[j] = solved;
    }
  }
}
