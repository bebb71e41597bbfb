package io.smal.internal.strategy.estimate;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.ImpliedBounds;
import io.smal.internal.problem.Stencil;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A set that holds every feasible point whose objective is below a given level. Given a
 * Lagrangian's gradient r at x, it bounds how far the Lagrangian can fall within the set: by
 * convexity, no further than the greatest {@code <r, x - y>} over the y in it.
 */
public final class Enclosure {
  /**
   * Where the gradient is only noise, a variable is taken to move at most so many times its size.
   */
  private static final double ASSUMED_REACH = 10;

  /**
   * How far the Lagrangian can fall.
   *
   * @param amount for the free variables, an estimate from their sizes
   * @param confined whether no free variable has a gradient above rounding error
   */
  record Decrease(double amount, boolean confined) {}

  private final Lagrangian lagrangian;
  private final Box box;
  private final List<NormBound> norms = new ArrayList<>();

  Enclosure(Lagrangian lagrangian) {
    this.lagrangian = lagrangian;
    box = Term.box(lagrangian.terms, lagrangian.variables());
    for (Term term : lagrangian.terms) {
      NormBound.of(term, lagrangian).ifPresent(norms::add);
      ExplicitRows rows = term.indicatorRows();
      if (rows != null) {
        ImpliedBounds.narrow(box, term.atom(), rows.map());
      }
    }
  }

  /** Returns a box around the set, for a level of the objective's terms that may be infinite. */
  public Box box(double objectiveLevel) {
    Box narrowed = box.copy();
    for (NormBound norm : norms) {
      norm.confine(narrowed, level(norm, objectiveLevel));
    }
    return narrowed;
  }

  /** Returns the variables that the set does not confine, an intercept's included. */
  int[] free() {
    Box around = box(1);
    IntStream.Builder free = IntStream.builder();
    for (int j = 0; j < around.lower().length; j++) {
      if (Double.isInfinite(around.upper()[j] - around.lower()[j])) {
        free.add(j);
      }
    }
    return free.build().toArray();
  }

  private double level(NormBound norm, double objectiveLevel) {
    int function = norm.term().function;
    return function == 0 ? objectiveLevel : lagrangian.limit(function);
  }

  /**
   * Returns the most that the Lagrangian can fall from x, where its gradient is r.
   *
   * @param objectiveLevel infinite for a Lagrangian that leaves out the objective
   * @param noise the rounding error in r times a variable's size, below which r counts as zero
   */
  Decrease mostDecrease(double[] x, double[] r, double objectiveLevel, double noise) {
    double[] alone = separateDecreases(x, r, Double.isFinite(objectiveLevel), noise);
    boolean[] claimed = new boolean[x.length];
    double amount = 0;
    for (NormBound norm : tightestFirst(x, r, objectiveLevel)) {
      amount +=
          claim(
              norm, norm.mostDecrease(x, r, claimed, level(norm, objectiveLevel)), alone, claimed);
    }
    return withTheRest(amount, alone, claimed, x, r);
  }

  /**
   * Returns the norms that have a level, by the decrease that each would allow alone, least first.
   */
  private List<NormBound> tightestFirst(double[] x, double[] r, double objectiveLevel) {
    List<NormBound> usable = new ArrayList<>(norms);
    usable.removeIf(norm -> Double.isInfinite(level(norm, objectiveLevel)));
    if (usable.size() > 1) {
      boolean[] none = new boolean[x.length];
      IdentityHashMap<NormBound, Double> decreases = new IdentityHashMap<>();
      usable.forEach(
          norm -> decreases.put(norm, norm.mostDecrease(x, r, none, level(norm, objectiveLevel))));
      usable.sort(Comparator.comparing(decreases::get));
    }
    return usable;
  }

  /** Uses a norm's bound for its variables, if that is less than the sum of their own. */
  private static double claim(NormBound norm, double together, double[] alone, boolean[] claimed) {
    double separately = 0;
    for (int j : norm.variables()) {
      separately += j < 0 || claimed[j] ? 0 : alone[j];
    }
    if (!(together < separately)) {
      return 0;
    }
    for (int j : norm.variables()) {
      if (j >= 0) {
        claimed[j] = true;
      }
    }
    return together;
  }

  /**
   * Adds the unclaimed variables. The free ones count as {@code |r| |x - origin|} in the metric.
   */
  private Decrease withTheRest(
      double amount, double[] alone, boolean[] claimed, double[] x, double[] r) {
    Scales scales = lagrangian.scales;
    boolean confined = true;
    double residual = 0;
    double distance = scales.objective();
    for (int j = 0; j < x.length; j++) {
      if (!claimed[j] && alone[j] == Double.POSITIVE_INFINITY) {
        confined = false;
        residual += r[j] * r[j] / scales.metric()[j];
        distance += scales.metric()[j] * (x[j] - scales.origin()[j]) * (x[j] - scales.origin()[j]);
      } else if (!claimed[j]) {
        amount += alone[j];
      }
    }
    return new Decrease(amount + Math.sqrt(residual) * Math.sqrt(distance), confined);
  }

  /**
   * The most that each variable alone can lower the Lagrangian: {@code r (x - bound)}, or {@code
   * r^2 / (2 curvature)} if that is less.
   */
  private double[] separateDecreases(double[] x, double[] r, boolean withObjective, double noise) {
    Scales scales = lagrangian.scales;
    double[] alone = curvatures(withObjective);
    for (int j = 0; j < x.length; j++) {
      double end = r[j] > 0 ? box.lower()[j] : box.upper()[j];
      double decrease = r[j] == 0 ? 0 : r[j] * (x[j] - end);
      decrease = alone[j] > 0 ? Math.min(decrease, r[j] * r[j] / (2 * alone[j])) : decrease;
      if (r[j] * r[j] * scales.objective() <= noise * noise * scales.metric()[j]) {
        double reach = ASSUMED_REACH * (scales.size(j) + Math.abs(x[j] - scales.origin()[j]));
        decrease = Math.min(decrease, Math.abs(r[j]) * reach);
      }
      alone[j] = decrease;
    }
    return alone;
  }

  /** The Hessian of the squares of single variables, which the Lagrangian has everywhere. */
  private double[] curvatures(boolean withObjective) {
    double[] curvatures = new double[lagrangian.variables()];
    for (Term term : lagrangian.terms) {
      Stencil stencil = term.stencil();
      ExplicitRows rows = term.stencilRows();
      if (stencil != null
          && rows != null
          && term.atom().quadratic()
          && (withObjective || term.function > 0)) {
        double height = lagrangian.mu(term.function) * term.weight;
        double[] weights = rows.smoother().weights;
        for (int i = 0; i < stencil.rows(); i++) {
          if (stencil.isSingle(i)) {
            double entry = stencil.firstValue()[i];
            curvatures[stencil.first()[i]] += height * weights[i] * entry * entry;
          }
        }
      }
    }
    return curvatures;
  }
}
