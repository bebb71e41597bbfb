package io.smal.internal.strategy.termination;

import io.smal.internal.atom.Smoother;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Stencil;
import io.smal.internal.strategy.estimate.Enclosure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Proposes exact versions of a nearly optimal point. Where a dual lies strictly inside its set, the
 * row is zero at the optimum: so variables are set to zero or to their bounds, and made equal.
 */
public final class Polish {
  /** The relative margin that keeps a rescaled norm within its limit despite rounding. */
  private static final double INSIDE = 1e-15;

  /** A shrinkage this slight is not worth taking a variable off its bound. */
  private static final double SLIGHT_SHRINKAGE = 1e-12;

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
   * Returns the versions of x to try, the most exact first. The Lagrangian must be at x.
   *
   * @param unsnapped whether to end with versions whose zeros are not exact
   */
  List<double[]> versions(double[] x, boolean unsnapped) {
    List<double[]> bases = new ArrayList<>(snapped(x));
    if (unsnapped) {
      bases.add(clamped(x));
      // Rows are judged against their own products, which noise around zero never satisfies.
      if (lagrangian.scales.distance(x) <= NEGLIGIBLE) {
        bases.add(clamped(lagrangian.scales.origin()));
      }
    }
    List<double[]> versions = new ArrayList<>();
    for (double[] base : bases) {
      double[] shrunk = shrunk(base);
      versions.add(shrunk);
      if (!Arrays.equals(shrunk, base)) {
        versions.add(base);
      }
    }
    return versions;
  }

  /**
   * Returns x with its zeros made exact, first counting negligible rows as zeros and then by the
   * duals alone.
   */
  private List<double[]> snapped(double[] x) {
    double[] sparser = snap(x, NEGLIGIBLE);
    double[] byDuals = snap(x, 0);
    return Arrays.equals(sparser, byDuals) ? List.of(sparser) : List.of(sparser, byDuals);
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
      boolean heldToZero =
          lagrangian.hasLimit(k) && lagrangian.limit(k) == 0 && lagrangian.isNonnegative(k);
      if (!term.isData() && !term.atom().smooth() && (lagrangian.mu(k) > 0 || heldToZero)) {
        tie(term, x, heldToZero ? Double.POSITIVE_INFINITY : threshold, clusters);
      }
    }
    return clamped(clusters.level(x, lagrangian.scales.metric()));
  }

  /** The squared length of the variables that structure reads, which an intercept is not. */
  private double squaredLength(double[] x) {
    int read = 0;
    for (Term term : lagrangian.terms) {
      read = term.isData() ? read : Math.max(read, term.evaluator.variables());
    }
    double squares = 0;
    for (int j = 0; j < read; j++) {
      squares += lagrangian.scales.metric()[j] * x[j] * x[j];
    }
    return squares;
  }

  private void tie(Term term, double[] x, double threshold, Clusters clusters) {
    Stencil stencil = term.stencil();
    ExplicitRows rows = term.stencilRows();
    if (stencil == null || rows == null) {
      return;
    }
    double[] z = rows.image(x);
    double[] u = rows.duals();
    Smoother smoother = rows.smoother();
    int[] starts = term.atom().kinkBlocks(z.length);
    for (int block = 0; block + 1 < starts.length; block++) {
      double size = 0;
      for (int i = starts[block]; i < starts[block + 1]; i++) {
        size += z[i] * z[i] * smoother.weights[i] / smoother.etaProfile[i];
      }
      boolean inside = term.isAtKink(u, starts[block], starts[block + 1]);
      boolean small = size <= threshold && term.atom().nonnegative();
      for (int i = starts[block]; (inside || small) && i < starts[block + 1]; i++) {
        if (stencil.isSingle(i)) {
          clusters.pin(stencil.first()[i], stencil.root(i));
        } else if (stencil.isDifference(i)) {
          clusters.join(stencil.first()[i], stencil.second()[i]);
        }
      }
    }
  }

  /**
   * Returns x drawn toward zero until it meets the budgets on its norms, which keeps its pattern.
   */
  public double[] shrunk(double[] x) {
    double[] shrunk = x;
    for (int k = 1; k < lagrangian.functions(); k++) {
      if (!isHomogeneousBudget(k)) {
        continue;
      }
      double value = 0;
      int read = 0;
      for (Term term : lagrangian.termsOf(k)) {
        value += term.weight * term.evaluator.value(shrunk);
        read = Math.max(read, term.evaluator.variables());
      }
      if (value > lagrangian.limit(k)) {
        double factor = lagrangian.limit(k) / value * (1 - INSIDE);
        shrunk = shrunk.clone();
        for (int j = 0; j < read; j++) {
          boolean atBound = shrunk[j] == box.lower()[j] || shrunk[j] == box.upper()[j];
          shrunk[j] =
              box.clamp(
                  j, atBound && factor > 1 - SLIGHT_SHRINKAGE ? shrunk[j] : factor * shrunk[j]);
        }
      }
    }
    return shrunk;
  }

  /** Returns whether a function has a positive limit, and only structure with no offsets. */
  private boolean isHomogeneousBudget(int function) {
    boolean homogeneous = lagrangian.limit(function) > 0;
    for (Term term : lagrangian.termsOf(function)) {
      homogeneous = homogeneous && !term.isData() && term.evaluator.moments().isHomogeneous();
    }
    return homogeneous;
  }
}
