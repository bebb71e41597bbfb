package io.smal.internal.inner.gradient;

import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Stencil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which terms a proximal step can minimise exactly, and gathers their weights. It takes a
 * constraint only whole, and either a chain of differences or one set of groups.
 */
final class Absorption {

  /** Each step solves a dense system in their multipliers. Further budgets are smoothed. */
  private static final int MOST_BUDGETS = 8;

  final Set<Term> terms = new LinkedHashSet<>();
  final List<Integer> functions = new ArrayList<>();
  final List<Penalty> budgets = new ArrayList<>();
  final Penalty fixed;
  Groups groups = Groups.NONE;

  private final Box box;
  private @Nullable Term grouping;

  Absorption(Lagrangian lagrangian, Box box, boolean boundsOnly) {
    this.box = box;
    fixed = new Penalty(lagrangian.variables());
    for (Term term : lagrangian.terms) {
      if (term.statesBounds()) {
        terms.add(term);
      }
    }
    if (boundsOnly) {
      return;
    }
    grouping = chooseGrouping(lagrangian);
    for (Term term : lagrangian.terms) {
      if (term.function == 0 && hasProximalStep(term)) {
        absorb(term, fixed);
      }
    }
    for (int k = 1; k < lagrangian.functions() && budgets.size() < MOST_BUDGETS; k++) {
      if (lagrangian.hasLimit(k)) {
        absorbBudget(k, lagrangian);
      }
    }
  }

  private void absorbBudget(int function, Lagrangian lagrangian) {
    List<Term> parts = lagrangian.termsOf(function);
    if (!parts.stream().allMatch(this::hasProximalStep)) {
      return;
    }
    Penalty budget = new Penalty(lagrangian.variables());
    for (Term term : parts) {
      absorb(term, budget);
    }
    functions.add(function);
    budgets.add(budget);
  }

  /**
   * Returns the term of Euclidean norms that the step takes, if any. Several groups, or a norm in
   * one budget with l1, go before a chain of differences. Any other single norm goes after it.
   */
  private @Nullable Term chooseGrouping(Lagrangian lagrangian) {
    Term lone = null;
    boolean hasChain = false;
    for (Term term : lagrangian.terms) {
      hasChain |= isAbsolute(term, true) && !isAbsolute(term, false);
      int[] starts = term.atom().euclideanGroups().orElse(null);
      if (starts != null && isGrouping(term)) {
        boolean besideL1 =
            term.function > 0
                && lagrangian.termsOf(term.function).stream()
                    .anyMatch(other -> isAbsolute(other, false));
        int count = starts.length - 1;
        if (count > 1 || besideL1) {
          return term;
        }
        lone = lone == null ? term : lone;
      }
    }
    return hasChain ? null : lone;
  }

  private boolean hasProximalStep(Term term) {
    return term.equals(grouping) || isAbsolute(term, grouping == null);
  }

  private boolean isGrouping(Term term) {
    Stencil stencil = term.stencil();
    if (stencil == null || !stencil.isHomogeneous() || !stencil.isDiagonal()) {
      return false;
    }
    for (int j : stencil.first()) {
      if (!isConic(box.lower()[j]) || !isConic(box.upper()[j])) {
        return false;
      }
    }
    return true;
  }

  private static boolean isConic(double bound) {
    return bound == 0 || Double.isInfinite(bound);
  }

  /** Returns whether a term sums the sizes of variables and, if allowed, of neighbours' jumps. */
  private boolean isAbsolute(Term term, boolean withJumps) {
    Stencil stencil = term.stencil();
    if (stencil == null || !term.atom().l1Norm() || !stencil.isHomogeneous()) {
      return false;
    }
    for (int i = 0; i < stencil.rows(); i++) {
      int j = stencil.first()[i];
      if (stencil.second()[i] >= 0
          && !(withJumps
              && stencil.isDifference(i)
              && stencil.second()[i] == j + 1
              && box.lower()[j] == box.lower()[j + 1]
              && box.upper()[j] == box.upper()[j + 1])) {
        return false;
      }
    }
    return true;
  }

  private void absorb(Term term, Penalty penalty) {
    terms.add(term);
    ExplicitRows rows = Objects.requireNonNull(term.stencilRows());
    Stencil stencil = Objects.requireNonNull(rows.stencil());
    int[] starts = term.atom().euclideanGroups().orElse(null);
    double[] weights = rows.smoother().weights;
    if (starts != null) {
      double[] scales = new double[weights.length];
      Arrays.setAll(scales, i -> weights[i] * stencil.firstValue()[i]);
      groups = new Groups(starts, stencil.first(), scales);
      penalty.groups += term.weight;
      return;
    }

    for (int i = 0; i < stencil.rows(); i++) {
      if (stencil.first()[i] >= 0) {
        double[] target = stencil.isSingle(i) ? penalty.sizes : penalty.jumps;
        target[stencil.first()[i]] += term.weight * weights[i] * Math.abs(stencil.firstValue()[i]);
        penalty.hasSizes |= stencil.isSingle(i);
        penalty.hasJumps |= !stencil.isSingle(i);
      }
    }
  }
}
