package io.smal.internal.strategy.barrier;

import io.smal.internal.evaluate.ActiveRows;
import io.smal.internal.inner.barrier.BarrierProblem;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.strategy.barrier.RestingVariables.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The variables and rows that the barrier method works on. They only grow. */
public final class Selection {
  /**
   * Smoothing over a band of m rows moves each row by about sqrt(variables / 12 m) of the band's
   * width. With so many for each variable, few rows leave a set half as wide again.
   */
  private static final int BAND_PER_VARIABLE = 5;

  private static final double ROWS_OVER_BAND = 1.6;

  /** Without such a solve, the first set is smaller, since it is sure to be revised. */
  private static final int ROWS_PER_VARIABLE = 3;

  /** With few variables, chance decides how many rows are near a kink. */
  private static final int LEAST_ROWS = 200;

  private final Lagrangian lagrangian;
  private final RestingVariables variables;
  private final List<Term> tall;
  private final List<Term> evaluated;
  private final Map<Term, ActiveRows> active = new HashMap<>();
  private int batch;

  private Selection(Lagrangian lagrangian, Kind resting, List<Term> tall, List<Term> evaluated) {
    this.lagrangian = lagrangian;
    this.tall = tall;
    this.evaluated = new ArrayList<>(evaluated);
    variables = new RestingVariables(lagrangian, resting);
  }

  /**
   * Returns a selection to be made around another solver's rough solution.
   *
   * @param selective whether variables may rest
   * @param tall the terms whose rows may
   */
  public static Selection aroundPoint(Lagrangian lagrangian, boolean selective, List<Term> tall) {
    return new Selection(lagrangian, selective ? Kind.ANY : Kind.FIXED, tall, List.of());
  }

  /**
   * Returns a selection of all variables, in which some losses stay in their evaluators. Those with
   * kinks do so until their smoothing has shown which rows are active.
   */
  public static Selection bySmoothing(Lagrangian lagrangian, List<Term> losses) {
    List<Term> kinked = losses.stream().filter(term -> !term.atom().smooth()).toList();
    return new Selection(lagrangian, Kind.NONE, kinked, losses);
  }

  /** Returns how many rows of a term become active after it has been smoothed. */
  public static int rowsAfterSmoothing(int variables) {
    return (int) (ROWS_OVER_BAND * band(variables));
  }

  private static int band(int variables) {
    return LEAST_ROWS + BAND_PER_VARIABLE * variables;
  }

  /** Returns whether some loss with kinks is still smoothed. */
  boolean isSmoothed() {
    return tall.stream().anyMatch(evaluated::contains);
  }

  /** Makes the first choice, around a rough solution. */
  void choose(double[] x) {
    double[] rough = x.clone();
    variables.admit(x);
    batch = LEAST_ROWS + ROWS_PER_VARIABLE * variables.members().length;
    for (Term term : tall) {
      if (!evaluated.contains(term) && term.evaluator.count() > 2L * batch) {
        activate(term, rough);
      }
    }
  }

  /** Replaces each smoothed loss by its active rows. */
  void endSmoothing(double[] x) {
    batch = rowsAfterSmoothing(x.length);
    evaluated.removeAll(tall);
    tall.forEach(term -> activate(term, x));
  }

  private void activate(Term term, double[] x) {
    ActiveRows rows = term.evaluator.activeRows().orElseThrow();
    rows.admit(x, batch);
    active.put(term, rows);
  }

  /** Admits what was wrongly at rest, and returns whether there was any. */
  boolean revise(double[] x) {
    long crossed = 0;
    for (Term term : tall) {
      ActiveRows rows = active.get(term);
      crossed += rows == null ? 0 : rows.admit(x, batch);
    }
    int wanted = variables.admit(x);

    batch *= crossed > batch ? 2 : 1;
    return wanted > 0 || crossed > 0;
  }

  Reduction reduce(double[] x) {
    List<BarrierProblem.Loss> losses =
        evaluated.stream().map(term -> new BarrierProblem.Loss(term, band(x.length))).toList();
    return new Reduction(lagrangian, x, variables.members(), active, losses);
  }

  void completeDuals(double[] x) {
    variables.completeDuals(x);
  }
}
