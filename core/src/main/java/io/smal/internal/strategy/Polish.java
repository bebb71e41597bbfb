package io.smal.internal.strategy;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Balls;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Simplex;
import io.smal.internal.atom.Smoother;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Stencil;
import java.util.Arrays;
import java.util.List;

/**
 * Proposes exact versions of a nearly optimal point. Where a dual lies strictly inside its set, the
 * row is zero at the optimum: so variables are set to zero or to their bounds, and made equal.
 */
public final class Polish {
  /** Rows this small beside the whole point are taken for zeros, whatever their duals say. */
  private static final double NEGLIGIBLE = 1e-8;

  private final Lagrangian lagrangian;
  private final Box box;

  public Polish(Lagrangian lagrangian, Enclosure enclosure) {
    this.lagrangian = lagrangian;
    box = Term.box(lagrangian.terms, lagrangian.variables());
    Box implied = enclosure.box(Double.POSITIVE_INFINITY);
    for (int j = 0; j < lagrangian.variables(); j++) {
      if (implied.lower()[j] == implied.upper()[j]) {
        box.narrow(j, implied.lower()[j], implied.upper()[j]);
      }
    }
  }

  /**
   * Returns x with its zeros made exact, boldly and then with care. The Lagrangian must be at x.
   */
  public List<double[]> snapped(double[] x) {
    double[] bold = snap(x, NEGLIGIBLE);
    double[] careful = snap(x, 0);
    return Arrays.equals(bold, careful) ? List.of(bold) : List.of(bold, careful);
  }

  /** Returns x within its bounds. */
  public double[] clamped(double[] x) {
    double[] clamped = x.clone();
    box.clamp(clamped);
    return clamped;
  }

  private double[] snap(double[] x, double share) {
    double threshold = share * share * squaredLength(x);
    Clusters clusters = new Clusters(x.length);
    for (Term term : lagrangian.terms) {
      int k = term.function;
      boolean forced = lagrangian.limits[k] == 0 && lagrangian.isNonnegative(k);
      if (!term.isData() && !term.atom().smooth() && (lagrangian.mu[k] > 0 || forced)) {
        tie(term, x, forced ? Double.POSITIVE_INFINITY : threshold, clusters);
      }
    }
    return clamped(clusters.level(x, lagrangian.scales.metric()));
  }

  /** The squared length of the variables that structure reads, which an intercept is not. */
  private double squaredLength(double[] x) {
    int read = 0;
    for (Term term : lagrangian.terms) {
      read = term.isData() ? read : Math.max(read, term.rows.variables());
    }
    double squares = 0;
    for (int j = 0; j < read; j++) {
      squares += lagrangian.scales.metric()[j] * x[j] * x[j];
    }
    return squares;
  }

  private void tie(Term term, double[] x, double threshold, Clusters clusters) {
    Stencil stencil = term.stencil();
    if (stencil == null) {
      return;
    }
    double[] z = term.local().image(x);
    double[] u = term.local().duals();
    Smoother smoother = term.local().smoother();
    int[] starts = sets(term.atom(), z.length);
    for (int set = 0; set + 1 < starts.length; set++) {
      double size = 0;
      double dual = 0;
      for (int i = starts[set]; i < starts[set + 1]; i++) {
        size += z[i] * z[i] * smoother.weights[i] / smoother.etaProfile[i];
        dual += term.atom() instanceof Balls ? u[i] * u[i] : Math.abs(u[i]);
      }
      boolean inside =
          term.atom() instanceof Interval interval
              ? interval.lower() < u[set] && u[set] < interval.upper()
              : dual < 1 - 1e-12;
      boolean small = size <= threshold && term.atom().nonnegative();
      for (int i = starts[set]; (inside || small) && i < starts[set + 1]; i++) {
        if (stencil.isSingle(i)) {
          clusters.pin(stencil.first()[i], stencil.root(i));
        } else if (stencil.isDifference(i)) {
          clusters.join(stencil.first()[i], stencil.second()[i]);
        }
      }
    }
  }

  /** Returns where each set of rows that vanish together starts, and where the last one ends. */
  private static int[] sets(Atom atom, int rows) {
    if (atom instanceof Balls balls) {
      return balls.starts();
    }
    boolean whole = atom instanceof Simplex largest && largest.absolute();
    return atom instanceof Interval ? Maps.range(rows + 1) : new int[] {0, whole ? rows : 0};
  }

  /**
   * Returns x drawn toward zero until it meets the budgets on its norms, which keeps its pattern.
   */
  public double[] shrunk(double[] x) {
    double[] shrunk = x;
    for (int k = 1; k < lagrangian.functions(); k++) {
      double value = 0;
      int read = 0;
      for (Term term : lagrangian.terms) {
        if (term.function == k && lagrangian.limits[k] > 0) {
          boolean scales = !term.isData() && term.rows.moments().isHomogeneous();
          value += scales ? term.weight * term.rows.value(shrunk) : Double.NaN;
          read = Math.max(read, term.rows.variables());
        }
      }
      if (value > lagrangian.limits[k]) {
        double factor = lagrangian.limits[k] / value * (1 - 1e-15);
        shrunk = shrunk.clone();
        for (int j = 0; j < read; j++) {
          boolean atBound = shrunk[j] == box.lower()[j] || shrunk[j] == box.upper()[j];
          shrunk[j] = box.clamp(j, atBound && factor > 1 - 1e-12 ? shrunk[j] : factor * shrunk[j]);
        }
      }
    }
    return shrunk;
  }
}
