package io.smal.internal.inner.newton;

import static io.smal.internal.linalg.Vectors.dot;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Products;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.AnalysisLimit;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.SparseCholesky;
import io.smal.internal.linalg.Triangles;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Solves with a {@link SplitHessian}, for many variables and few long rows: wide data, long signals
 * and graphs.
 *
 * <p>With {@code S = L L'}, the matrix between L and L' is {@code I + W W' - N N'}. Woodbury's
 * identity inverts the first two parts. Conjugate gradients then account for the third, and for
 * what the identity needs added to S.
 */
public final class SparseSystem implements NewtonSystem {
  /** Conjugate gradients stop at a relative error of 1e-8 in the energy norm. */
  private static final double SQUARED_TOLERANCE = 1e-16;

  /** The preconditioner errs only by a term of low rank, so few are needed. */
  private static final int MOST_ITERATIONS = 50;

  /**
   * The share of the diagonal that is added to S, since the identity fails at a worse condition.
   */
  private static final double PADDING = 1e-13;

  private final Lagrangian lagrangian;
  private final SparseCholesky sparse;
  private final int[] variables;

  private SparseSystem(Lagrangian lagrangian, SparseCholesky sparse) {
    this.lagrangian = lagrangian;
    this.sparse = sparse;
    variables = Maps.range(lagrangian.variables());
  }

  /** Returns the most columns that W can have, or infinity if the Hessian cannot be split. */
  public static double rank(Lagrangian lagrangian) {
    double rank = lagrangian.functions() - shortNormals(lagrangian).size();
    for (Term term : lagrangian.terms) {
      if (term.evaluator.sparseHessian() != null) {
        continue;
      }
      ExplicitRows rows = term.evaluator.explicitRows();
      if (rows == null || term.atom().differenced()) {
        return Double.POSITIVE_INFINITY;
      }
      for (int i = 0; i < rows.map().rows(); i++) {
        rank += SplitHessian.isShort(rows.map(), i) ? 0 : 1;
      }
    }
    return rank;
  }

  private static List<int[]> shortNormals(Lagrangian lagrangian) {
    List<int[]> supports = new ArrayList<>();
    for (int k = 1; k < lagrangian.functions(); k++) {
      int[] support = SplitHessian.shortNormal(lagrangian, k);
      if (support != null) {
        supports.add(support);
      }
    }
    return supports;
  }

  /** Returns the system of a finite rank, unless factoring S takes more than so many operations. */
  public static Optional<SparseSystem> analyse(Lagrangian lagrangian, double mostWork) {
    AnalysisLimit limit = new AnalysisLimit(mostWork, lagrangian.engine::isStopped);
    List<int[]> cliques = shortNormals(lagrangian);
    for (Term term : lagrangian.terms) {
      SparseMatrix hessian = term.evaluator.sparseHessian();
      if (hessian != null) {
        SplitHessian.forLowerTriangle(hessian, (i, j, value) -> cliques.add(new int[] {j, i}));
        continue;
      }
      AffineMap map = SplitHessian.rows(term).map();
      for (int i = 0; i < map.rows(); i++) {
        if (limit.stopsAfter(i)) {
          return Optional.empty();
        }
        if (SplitHessian.isShort(map, i)) {
          cliques.add(Maps.row(map, i).indices());
        }
      }
    }
    return SparseCholesky.analyse(lagrangian.variables(), cliques, limit)
        .map(sparse -> new SparseSystem(lagrangian, sparse));
  }

  /** Returns the operations that factoring S, and solving with it for W, take. */
  public double work() {
    return sparse.work() + sparse.entries() * rank(lagrangian);
  }

  @Override
  public int[] variables() {
    return variables;
  }

  @Override
  public boolean solve(double[] x, double tau, double inflation, double[] b) {
    SplitHessian hessian = new SplitHessian(lagrangian, x, sparse);
    double[][] w = hessian.addedColumns();
    double[] padding = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double diagonal = sparse.diagonal[j] + dot(w[j], w[j], w[j].length);
      padding[j] = PADDING * diagonal;
      sparse.diagonal[j] +=
          inflation * sparse.diagonal[j] + padding[j] + tau * lagrangian.scales.metric()[j];
      if (!Double.isFinite(diagonal)) {
        return false;
      }
    }
    Backend backend = lagrangian.engine.backend();
    if (!sparse.factor(backend)) {
      return false;
    }
    sparse.forward(w);

    int rank = w[0].length;
    try (Products products = backend.load(Matrix.of(w))) {
      double[][] capacitance = Triangles.create(rank);
      double[] ones = AffineMap.ones(x.length);
      products.gram(ones, Maps.range(rank), new double[rank], capacitance, new double[rank]);
      for (int k = 0; k < rank; k++) {
        capacitance[k][k] += 1;
      }
      if (!backend.factor(capacitance)) {
        return false;
      }
      sparse.forward(b);
      new Whitened(sparse, hessian, padding, products, capacitance).solve(b);
      sparse.backward(b);
      return true;
    }
  }

  /** {@code I + W W' - N N'}, with the Cholesky factor of {@code I + W'W}. */
  private record Whitened(
      SparseCholesky sparse,
      SplitHessian hessian,
      double[] padding,
      Products w,
      double[][] capacitance) {
    void solve(double[] b) {
      int size = b.length;
      double[] residual = b.clone();
      double[] direction = precondition(residual);
      double squares = dot(residual, direction, size);
      double decrement = 0;
      Arrays.fill(b, 0);
      for (int count = 0;
          count < MOST_ITERATIONS && squares > SQUARED_TOLERANCE * decrement;
          count++) {
        double[] image = times(direction);
        double step = squares / dot(direction, image, size);
        if (!(step > 0)) {
          return;
        }
        for (int j = 0; j < size; j++) {
          b[j] += step * direction[j];
          residual[j] -= step * image[j];
        }
        decrement += step * squares;
        double[] next = precondition(residual);
        double nextSquares = dot(residual, next, size);
        for (int j = 0; j < size; j++) {
          direction[j] = next[j] + nextSquares / squares * direction[j];
        }
        squares = nextSquares;
      }
    }

    private double[] times(double[] v) {
      double[] narrow = new double[capacitance.length];
      double[] product = new double[v.length];
      w.multiplyTransposed(v, narrow);
      w.multiply(narrow, product);
      double[] plain = v.clone();
      sparse.backward(plain);
      double[] removed = hessian.removedTimes(plain);
      for (int j = 0; j < v.length; j++) {
        removed[j] += padding[j] * plain[j];
      }
      sparse.forward(removed);
      for (int j = 0; j < v.length; j++) {
        product[j] += v[j] - removed[j];
      }
      return product;
    }

    /** {@code (I + W W')^-1 v = v - W (I + W'W)^-1 W'v}. */
    private double[] precondition(double[] v) {
      double[] narrow = new double[capacitance.length];
      double[] solved = new double[v.length];
      w.multiplyTransposed(v, narrow);
      Triangles.solve(capacitance, narrow);
      w.multiply(narrow, solved);
      for (int j = 0; j < v.length; j++) {
        solved[j] = v[j] - solved[j];
      }
      return solved;
    }
  }
}
