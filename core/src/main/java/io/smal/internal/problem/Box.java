package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bounds on each variable, which may be infinite. */
public record Box(double[] lower, double[] upper) {
  /** Bounds may cross by this share of their size, or of the variable's. */
  private static final double ROUNDING = 1e-14;

  /** Returns the bounds that a problem states outright. */
  public static Box of(Statement statement) {
    Box box = whole(statement.variables());
    for (Statement.Part part : statement.parts()) {
      box.narrow(part.term().atom(), part.term().stencil().orElse(null));
    }
    return box;
  }

  public static Box whole(int variables) {
    Box box = new Box(new double[variables], new double[variables]);
    Arrays.fill(box.lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(box.upper, Double.POSITIVE_INFINITY);
    return box;
  }

  /** Returns whether each row of a term bounds one variable. */
  public static boolean statesBounds(Atom atom, @Nullable Stencil stencil) {
    if (stencil == null || !atom.indicator()) {
      return false;
    }
    for (int i = 0; i < stencil.rows(); i++) {
      if (!stencil.isSingle(i)) {
        return false;
      }
    }
    return true;
  }

  /** Takes in the bounds that a term states, if it states any. */
  public void narrow(Atom atom, @Nullable Stencil stencil) {
    if (stencil == null || !statesBounds(atom, stencil)) {
      return;
    }
    for (int i = 0; i < stencil.rows(); i++) {
      int j = stencil.first()[i];
      if (atom.excess(stencil.firstValue()[i]) > 0) {
        upper[j] = Math.min(upper[j], stencil.root(i));
      }
      if (atom.excess(-stencil.firstValue()[i]) > 0) {
        lower[j] = Math.max(lower[j], stencil.root(i));
      }
    }
  }

  /** Returns whether some bounds cross by more than rounding. */
  public boolean isEmpty(Units units) {
    for (int j = 0; j < lower.length; j++) {
      if (lower[j] > upper[j]
          && lower[j] - upper[j] > ROUNDING * Math.max(Math.abs(lower[j]), units.variable(j))) {
        return true;
      }
    }
    return false;
  }

  public Box copy() {
    return new Box(lower.clone(), upper.clone());
  }

  public double clamp(int variable, double value) {
    return value < lower[variable]
        ? lower[variable]
        : value > upper[variable] ? upper[variable] : value;
  }

  public void clamp(double[] x) {
    for (int j = 0; j < x.length; j++) {
      x[j] = clamp(j, x[j]);
    }
  }

  /** Narrows one variable's bounds. */
  public void narrow(int variable, double least, double most) {
    lower[variable] = Math.max(lower[variable], least);
    upper[variable] = Math.min(upper[variable], most);
  }
}
