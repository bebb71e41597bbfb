package io.smal.internal.strategy.barrier;

import io.smal.internal.evaluate.ActiveRows;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.strategy.barrier.RestingVariables.Census;
import io.smal.internal.strategy.barrier.RestingVariables.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The variables and rows that the barrier method works on. Far from the optimum it searches: each
 * rough round chooses the variables afresh, and no row rests. After that both sets only grow.
 */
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

  /** If only this share of new variables enters, the rows stay about where they are. */
  private static final double SETTLED = 0.2;

  private final Lagrangian lagrangian;
  private final RestingVariables variables;
  private final List<Term> tall;
  private final List<Term> smoothLosses;
  private final Map<Term, ActiveRows> active = new HashMap<>();

  /** Those of the tall terms that this round smooths, and leaves in their evaluators. */
  private List<Term> smoothed;

  private boolean searching;
  private int moving;
  private int batch;

  private Selection(Lagrangian lagrangian, Kind resting, List<Term> tall, List<Term> evaluated) {
    this.lagrangian = lagrangian;
    this.tall = tall;
    smoothLosses = evaluated.stream().filter(term -> term.atom().smooth()).toList();
    smoothed = evaluated.stream().filter(tall::contains).toList();
    searching = resting == Kind.ANY || (evaluated.isEmpty() && !tall.isEmpty());
    variables = new RestingVariables(lagrangian, resting);
  }

  /**
   * Returns a selection to be made around a point.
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

  /** Returns whether some loss with kinks is smoothed. */
  boolean isSmoothed() {
    return !smoothed.isEmpty();
  }

  /** Returns whether the next round is to choose the variables afresh. */
  boolean isSearching() {
    return searching;
  }

  boolean hasRestingRows() {
    return !active.isEmpty();
  }

  /**
   * Makes the first choice, around x.
   *
   * @param near whether x is near enough to the optimum to show what is at rest
   */
  void choose(double[] x, boolean near) {
    double[] rough = x.clone();
    variables.choose(x);
    searching &= !near && leavesAnyOut();
    if (searching) {
      smoothed = smoothable();
    } else if (!isSmoothed()) {
      restRows(worthResting(), firstBatch(), rough);
    }
  }

  /**
   * Admits what was wrongly at rest, and returns whether the selection has changed. Smoothing ends
   * here unless the search goes on.
   *
   * @param solved whether x solves the last round, and so shows which variables it did not need
   */
  boolean revise(double[] x, boolean solved) {
    double[] last = x.clone();
    long crossed = 0;
    for (Term term : tall) {
      ActiveRows rows = active.get(term);
      crossed += rows == null ? 0 : rows.admit(x, batch);
    }
    batch *= crossed > batch ? 2 : 1;
    int[] before = variables.members();
    boolean settled = reviseVariables(x, solved);
    boolean changed = isSmoothed() || crossed > 0 || !Arrays.equals(before, variables.members());
    if (isSmoothed() && !searching) {
      restRows(smoothed, rowsAfterSmoothing(variables.members().length), last);
    } else if (solved && settled && !hasRestingRows()) {
      restRows(worthResting(), firstBatch(), last);
      changed |= hasRestingRows();
    }
    smoothed = searching ? smoothable() : List.of();
    return changed;
  }

  /** Returns whether few variables enter. */
  private boolean reviseVariables(double[] x, boolean solved) {
    Census census = searching && solved ? variables.choose(x) : variables.admit(x);
    boolean settled = census.entering() <= SETTLED * census.moving();
    // Variables could leave and enter for ever, unless more of them move each time.
    boolean grows = !solved || census.moving() > (1 + SETTLED) * moving;
    moving = solved ? census.moving() : moving;
    searching &= !settled && grows && leavesAnyOut();
    return settled;
  }

  /** Returns whether some variables rest, or some rows could. */
  private boolean leavesAnyOut() {
    return variables.members().length < lagrangian.variables() || !worthResting().isEmpty();
  }

  /** An evaluator can leave a variable out only if it is zero. */
  private List<Term> smoothable() {
    return variables.restAtZero() ? worthResting() : List.of();
  }

  private List<Term> worthResting() {
    long least = 2L * firstBatch();
    return tall.stream().filter(term -> term.evaluator.count() > least).toList();
  }

  private int firstBatch() {
    return LEAST_ROWS + ROWS_PER_VARIABLE * variables.members().length;
  }

  private void restRows(List<Term> terms, int count, double[] x) {
    batch = count;
    for (Term term : terms) {
      ActiveRows rows = term.evaluator.activeRows().orElseThrow();
      rows.admit(x, batch);
      active.put(term, rows);
    }
  }

  Reduction reduce(double[] x) {
    int[] members = variables.members();
    List<Term> evaluated =
        lagrangian.terms.stream()
            .filter(term -> smoothLosses.contains(term) || smoothed.contains(term))
            .toList();
    return new Reduction(lagrangian, x, members, active, evaluated, band(members.length));
  }

  void completeDuals(double[] x) {
    variables.completeDuals(x);
  }
}
