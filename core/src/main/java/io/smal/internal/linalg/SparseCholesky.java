package io.smal.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A sparse symmetric matrix with a fixed pattern, and its Cholesky factor L. The pattern is
 * analysed once, for any number of factorisations. Vectors are indexed by variable throughout.
 */
public final class SparseCholesky implements SparseSymmetric {
  /** The factor is one array, which also holds a share of zeros. */
  private static final double MOST_ENTRIES = Integer.MAX_VALUE / 2.0;

  /** The matrix's diagonal, which a caller may change. */
  public final double[] diagonal;

  private final SparsePattern pattern;
  private final BooleanSupplier stopped;
  private final double[] entries;
  private final double[] permuted;
  private final double factorEntries;
  private final double work;

  /** Made at the first factorisation, since many patterns are analysed only for their cost. */
  private @Nullable Multifrontal factor;

  private SparseCholesky(SparsePattern pattern, BooleanSupplier stopped) {
    this.stopped = stopped;
    this.pattern = pattern;
    diagonal = new double[pattern.order.length];
    permuted = new double[diagonal.length];
    entries = new double[pattern.rows.length];
    double count = 0;
    double products = 0;
    for (int below : pattern.below) {
      count += below;
      products += below * (below + 1.0) / 2;
    }
    factorEntries = count;
    work = products + count + (double) entries.length;
  }

  /**
   * Finds the factor's pattern, unless it is beyond the limit. What stops that also stops a
   * factorisation, which then fails.
   *
   * @param cliques sets of variables within which all pairs may meet
   */
  public static Optional<SparseCholesky> analyse(
      int size, List<int[]> cliques, AnalysisLimit limit) {
    return SparsePattern.of(size, cliques, limit)
        .map(pattern -> new SparseCholesky(pattern, limit.stopped()))
        .filter(found -> found.work <= limit.work() && found.factorEntries <= MOST_ENTRIES);
  }

  @Override
  public double work() {
    return work;
  }

  @Override
  public double entries() {
    return factorEntries;
  }

  @Override
  public void clear() {
    Arrays.fill(diagonal, 0);
    Arrays.fill(entries, 0);
  }

  /** Adds {@code height a a'}, for a vector on one of the cliques. */
  public void addOuter(double height, int[] indices, double[] values) {
    for (int a = 0; a < indices.length; a++) {
      double scaled = height * values[a];
      diagonal[indices[a]] += scaled * values[a];
      for (int b = 0; b < a; b++) {
        entries[pattern.index(indices[a], indices[b])] += scaled * values[b];
      }
    }
  }

  @Override
  public void add(int row, int column, double value) {
    if (row == column) {
      diagonal[row] += value;
    } else {
      addAt(place(row, column), value);
    }
  }

  @Override
  public int place(int row, int column) {
    return pattern.index(row, column);
  }

  @Override
  public void addAt(int place, double value) {
    entries[place] += value;
  }

  /**
   * Factors the matrix on a backend, and returns whether every pivot was positive. The matrix is
   * kept, so after a failure it is enough to raise the diagonal and call again.
   */
  @Override
  public boolean factor(DenseElimination backend) {
    return numbers().factor(diagonal, entries, backend);
  }

  private Multifrontal numbers() {
    if (factor == null) {
      factor = new Multifrontal(new Supernodes(pattern), stopped);
    }
    return factor;
  }

  @Override
  public void solve(double[] b) {
    inOrder(
        b,
        x -> {
          numbers().forward(x);
          numbers().backward(x);
        });
  }

  /** Overwrites b with {@code L^-1 b}. */
  public void forward(double[] b) {
    inOrder(b, numbers()::forward);
  }

  /** The same for each column of a matrix, which has a row for each variable. */
  public void forward(double[][] b) {
    double[][] rows = new double[diagonal.length][];
    Arrays.setAll(rows, j -> b[pattern.order[j]]);
    numbers().forward(rows);
  }

  /** Overwrites b with {@code L'^-1 b}. */
  public void backward(double[] b) {
    inOrder(b, numbers()::backward);
  }

  private void inOrder(double[] b, Consumer<double[]> operation) {
    for (int j = 0; j < permuted.length; j++) {
      permuted[j] = b[pattern.order[j]];
    }
    operation.accept(permuted);
    for (int j = 0; j < permuted.length; j++) {
      b[pattern.order[j]] = permuted[j];
    }
  }
}
