package io.smal.internal.strategy.choice;

import io.smal.internal.evaluate.GramEvaluator;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.strategy.control.Settings;
import java.util.function.BooleanSupplier;

/**
 * Whether to solve on a working set, how fast it grows, and the form that each term takes on it.
 */
public final class WorkingSetChoice {
  /** Below so many candidates, a working set saves less than it costs. */
  private static final int FEWEST_CANDIDATES = 128;

  /** Copying a larger share of the columns costs more than their shorter passes save. */
  private static final double MOST_SHARE_OF_VARIABLES = 0.6;

  /** Far from the optimum, penalties are lowered by up to this share to admit variables early. */
  private static final double MOST_GAP_MARGIN = 0.1;

  /** After so many rounds, the whole Gram matrix is cheaper than more round trips. */
  private static final int MOST_ROUNDS_WITH_LATENCY = 3;

  /** Floats pay once a working set outgrows the cache. */
  private static final long FEWEST_ENTRIES_ROUNDED = 1_000_000;

  /** The entries read before the work dwarfs compiling the kernels for floats. */
  private static final double WORK_BEFORE_ROUNDING = 1.5e9;

  /** Floats keep about seven digits, so a finer gap needs doubles. */
  private static final double FINEST_TARGET_ROUNDED = 2e-7;

  private final Lagrangian whole;
  private final Settings settings;

  public WorkingSetChoice(Lagrangian whole, Settings settings) {
    this.whole = whole;
    this.settings = settings;
  }

  /**
   * Returns whether to leave any variable out, which needs data to save.
   *
   * @param candidates how many variables can rest at zero
   * @param confined whether only an intercept is free, so that no part can be unbounded
   */
  public boolean isSelective(int candidates, BooleanSupplier confined) {
    return candidates >= FEWEST_CANDIDATES
        && whole.terms.stream().anyMatch(Term::isData)
        && (whole.isNonnegative(0) || confined.getAsBoolean());
  }

  /** Returns the share of the penalties under which a variable that leaves zero may enter. */
  public double entryShare(double gap) {
    double margin = Math.min(MOST_GAP_MARGIN, gap);
    for (Term term : whole.terms) {
      margin = Math.max(margin, term.evaluator.cost().entryMargin());
    }
    return 1 - margin;
  }

  /** Returns the most variables to add in a round, over the size of the set. */
  public int growth() {
    int growth = 1;
    for (Term term : whole.terms) {
      growth = Math.max(growth, term.evaluator.cost().growth());
    }
    return growth;
  }

  /** Returns whether the set should hold every variable from this round on. */
  public boolean admitsAll(int round) {
    return round == MOST_ROUNDS_WITH_LATENCY && gramSavesRoundTrips(whole.variables());
  }

  /** Returns whether a set of this size is cheaper to solve on than the whole problem. */
  public boolean gains(int size) {
    return size <= MOST_SHARE_OF_VARIABLES * whole.variables()
        || whole.terms.stream().anyMatch(term -> usesGram(term, size));
  }

  /** Returns whether a Gram matrix of this order replaces a term whose calls have latency. */
  public boolean gramSavesRoundTrips(int size) {
    return whole.terms.stream()
        .anyMatch(term -> term.evaluator.cost().latency() > 0 && usesGram(term, size));
  }

  private boolean usesGram(Term term, int size) {
    return settings.allowNewton
        && term.atom().quadratic()
        && term.isData()
        && size <= term.evaluator.cost().mostGramColumns();
  }

  private boolean usesFloats(Term term, int size, double target) {
    return target >= FINEST_TARGET_ROUNDED
        && term.function == 0
        && term.evaluator.canBeRounded()
        && term.evaluator.count() * size >= FEWEST_ENTRIES_ROUNDED
        && whole.engine.entriesRead() >= WORK_BEFORE_ROUNDING;
  }

  /**
   * Returns a term on some variables around x, in the cheapest form that can reach a target gap.
   */
  public TermEvaluator restrict(Term term, int[] variables, double target, double[] x) {
    if (usesGram(term, variables.length)) {
      return GramEvaluator.expand(term.evaluator, variables, x, whole.engine);
    }
    return usesFloats(term, variables.length, target)
        ? term.evaluator.restrictRounded(variables, x)
        : term.evaluator.restrict(variables);
  }
}
