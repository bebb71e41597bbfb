package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Simplex;
import io.smal.internal.atom.Smoother;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Stacking;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.LocalTerm;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The active rows of a term on this machine. */
final class LocalActiveRows implements ActiveRows {
  /** A resting row is above or below its kink, and has one of two signs. */
  private static final int MEANS = 4;

  private static final byte ACTIVE = -1;

  private final LocalEvaluator evaluator;
  private final LinearPart linear;

  /** Each row's cap if it has one, and otherwise its weight. */
  private final double[] weights;

  /** The mean that each row is in. Those of the rows above their kink are odd. */
  private byte[] places = {};

  private final double[] totals = new double[MEANS];
  private int[] active = {};

  LocalActiveRows(LocalEvaluator evaluator, LinearPart linear) {
    this.evaluator = evaluator;
    this.linear = linear;
    weights = evaluator.atom() instanceof Simplex tail ? tail.caps() : evaluator.smoother().weights;
  }

  /** Returns whether an atom is linear on either side of one kink in each row. */
  static boolean serves(Atom atom) {
    return atom instanceof Simplex tail
        ? !tail.absolute()
        : atom instanceof Interval && atom.robust();
  }

  @Override
  public long admit(double[] x, int count) {
    double[] z = evaluator.image(x);
    double kink =
        evaluator.atom() instanceof Simplex ? Simplex.boundary(pooled(z), weights, false) : 0;
    boolean first = places.length == 0;
    if (first) {
      centreOnBand(z);
      places = new byte[z.length];
      for (int i = 0; i < z.length; i++) {
        places[i] = (byte) ((z[i] > kink ? 1 : 0) + (linear.map().signs()[i] < 0 ? 2 : 0));
      }
    }
    double[] margins = new double[z.length];
    long crossed = 0;
    for (int i = 0; i < z.length; i++) {
      double margin = places[i] % 2 == 1 ? z[i] - kink : kink - z[i];
      margins[i] = places[i] == ACTIVE ? Double.POSITIVE_INFINITY : margin;
      crossed += margins[i] < 0 ? 1 : 0;
    }
    for (int i :
        Vectors.least(margins, first ? count : (int) Math.min(count, PER_CROSSING * crossed))) {
      places[i] = ACTIVE;
    }
    active = IntStream.range(0, z.length).filter(i -> places[i] == ACTIVE).toArray();
    return crossed;
  }

  /**
   * Returns the rows as the reduced term has them, each resting one at its mean. A CVaR's kink must
   * be found among these. Among the true rows it would move with a resting row that had become the
   * largest, and that row would not be seen to cross it.
   */
  private double[] pooled(double[] z) {
    double[] sums = new double[MEANS];
    double[] masses = new double[MEANS];
    for (int i = 0; i < places.length; i++) {
      if (places[i] != ACTIVE) {
        sums[places[i]] += weights[i] * z[i];
        masses[places[i]] += weights[i];
      }
    }
    double[] pooled = z.clone();
    for (int i = 0; i < places.length; i++) {
      if (places[i] != ACTIVE && masses[places[i]] > 0) {
        pooled[i] = sums[places[i]] / masses[places[i]];
      }
    }
    return pooled;
  }

  /** Shifts each row to be zero where its smoothed u is half way between its ends. */
  private void centreOnBand(double[] z) {
    Smoother smoother = evaluator.smoother();
    if (evaluator.atom() instanceof Interval interval) {
      double middle = (interval.lower() + interval.upper()) / 2;
      Arrays.setAll(z, i -> z[i] + smoother.eta * (smoother.centre[i] - middle));
    }
  }

  @Override
  public double[] duals() {
    double[] u = evaluator.duals();
    boolean capped = evaluator.atom() instanceof Simplex;
    double[] ofMeans = new double[MEANS];
    for (int i = 0; i < u.length; i++) {
      if (places[i] != ACTIVE) {
        ofMeans[places[i]] += u[i] * (capped ? 1 : weights[i] / totals[places[i]]);
      }
    }
    return DoubleStream.concat(
            Arrays.stream(Maps.pick(u, active)),
            Arrays.stream(Maps.pick(ofMeans, Vectors.support(totals, MEANS))))
        .toArray();
  }

  @Override
  public LocalTerm term() {
    AffineMap map = linear.map();
    double[][] shares = new double[MEANS][places.length];
    Arrays.fill(totals, 0);
    for (int i = 0; i < places.length; i++) {
      if (places[i] != ACTIVE) {
        shares[places[i]][i] = weights[i];
        totals[places[i]] += weights[i];
      }
    }
    int[] used = Vectors.support(totals, MEANS);
    int count = active.length + used.length;
    double[] signs = Arrays.copyOf(Maps.pick(map.signs(), active), count);
    double[] offsets = Arrays.copyOf(Maps.pick(map.offsets(), active), count);
    double[] kept = Arrays.copyOf(Maps.pick(weights, active), count);
    double[][] means = new double[used.length][map.matrix().columns()];
    for (int m = 0, i = active.length; m < used.length; m++, i++) {
      double[] share = shares[used[m]];
      double total = totals[used[m]];
      Arrays.setAll(share, row -> share[row] / total);
      linear.products().multiplyTransposed(share, means[m]);
      signs[i] = used[m] < 2 ? 1 : -1;
      offsets[i] = Vectors.dot(share, map.offsets(), share.length);
      kept[i] = total;
    }
    linear.countShare(1);
    Matrix matrix = Stacking.below(map.matrix().selectRows(active), means);
    AffineMap reduced =
        new AffineMap(matrix, map.scales(), map.shift(), map.intercept(), signs, offsets);
    return evaluator.atom() instanceof Simplex
        ? new LocalTerm(new Simplex(kept, false), reduced, AffineMap.ones(count))
        : new LocalTerm(evaluator.atom(), reduced, kept);
  }

  @Override
  public void resume(double[] u) {
    int[] used = Vectors.support(totals, MEANS);
    double[] ofMeans =
        Maps.place(Arrays.copyOfRange(u, active.length, u.length), used, new double[MEANS]);
    boolean capped = evaluator.atom() instanceof Simplex;
    double[] centres = new double[places.length];
    for (int i = 0, k = 0; i < centres.length; i++) {
      centres[i] =
          places[i] == ACTIVE
              ? u[k++]
              : ofMeans[places[i]] * (capped ? weights[i] / totals[places[i]] : 1);
    }
    evaluator.resume(centres);
  }
}
