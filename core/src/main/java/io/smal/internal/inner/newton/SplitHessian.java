package io.smal.internal.inner.newton;

import io.smal.internal.atom.Atom;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.SparseCholesky;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrangian's Hessian as {@code S + sum w w' - sum n n'}. Short rows, such as differences, and
 * sparse quadratic forms make up the sparse S. Each long row and each long normal of a constraint
 * is a w. A projection that is flat in some direction, as a ball's is along its radius, takes an n
 * away.
 */
final class SplitHessian {

  /** A row of k entries puts k^2 in S, so longer ones are cheaper as columns of W. */
  private static final int LONGEST_SHORT_ROW = 8;

  final List<double[]> added = new ArrayList<>();
  final List<Maps.Row> removed = new ArrayList<>();

  private final Lagrangian lagrangian;
  private final SparseCholesky sparse;
  private final double[] sum;

  /** Splits the Hessian at the current point x, and leaves S in the given matrix. */
  SplitHessian(Lagrangian lagrangian, double[] x, SparseCholesky sparse) {
    this.lagrangian = lagrangian;
    this.sparse = sparse;
    sum = new double[x.length];
    sparse.clear();
    for (Term term : lagrangian.terms) {
      if (lagrangian.mu(term.function) > 0) {
        add(term);
      }
    }
    for (int k = 1; k < lagrangian.functions(); k++) {
      if (lagrangian.addNormal(k, x, sum)) {
        takeNormal(shortNormal(lagrangian, k));
      }
    }
  }

  /** Moves a normal out of {@link #sum}: to S if it has a short support, and otherwise to W. */
  private void takeNormal(int @Nullable [] support) {
    if (support == null) {
      added.add(sum.clone());
      Arrays.fill(sum, 0);
    } else {
      sparse.addOuter(1, support, Maps.pick(sum, support));
      Maps.place(new double[support.length], support, sum);
    }
  }

  /**
   * Returns the support of a limit's normal, if its square has no more entries than a column of W.
   */
  static int @Nullable [] shortNormal(Lagrangian lagrangian, int function) {
    if (!lagrangian.hasLimit(function)) {
      return null;
    }
    IntStream.Builder read = IntStream.builder();
    for (Term term : lagrangian.termsOf(function)) {
      int[] support = term.evaluator.support();
      if (support == null) {
        return null;
      }
      Arrays.stream(support).forEach(read);
    }
    int[] support = read.build().sorted().distinct().toArray();
    return (long) support.length * support.length <= lagrangian.variables() ? support : null;
  }

  static boolean isShort(AffineMap map, int row) {
    return map.intercept() < 0
        && map.matrix() instanceof SparseMatrix matrix
        && matrix.end(row) - matrix.start(row) <= LONGEST_SHORT_ROW;
  }

  /** Returns the rows of a term, which a finite {@link SparseSystem#rank} guarantees. */
  static ExplicitRows rows(Term term) {
    return Objects.requireNonNull(term.evaluator.explicitRows());
  }

  interface EntryConsumer {
    void accept(int row, int column, double value);
  }

  static void forLowerTriangle(SparseMatrix matrix, EntryConsumer consumer) {
    for (int i = 0; i < matrix.rows(); i++) {
      for (int k = matrix.start(i); k < matrix.end(i) && matrix.indices()[k] <= i; k++) {
        consumer.accept(i, matrix.indices()[k], matrix.values()[k]);
      }
    }
  }

  private void add(Term term) {
    double factor = lagrangian.mu(term.function) * term.weight;
    SparseMatrix hessian = term.evaluator.sparseHessian();
    if (hessian != null) {
      forLowerTriangle(hessian, (i, j, value) -> sparse.add(i, j, factor * value));
      return;
    }
    ExplicitRows rows = rows(term);
    AffineMap map = rows.map();
    double[] diagonal = new double[map.rows()];
    rows.describeCurvature(
        new Atom.Curvature() {
          @Override
          public double[] diagonal() {
            return diagonal;
          }

          @Override
          public void addOuter(double height, double[] v, int from, int to) {
            removed.add(combination(map, Math.sqrt(-factor * height), v, from, to));
          }
        });
    for (int i = 0; i < diagonal.length; i++) {
      if (diagonal[i] > 0 && isShort(map, i)) {
        Maps.Row row = Maps.row(map, i);
        sparse.addOuter(factor * diagonal[i], row.indices(), row.values());
      } else if (diagonal[i] > 0) {
        double[] row = new double[sum.length];
        addLongRow(map, i, Math.sqrt(factor * diagonal[i]), row);
        added.add(row);
      }
    }
  }

  private static void addLongRow(AffineMap map, int row, double factor, double[] target) {
    double[] entries = new double[map.matrix().columns()];
    map.matrix().addRow(row, 1, entries);
    double signed = factor * map.signs()[row];
    for (int j = 0; j < entries.length; j++) {
      target[j] += signed * map.scales()[j] * (entries[j] - map.shift()[j]);
    }
    if (map.intercept() >= 0) {
      target[map.intercept()] += signed;
    }
  }

  /** Returns {@code factor A'v}, where v is zero outside the given rows. */
  private Maps.Row combination(AffineMap map, double factor, double[] v, int from, int to) {
    IntStream.Builder touched = IntStream.builder();
    boolean dense = false;
    for (int i = from; i < to; i++) {
      if (v[i] != 0 && isShort(map, i)) {
        Maps.Row row = Maps.row(map, i);
        for (int k = 0; k < row.indices().length; k++) {
          touched.add(row.indices()[k]);
          sum[row.indices()[k]] += factor * v[i] * row.values()[k];
        }
      } else if (v[i] != 0) {
        dense = true;
        addLongRow(map, i, factor * v[i], sum);
      }
    }
    int[] indices = dense ? Maps.range(sum.length) : touched.build().toArray();
    double[] values = new double[indices.length];
    for (int k = 0; k < indices.length; k++) {
      // A variable that is listed twice is emptied the first time.
      values[k] = sum[indices[k]];
      sum[indices[k]] = 0;
    }
    return new Maps.Row(indices, values);
  }

  /** Returns the w as the columns of a matrix, which has one column of zeros if there are none. */
  double[][] addedColumns() {
    double[][] columns = new double[sum.length][Math.max(1, added.size())];
    for (int j = 0; j < columns.length; j++) {
      for (int k = 0; k < added.size(); k++) {
        columns[j][k] = added.get(k)[j];
      }
    }
    return columns;
  }

  /** Returns {@code sum n n'v}. */
  double[] removedTimes(double[] v) {
    double[] product = new double[v.length];
    for (Maps.Row row : removed) {
      double along = row.dot(v);
      for (int k = 0; k < row.indices().length; k++) {
        product[row.indices()[k]] += along * row.values()[k];
      }
    }
    return product;
  }
}
