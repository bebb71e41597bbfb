package io.smal.internal.strategy;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.SelectedColumns;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.linalg.VerifiedCholesky;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The change of variables {@code x = origin + T t} that makes the columns of the data orthonormal.
 * Newton's method squares a condition number, and so fails from about 1e7; T comes from a factor in
 * twice the precision, and serves up to about 1e13. Each term keeps its rows, and so its duals.
 */
final class Orthonormalisation {
  /** The most compensated products to spend, which take about a minute. */
  private static final double MOST_PRODUCTS = 1e10;

  /** A variable is nearly dependent if it has so large an entry of T, for columns of length one. */
  private static final double NOTABLE_GAIN = 1e5;

  private final Statement original;
  private final double[] origin;
  private final VerifiedCholesky factor;

  /** The columns of T. Those past the factor's rank move the data by no more than rounding. */
  private final double[][] basis;

  private Orthonormalisation(Statement original, double[] origin, GramMatrix gram) {
    this.original = original;
    this.origin = origin;
    factor = new VerifiedCholesky(gram, lower -> false);
    int[] leftOut = factor.leftOut();
    basis = new double[origin.length][];
    for (int a = 0; a < basis.length; a++) {
      basis[a] =
          a < factor.rank()
              ? factor.orthonormalCombination(a)
              : factor.nullVector(gram, leftOut[a - factor.rank()]);
    }
  }

  /** Returns the change around a point, if the rows are on this machine and it is affordable. */
  static Optional<Orthonormalisation> of(Statement statement, double[] origin, WorkLimits limits) {
    int order = statement.variables();
    double rows = order;
    for (Statement.Part part : statement.parts()) {
      if (!(part.term() instanceof LocalTerm term)) {
        return Optional.empty();
      }
      rows += term.map().rows();
    }
    if (rows * order * order > MOST_PRODUCTS) {
      return Optional.empty();
    }
    GramMatrix gram = new GramMatrix(order, true);
    for (Statement.Part part : statement.parts()) {
      if (part.term() instanceof LocalTerm term && isData(term)) {
        for (int i = 0; i < term.map().rows() && !limits.isOutOfTime(); i++) {
          Maps.Row row = Maps.row(term.map(), i);
          double root = Math.sqrt(term.weights()[i]);
          gram.addRow(root, row.indices().length, row.indices(), row.values(), row.values());
        }
      }
    }
    return limits.isOutOfTime()
        ? Optional.empty()
        : Optional.of(new Orthonormalisation(statement, origin, gram));
  }

  /**
   * Returns whether a term is a loss, and not a constraint on rows or a measure of the variables.
   */
  private static boolean isData(LocalTerm term) {
    boolean measure =
        Maps.isSmall(term.map())
            && Vectors.length(term.map().offsets()) == 0
            && term.atom().conjugate().orElseThrow().surroundsZero();
    return !measure && !term.atom().indicator();
  }

  /** Returns the problem in t. */
  Statement statement() {
    List<Statement.Part> parts = new ArrayList<>();
    for (Statement.Part part : original.parts()) {
      parts.add(
          new Statement.Part(part.function(), part.weight(), changed((LocalTerm) part.term())));
    }
    return new Statement(origin.length, original.constant(), original.functions(), parts);
  }

  private LocalTerm changed(LocalTerm term) {
    int count = term.map().rows();
    if (count == 0) {
      return term;
    }
    double[][] rows = new double[count][basis.length];
    for (int a = 0; a < (isData(term) ? factor.rank() : basis.length); a++) {
      double[] column =
          new SelectedColumns(term.map(), Vectors.support(basis[a], basis.length))
              .multiply(basis[a], 0);
      for (int i = 0; i < count; i++) {
        rows[i][a] = column[i];
      }
    }
    double[] offsets =
        new SelectedColumns(term.map(), Maps.range(origin.length)).multiply(origin, 1);
    AffineMap map = AffineMap.of(Matrix.of(rows)).withRows(AffineMap.ones(count), offsets);
    return new LocalTerm(term.atom(), map, term.weights());
  }

  /** Returns the x of a t. */
  double[] original(double[] t) {
    double[] x = new double[origin.length];
    for (int j = 0; j < x.length; j++) {
      CompensatedSum sum = new CompensatedSum();
      sum.add(origin[j]);
      for (int a = 0; a < t.length; a++) {
        sum.addProduct(basis[a][j], t[a]);
      }
      x[j] = sum.value();
    }
    return x;
  }

  /** Returns the variables whose columns nearly, but not exactly, cancel each other. */
  int[] nearlyDependent() {
    return IntStream.range(0, origin.length)
        .filter(
            j ->
                Arrays.stream(basis, 0, factor.rank())
                    .anyMatch(column -> Math.abs(column[j]) > NOTABLE_GAIN * factor.scale(j)))
        .toArray();
  }
}
