package io.smal.internal.certificate;

import io.smal.internal.backend.Engine;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.SelectedColumns;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.Units;
import io.smal.matrix.Matrix;
import java.util.Arrays;

/**
 * The check of x'Qx / 2. Its dual is a point p, since {@code x'Qx / 2 >= <Qp, x> - p'Qp / 2}. A
 * correction moves p, and adds a multiple of Q itself to the Gram matrix.
 */
final class QuadraticCheck implements TermCheck {
  private final AffineMap map;
  private final Engine engine;
  private final double[] roots;

  QuadraticCheck(Matrix q, Engine engine) {
    this.engine = engine;
    map = AffineMap.of(q);
    roots = new double[q.rows()];
    Arrays.setAll(roots, j -> Math.sqrt(q.get(j, j)));
  }

  @Override
  public Value value(double[] x, double accuracy, Units units) {
    double value = Vectors.dot(x, multiply(x), roots.length);
    double size = size(x);
    if (!(2 * roots.length * Rounding.UNIT * size * size <= accuracy * value)) {
      double[] zeros = new double[roots.length];
      value = -negatedForm(x, zeros, multiplyCompensated(x, zeros)).value();
    }
    return new Value(value / 2, 0, 0);
  }

  private double[] multiply(double[] p) {
    double[] product = new double[roots.length];
    engine.count((double) entries());
    engine.shared(map.matrix()).multiply(p, product);
    return product;
  }

  /** Row j of {@code |Q| |p|} is at most this times the root of {@code Q[j][j]}. */
  private double size(double[] p) {
    double size = 0;
    for (int j = 0; j < roots.length; j++) {
      size += roots[j] * Math.abs(p[j]);
    }
    return size;
  }

  private CompensatedVector multiplyCompensated(double[] p, double[] tail) {
    CompensatedVector product = new CompensatedVector(roots.length);
    engine.count((double) entries());
    new SelectedColumns(map, Maps.range(roots.length))
        .addTransposed(Arrays.copyOf(p, roots.length), tail, new double[roots.length], product);
    return product;
  }

  /** Returns {@code -p'Qp}, given Qp. */
  private CompensatedSum negatedForm(double[] p, double[] tail, CompensatedVector product) {
    CompensatedSum form = new CompensatedSum();
    for (int j = 0; j < roots.length; j++) {
      form.addProduct(-p[j], product.value(j));
      form.addProduct(-tail[j], product.value(j));
      form.widen((Math.abs(p[j]) + Math.abs(tail[j])) * product.radius(j));
    }
    return form;
  }

  @Override
  public TermDual dual(Duals.Dual proposed, double factor, double share) {
    double[] p = new double[roots.length];
    Arrays.setAll(p, j -> share * ((Duals.PointDual) proposed).point()[j]);
    return new Dual(p, factor, share == 0 ? 0 : 1);
  }

  @Override
  public long entries() {
    return map.matrix().entries();
  }

  private final class Dual implements TermDual {
    private final double[] p;
    private final double[] corrections = new double[roots.length];
    private final double factor;
    private final double scale;
    private final double[] roughProduct;

    /** A correction along d moves p by {@code mobility d}, as the room of squares would have it. */
    private final double mobility;

    /** At least the root of p'Qp, after the last correction. */
    private double length;

    Dual(double[] p, double factor, double scale) {
      this.p = p;
      this.factor = factor;
      this.scale = scale;
      roughProduct = multiply(p);
      mobility = factor * Math.abs(Vectors.dot(p, roughProduct, p.length)) / p.length;
    }

    @Override
    public void addGram(Directions directions, GramMatrix gram) {
      DirectionRows rows = new DirectionRows(map, directions);
      double[] magnitudes = new double[directions.count()];
      int[] support = Maps.below(directions.support(), p.length);
      for (int s = 0; s < support.length; s++) {
        int count = rows.load(support[s]);
        for (int k = directions.starts()[s]; k < directions.starts()[s + 1]; k++) {
          int direction = directions.indices()[k];
          magnitudes[direction] += Math.abs(directions.values()[k]) * roots[support[s]];
          for (int a = 0; a < count; a++) {
            if (rows.columns[a] <= direction) {
              double height = factor * mobility * directions.values()[k];
              gram.addProduct(direction, rows.columns[a], height, rows.values[a]);
            }
          }
        }
      }
      Arrays.setAll(magnitudes, a -> factor * mobility * magnitudes[a] * magnitudes[a]);
      // Q is no exact square.
      gram.accountRounded(magnitudes, support.length);
    }

    @Override
    public void addResidual(Directions directions, CompensatedVector residual) {
      add(multiplyCompensated(p, corrections), residual);
    }

    private void add(CompensatedVector product, CompensatedVector residual) {
      for (int j = 0; j < p.length; j++) {
        residual.add(j, factor, product, j);
      }
    }

    @Override
    public void correct(Directions directions, double[] d) {
      Arrays.setAll(corrections, j -> corrections[j] + mobility * d[j]);
    }

    @Override
    public boolean dropExhaustedRows() {
      return false;
    }

    @Override
    public void forgetCorrections() {
      Arrays.fill(corrections, 0);
    }

    @Override
    public void testDependence(
        Directions directions, Directions candidates, Dependence dependence) {
      double[] live = new double[p.length];
      Arrays.fill(live, size(p));
      dependence.test(map, false, live, new double[p.length], directions, candidates);
    }

    @Override
    public void addProduct(double theta, boolean compensated, CompensatedVector residual) {
      boolean corrected = size(corrections) > 0;
      CompensatedVector product =
          compensated || corrected ? multiplyCompensated(p, corrections) : withErrors(roughProduct);
      // The last correction e of p has e'Qe <= mobility theta^2 / factor.
      double reach = theta * Math.sqrt(mobility / factor);
      length = Math.sqrt(Math.max(0, -negatedForm(p, corrections, product).least())) + reach;
      for (int j = 0; j < p.length; j++) {
        product.widen(j, roots[j] * reach);
      }
      add(product, residual);
    }

    private CompensatedVector withErrors(double[] rough) {
      CompensatedVector product = new CompensatedVector(p.length);
      double error = (p.length + 4) * Rounding.UNIT * size(p);
      for (int j = 0; j < p.length; j++) {
        product.add(j, rough[j]);
        product.widen(j, error * roots[j]);
      }
      return product;
    }

    @Override
    public Minorant minorant() {
      double conjugate = factor * length * length / 2;
      CompensatedSum constant = new CompensatedSum();
      constant.add(-conjugate);
      return new Minorant(constant, conjugate, scale, 0);
    }
  }
}
