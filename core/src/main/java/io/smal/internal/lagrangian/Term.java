package io.smal.internal.lagrangian;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.evaluate.ExplicitRows;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Stencil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code weight h(Ax + b)} within one function of a problem. */
public final class Term {
  /** So large an eta that u stays at the centre, wherever z may be. */
  private static final double HUGE_ETA = 1e100;

  public final int function;
  public final double weight;
  public final TermEvaluator evaluator;

  /** The eta at which this term, with a multiplier of one, curves as much as the metric does. */
  double etaUnit = 1;

  private final boolean hasSingleKinks;
  private double eta = 1;
  private boolean frozen;
  private boolean @Nullable [] atKink;

  public Term(int function, double weight, TermEvaluator evaluator) {
    this.function = function;
    this.weight = weight;
    this.evaluator = evaluator;
    Stencil stencil = stencil();
    hasSingleKinks =
        stencil != null
            && atom() instanceof Interval
            && !atom().smooth()
            && Arrays.stream(stencil.second()).allMatch(j -> j < 0);
  }

  public Atom atom() {
    return evaluator.atom();
  }

  public double eta() {
    return eta;
  }

  /** Sets eta to a multiple of this term's own unit. */
  public void smooth(Smoothing smoothing, double multiple) {
    frozen = false;
    atKink = null;
    setEta(smoothing, multiple * etaUnit);
  }

  /** Returns the term on an evaluator of some of its variables. */
  public Term restrict(TermEvaluator restriction) {
    Term restricted = new Term(function, weight, restriction);
    restricted.etaUnit = etaUnit;
    return restricted;
  }

  /** Takes over the smoothing, centres and products of its restriction, which is at x. */
  public void adopt(Term restriction, double[] x) {
    frozen = restriction.frozen;
    setEta(Smoothing.CENTRED, restriction.eta);
    evaluator.adopt(restriction.evaluator, x);
  }

  private void setEta(Smoothing smoothing, double eta) {
    this.eta = eta;
    evaluator.smooth(smoothing, eta);
  }

  /** Makes the term {@code <centres, z>} until it is next smoothed. A proximal step sets them. */
  public void freeze() {
    freeze(null);
  }

  /** The same, for centres that are all inside U, and so do not show which rows are at a kink. */
  public void freeze(boolean @Nullable [] rowsAtKink) {
    atKink = rowsAtKink;
    frozen = true;
    setEta(Smoothing.CENTRED, HUGE_ETA);
  }

  /** Returns whether one of the atom's kink blocks is zero at the optimum, going by the duals u. */
  public boolean isAtKink(double[] u, int from, int to) {
    return atKink == null ? atom().isInterior(u, from, to) : atKink[from];
  }

  /** Returns whether each row has a kink and reads at most one variable, as bounds and l1 do. */
  public boolean hasSingleKinks() {
    return hasSingleKinks;
  }

  public boolean isFrozen() {
    return frozen;
  }

  /** Returns whether the rows are data, and not structure such as differences. */
  public boolean isData() {
    return evaluator.isData();
  }

  /** Returns the terms of each function. */
  static List<List<Term>> byFunction(List<Term> terms, int functions) {
    List<List<Term>> sums = Stream.<List<Term>>generate(ArrayList::new).limit(functions).toList();
    terms.forEach(term -> sums.get(term.function).add(term));
    return sums;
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
    ExplicitRows rows = evaluator.explicitRows();
    return rows == null ? null : rows.stencil();
  }

  /** Returns the rows if the term is an indicator, whose u are the multipliers of its rows. */
  public @Nullable ExplicitRows indicatorRows() {
    return atom().indicator() ? evaluator.explicitRows() : null;
  }

  /** Returns the rows if the map is a stencil. */
  public @Nullable ExplicitRows stencilRows() {
    return stencil() == null ? null : evaluator.explicitRows();
  }
}
