package io.smal.internal.lagrangian;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.evaluate.LocalEvaluator;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Stencil;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code weight h(Ax + b)} within one function of a problem. */
public final class Term {
  /** So large an eta that u stays at the centre, wherever z may be. */
  private static final double FROZEN = 1e100;

  public final int function;
  public final double weight;
  public final TermEvaluator rows;

  /** The eta at which this term, with a multiplier of one, curves as much as the metric does. */
  double etaUnit = 1;

  private double eta = 1;

  public Term(int function, double weight, TermEvaluator rows) {
    this.function = function;
    this.weight = weight;
    this.rows = rows;
  }

  public Atom atom() {
    return rows.atom();
  }

  public double eta() {
    return eta;
  }

  /** Sets eta to a multiple of this term's own unit. */
  public void smooth(Smoothing smoothing, double multiple) {
    setEta(smoothing, multiple * etaUnit);
  }

  void setEta(Smoothing smoothing, double eta) {
    this.eta = eta;
    rows.smooth(smoothing, eta);
  }

  /** Makes the term the linear function that its centres give, for another to choose them. */
  public void freeze() {
    setEta(Smoothing.CENTRED, FROZEN);
  }

  public boolean isFrozen() {
    return eta == FROZEN;
  }

  /** Returns whether the rows are data, and not structure such as differences. */
  public boolean isData() {
    return !(rows instanceof LocalEvaluator local && Maps.isSmall(local.map()));
  }

  /** Returns whether each call is a round trip to other machines. */
  public boolean isRemote() {
    return rows.batch() > 1;
  }

  /** Returns the bounds that some terms state outright. */
  public static Box box(List<Term> terms, int variables) {
    Box box = Box.whole(variables);
    for (Term term : terms) {
      box.narrow(term.atom(), term.stencil());
    }
    return box;
  }

  public boolean statesBounds() {
    return Box.statesBounds(atom(), stencil());
  }

  public @Nullable Stencil stencil() {
    return rows instanceof LocalEvaluator local ? local.stencil() : null;
  }

  /** Returns the rows of a term that is known to be local, as stencils and indicators are. */
  public LocalEvaluator local() {
    return (LocalEvaluator) rows;
  }
}
