package io.smal.internal.strategy.estimate;

import io.smal.internal.atom.Atom;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Stencil;
import java.util.BitSet;
import java.util.Optional;

/**
 * A norm of single variables in a function of nonnegative terms. Wherever that function is at most
 * some level, the norm confines its variables.
 *
 * @param variables the variable that each row confines, or -1 where an earlier row has it
 */
record NormBound(Term term, Stencil stencil, double[] weights, Atom.Norm norm, int[] variables) {
  static Optional<NormBound> of(Term term, Lagrangian lagrangian) {
    Stencil stencil = term.stencil();
    ExplicitRows rows = term.stencilRows();
    Optional<Atom.Norm> norm = term.atom().norm();
    if (stencil == null
        || rows == null
        || norm.isEmpty()
        || !lagrangian.isNonnegative(term.function)) {
      return Optional.empty();
    }
    BitSet seen = new BitSet();
    int[] variables = new int[stencil.rows()];
    for (int i = 0; i < variables.length; i++) {
      if (stencil.second()[i] >= 0) {
        return Optional.empty();
      }
      int j = stencil.first()[i];
      variables[i] = j < 0 || seen.get(j) ? -1 : j;
      if (j >= 0) {
        seen.set(j);
      }
    }
    return Optional.of(
        new NormBound(term, stencil, rows.smoother().weights, norm.get(), variables));
  }

  /**
   * Returns the most that {@code <r, x - y>} can be over the confined y, in unclaimed variables.
   */
  double mostDecrease(double[] x, double[] r, boolean[] claimed, double level) {
    double[] onRows = new double[variables.length];
    double decrease = 0;
    for (int i = 0; i < variables.length; i++) {
      int j = variables[i];
      if (j >= 0 && !claimed[j]) {
        onRows[i] = r[j] / stencil.firstValue()[i];
        decrease += r[j] * (x[j] - stencil.root(i));
      }
    }
    return decrease + norm.support(onRows, weights, Math.max(0, level) / term.weight);
  }

  /** Narrows a box to the confined set's. */
  void confine(Box box, double level) {
    for (int i = 0; i < variables.length; i++) {
      if (variables[i] >= 0) {
        double reach = norm.reach(weights[i], Math.max(0, level) / term.weight);
        double radius = reach / Math.abs(stencil.firstValue()[i]);
        box.narrow(variables[i], stencil.root(i) - radius, stencil.root(i) + radius);
      }
    }
  }
}
