package io.smal.internal.inner.barrier;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A matrix whose rows come in groups, each of which also reads one auxiliary variable of its own.
 */
final class GroupedRows implements RowMap {
  /** Each row's entry for its group's variable, which may change between steps. */
  final double[] coupling;

  private final RowMap base;
  private final int[] groups;
  private final int first;
  private @Nullable SparseRows explicit;

  /**
   * Adds the variables from {@code first} on, which follow all that the base reads.
   *
   * @param groups where each group starts, and then where the last one ends
   */
  GroupedRows(RowMap base, int[] groups, int first) {
    this.base = base;
    this.groups = groups;
    this.first = first;
    coupling = new double[base.rows()];
  }

  @Override
  public int rows() {
    return base.rows();
  }

  @Override
  public long entries() {
    return base.entries() + rows();
  }

  @Override
  public void multiply(double[] x, double[] z) {
    base.multiply(x, z);
    for (int g = 0; g + 1 < groups.length; g++) {
      for (int i = groups[g]; i < groups[g + 1]; i++) {
        z[i] += coupling[i] * x[first + g];
      }
    }
  }

  @Override
  public void addTransposed(double[] y, double[] sums) {
    base.addTransposed(y, sums);
    for (int g = 0; g + 1 < groups.length; g++) {
      for (int i = groups[g]; i < groups[g + 1]; i++) {
        sums[first + g] += coupling[i] * y[i];
      }
    }
  }

  @Override
  public void addGram(double[] weights, double[][] lower) {
    if (base instanceof SparseRows) {
      explicit().addGram(weights, lower);
      return;
    }
    base.addGram(weights, lower);
    double[] column = new double[rows()];
    for (int g = 0; g + 1 < groups.length; g++) {
      for (int i = groups[g]; i < groups[g + 1]; i++) {
        column[i] = weights[i] * coupling[i];
        lower[first + g][first + g] += column[i] * coupling[i];
      }
      base.addTransposed(column, lower[first + g]);
      Arrays.fill(column, groups[g], groups[g + 1], 0);
    }
  }

  @Override
  public SparseRows explicit() {
    SparseRows rows = explicit == null ? widened(base.explicit()) : explicit;
    for (int i = 0; i < coupling.length; i++) {
      rows.values[rows.starts[i + 1] - 1] = coupling[i];
    }
    explicit = rows;
    return rows;
  }

  private SparseRows widened(SparseRows narrow) {
    int[] starts = new int[rows() + 1];
    Arrays.setAll(starts, i -> narrow.starts[i] + i);
    int[] indices = new int[starts[rows()]];
    double[] values = new double[indices.length];
    for (int g = 0; g + 1 < groups.length; g++) {
      for (int i = groups[g]; i < groups[g + 1]; i++) {
        int length = narrow.starts[i + 1] - narrow.starts[i];
        System.arraycopy(narrow.indices, narrow.starts[i], indices, starts[i], length);
        System.arraycopy(narrow.values, narrow.starts[i], values, starts[i], length);
        indices[starts[i] + length] = first + g;
      }
    }
    return new SparseRows(starts, indices, values);
  }

  @Override
  public int[] support() {
    return IntStream.concat(
            Arrays.stream(base.support()), IntStream.range(first, first + groups.length - 1))
        .toArray();
  }
}
