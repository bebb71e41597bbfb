package io.smal.internal.certificate;

import io.smal.internal.backend.ColumnMoments;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.SelectedColumns;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Outliers;
import io.smal.internal.problem.RowViolation;
import io.smal.internal.problem.Units;
import io.smal.matrix.DenseMatrix;
import java.util.Arrays;

/** The check of rows on this machine. */
public final class LocalCheck implements TermCheck {
  /** Gathering an entry from its row takes about as long as a backend takes to read so many. */
  private static final int GATHER_COST = 150;

  final LocalTerm term;
  final Engine engine;

  private double[] expected = {};

  /** The matrix's product at the expected point, once a pass has taken it. */
  private double[] product = {};

  public LocalCheck(LocalTerm term, Engine engine) {
    this.term = term;
    this.engine = engine;
  }

  @Override
  public Value value(double[] x, double accuracy, Units units) {
    double[] z = image(x, accuracy);
    if (term.atom().indicator()) {
      return new Value(0, 0, RowViolation.of(term.atom(), term.map(), x, z, units));
    }
    return new Value(term.atom().value(z, term.weights()), Outliers.excess(term, z), 0);
  }

  /** Returns Ax + b, from the backend unless cancellation or a sparse x speaks against that. */
  private double[] image(double[] x, double accuracy) {
    AffineMap map = term.map();
    int[] nonzero = Vectors.support(x, map.variables());
    boolean gathers =
        map.matrix() instanceof DenseMatrix && GATHER_COST * nonzero.length < map.variables();
    if (!Maps.isSmall(map) && (hasProduct(x) || !gathers)) {
      double[] z = multiply(x);
      double error = (nonzero.length + 4) * Rounding.UNIT * sizeOfProducts(x, nonzero);
      if (error <= accuracy * Math.sqrt(Vectors.weightedSquares(z, term.weights()))) {
        return z;
      }
    }
    engine.count((double) entries() * nonzero.length / map.variables());
    return new SelectedColumns(map, nonzero).multiply(x, 1);
  }

  private double[] multiply(double[] x) {
    AffineMap map = term.map();
    double[] z = new double[map.rows()];
    if (hasProduct(x)) {
      System.arraycopy(product, 0, z, 0, z.length);
    } else {
      engine.count((double) entries());
      engine.shared(map.matrix()).multiply(coefficients(x), z);
    }
    double intercept = map.intercept() < 0 ? 0 : x[map.intercept()];
    for (int i = 0; i < z.length; i++) {
      z[i] = map.signs()[i] * (z[i] + intercept) + map.offsets()[i];
    }
    return z;
  }

  private boolean hasProduct(double[] x) {
    return product.length > 0 && Arrays.equals(x, expected);
  }

  private double[] coefficients(double[] x) {
    double[] coefficients = new double[term.map().matrix().columns()];
    for (int j = 0; j < coefficients.length; j++) {
      coefficients[j] = term.map().scales()[j] * x[j];
    }
    return coefficients;
  }

  /** Writes the matrix's transposed product, and takes that with the expected point in passing. */
  void multiplyTransposed(double[] signed, double[] target) {
    Products products = engine.shared(term.map().matrix());
    engine.count((double) entries());
    if (expected.length == 0 || hasProduct(expected)) {
      products.multiplyTransposed(signed, target);
    } else {
      product = new double[signed.length];
      products.sweep(coefficients(expected), product, (from, to) -> {}, signed, target);
    }
  }

  @Override
  public LocalCheck expectingValueAt(double[] x) {
    LocalCheck check = new LocalCheck(term, engine);
    check.expected = x;
    return check;
  }

  /** Returns the sum over the variables of their sizes times their columns' lengths. */
  private double sizeOfProducts(double[] x, int[] nonzero) {
    ColumnMoments moments = moments();
    double size = 0;
    for (int j : nonzero) {
      size += Math.abs(x[j]) * columnLength(moments, j);
    }
    return size;
  }

  ColumnMoments moments() {
    return engine.moments(term.map().matrix(), term.weights());
  }

  /** Returns at least the root of the weighted sum of the squares of a variable's column. */
  double columnLength(ColumnMoments moments, int variable) {
    AffineMap map = term.map();
    return variable == map.intercept()
        ? Math.sqrt(moments.weight())
        : Math.abs(map.scales()[variable]) * moments.length(variable);
  }

  @Override
  public LocalDual dual(Duals.Dual proposed, double factor, double share) {
    return new LocalDual(this, (Duals.RowDual) proposed, factor, share);
  }

  @Override
  public long entries() {
    return term.map().matrix().entries();
  }
}
