package io.smal.internal.lagrangian;

import io.smal.internal.atom.Interval;
import io.smal.internal.term.Stencil;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Bounds on each variable, which may be infinite. */
public record Box(double[] lower, double[] upper) {
  /** Returns the bounds that the terms state outright. */
  public static Box of(List<Term> terms, int variables) {
    Box box = new Box(new double[variables], new double[variables]);
    Arrays.fill(box.lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(box.upper, Double.POSITIVE_INFINITY);
    for (Term term : terms) {
      Stencil stencil = stencilOfBounds(term);
      for (int i = 0; stencil != null && i < stencil.rows(); i++) {
        Interval cone = (Interval) term.atom();
        int j = stencil.first()[i];
        if (cone.excess(stencil.firstValue()[i]) > 0) {
          box.upper[j] = Math.min(box.upper[j], stencil.root(i));
        }
        if (cone.excess(-stencil.firstValue()[i]) > 0) {
          box.lower[j] = Math.max(box.lower[j], stencil.root(i));
        }
      }
    }
    return box;
  }

  /** Returns a term's stencil if each of its rows bounds one variable. */
  public static @Nullable Stencil stencilOfBounds(Term term) {
    Stencil stencil = term.atom().indicator() ? term.stencil() : null;
    for (int i = 0; stencil != null && i < stencil.rows(); i++) {
      if (!stencil.isSingle(i)) {
        return null;
      }
    }
    return stencil;
  }

  /** Returns whether some bounds cross by more than rounding. */
  public boolean isEmpty() {
    for (int j = 0; j < lower.length; j++) {
      if (lower[j] - upper[j] > 1e-14 * Math.abs(lower[j])) {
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
