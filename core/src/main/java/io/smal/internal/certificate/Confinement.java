package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.problem.Box;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Removes the residuals r of single variables from the bound. Either {@code r x} is replaced by its
 * least value in the variable's box, or the dual of a row that reads it alone is moved to cancel r.
 * Every other variable needs a residual of exactly zero.
 */
final class Confinement {
  private final Box box;
  private final boolean[] held;
  private final List<SingleRows> norms = new ArrayList<>();

  /**
   * Gathers the norms.
   *
   * @param held the variables that the solver has on a bound
   */
  Confinement(Box box, boolean[] held, DualPoint point) {
    this.box = box;
    this.held = held;
    for (DualPoint.Member member : point.members) {
      SingleRows.of(member, point.leastSlack).ifPresent(norms::add);
    }
  }

  /**
   * Returns the variables whose residuals neither a box nor a row can remove.
   *
   * @param onFace whether to count only what does so without lowering the bound: the variables at
   *     rest
   * @param released variables that have proved not to be at rest
   */
  int[] free(boolean onFace, boolean[] released) {
    boolean[] confined = new boolean[held.length];
    for (SingleRows norm : norms) {
      norm.mark(confined, onFace, released);
    }
    IntStream.Builder free = IntStream.builder();
    for (int j = 0; j < confined.length; j++) {
      double width = box.upper()[j] - box.lower()[j];
      boolean boxed = onFace ? width == 0 : Double.isFinite(width);
      if (!(confined[j] || boxed || (held[j] && !released[j]))) {
        free.add(j);
      }
    }
    return free.build().toArray();
  }

  /**
   * Deals with every residual in the cheapest way, and adds to the sum the least that {@code <r,
   * x>} can be in the box for those left to it.
   *
   * @param released is given the variables whose residuals could not be removed
   * @return whether there were none
   */
  boolean settle(
      Residual residual, double[] x, double objective, CompensatedSum sum, boolean[] released) {
    for (int j = 0; j < x.length; j++) {
      double end = residual.values[j] > 0 ? box.lower()[j] : box.upper()[j];
      boolean outward = Math.abs(residual.values[j]) >= residual.radii[j];
      if (held[j] && outward && end == nearestEnd(j, x[j])) {
        settleByBox(residual, j, sum);
      }
    }
    for (SingleRows norm : norms) {
      norm.absorbWithinSlack(residual);
    }
    for (SingleRows norm : cheapestFirst(residual, x, objective)) {
      double inBox = costInBox(residual, x, norm.unsettled(residual));
      if (!Double.isFinite(inBox) || norm.cost(residual, x, objective) < inBox) {
        norm.absorb(residual);
      }
    }
    boolean all = true;
    for (int j = 0; j < x.length; j++) {
      if (!residual.isSettled(j) && !settleByBox(residual, j, sum)) {
        released[j] = true;
        all = false;
      }
    }
    return all;
  }

  private double nearestEnd(int j, double value) {
    return value - box.lower()[j] <= box.upper()[j] - value ? box.lower()[j] : box.upper()[j];
  }

  private List<SingleRows> cheapestFirst(Residual residual, double[] x, double objective) {
    if (norms.size() < 2) {
      return norms;
    }
    IdentityHashMap<SingleRows, Double> costs = new IdentityHashMap<>();
    for (SingleRows norm : norms) {
      costs.put(norm, norm.cost(residual, x, objective));
    }
    List<SingleRows> sorted = new ArrayList<>(norms);
    sorted.sort(Comparator.comparing(costs::get));
    return sorted;
  }

  private boolean settleByBox(Residual residual, int j, CompensatedSum sum) {
    double least = leastInBox(residual, j);
    if (!Double.isFinite(least)) {
      return false;
    }
    sum.add(least);
    sum.widen(4 * Rounding.UNIT * Math.abs(least));
    residual.settle(j);
    return true;
  }

  /** Returns the least of {@code r x} over the box and the residual's interval. */
  private double leastInBox(Residual residual, int j) {
    double value = residual.values[j];
    return Math.min(
        leastInBox(value - residual.radii[j], j), leastInBox(value + residual.radii[j], j));
  }

  private double leastInBox(double slope, int j) {
    return slope == 0 ? 0 : slope * (slope > 0 ? box.lower()[j] : box.upper()[j]);
  }

  /** Returns how much leaving some variables to the box would widen the gap at x. */
  private double costInBox(Residual residual, double[] x, int[] variables) {
    double cost = 0;
    for (int j : variables) {
      cost += residual.values[j] * x[j] - leastInBox(residual, j);
    }
    return cost;
  }
}
