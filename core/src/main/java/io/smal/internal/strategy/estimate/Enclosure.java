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
 * A set that holds every feasible point whose objective is below a given level. It prices what is
 * left of a Lagrangian's gradient r: how far the Lagrangian can fall from x within the set.
 */
public final class Enclosure {
  /** A gradient that is only noise is charged over so many times its variable's size. */
  private static final double ASSUMED_REACH = 10;

  /**
   * How far the Lagrangian can fall.
   *
   * @param amount for the free variables, an estimate from their sizes
   * @param confined whether no free variable has a gradient above rounding error
   */
  record Charge(double amount, boolean confined) {}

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
   * Prices a gradient.
   *
   * @param objectiveLevel infinite for a Lagrangian that leaves out the objective
   * @param noise the rounding error in r times a variable's size, below which r counts as zero
   */
  Charge charge(double[] x, double[] r, double objectiveLevel, double noise) {
    double[] costs = costs(x, r, Double.isFinite(objectiveLevel), noise);
    boolean[] claimed = new boolean[x.length];
    double amount = 0;
    for (NormBound norm : cheapestFirst(x, r, objectiveLevel)) {
      amount +=
          claim(norm, norm.charge(x, r, claimed, level(norm, objectiveLevel)), costs, claimed);
    }
    return withTheRest(amount, costs, claimed, x, r);
  }

  /** Returns the norms that have a level, in the order of what each would charge alone. */
  private List<NormBound> cheapestFirst(double[] x, double[] r, double objectiveLevel) {
    List<NormBound> usable = new ArrayList<>(norms);
    usable.removeIf(norm -> Double.isInfinite(level(norm, objectiveLevel)));
    if (usable.size() > 1) {
      boolean[] none = new boolean[x.length];
      IdentityHashMap<NormBound, Double> charges = new IdentityHashMap<>();
      usable.forEach(
          norm -> charges.put(norm, norm.charge(x, r, none, level(norm, objectiveLevel))));
      usable.sort(Comparator.comparing(charges::get));
    }
    return usable;
  }

  /** Uses a norm's bound for its variables, if that is less than the sum of their own. */
  private static double claim(NormBound norm, double charge, double[] costs, boolean[] claimed) {
    double separately = 0;
    for (int j : norm.variables()) {
      separately += j < 0 || claimed[j] ? 0 : costs[j];
    }
    if (!(charge < separately)) {
      return 0;
    }
    for (int j : norm.variables()) {
      if (j >= 0) {
        claimed[j] = true;
      }
    }
    return charge;
  }

  private Charge withTheRest(
      double amount, double[] costs, boolean[] claimed, double[] x, double[] r) {
    Scales scales = lagrangian.scales;
    boolean confined = true;
    double residual = 0;
    double distance = scales.objective();
    for (int j = 0; j < x.length; j++) {
      if (!claimed[j] && costs[j] == Double.POSITIVE_INFINITY) {
        confined = false;
        residual += r[j] * r[j] / scales.metric()[j];
        distance += scales.metric()[j] * (x[j] - scales.origin()[j]) * (x[j] - scales.origin()[j]);
      } else if (!claimed[j]) {
        amount += costs[j];
      }
    }
    return new Charge(amount + Math.sqrt(residual) * Math.sqrt(distance), confined);
  }

  /** What each variable costs alone: by its bounds, by its own curvature, or as rounding error. */
  private double[] costs(double[] x, double[] r, boolean withObjective, double noise) {
    Scales scales = lagrangian.scales;
    double[] costs = curvatures(withObjective);
    for (int j = 0; j < x.length; j++) {
      double end = r[j] > 0 ? box.lower()[j] : box.upper()[j];
      double cost = r[j] == 0 ? 0 : r[j] * (x[j] - end);
      cost = costs[j] > 0 ? Math.min(cost, r[j] * r[j] / (2 * costs[j])) : cost;
      if (r[j] * r[j] * scales.objective() <= noise * noise * scales.metric()[j]) {
        double reach = ASSUMED_REACH * (scales.size(j) + Math.abs(x[j] - scales.origin()[j]));
        cost = Math.min(cost, Math.abs(r[j]) * reach);
      }
      costs[j] = cost;
    }
    return costs;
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
