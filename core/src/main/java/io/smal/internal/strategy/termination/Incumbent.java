package io.smal.internal.strategy.termination;

import io.smal.internal.problem.Duals;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The most useful point so far, and the duals that promise the best bound. */
public final class Incumbent {
  /** An objective is worth comparing only at a violation below this. Otherwise later is better. */
  private static final double NEARLY_FEASIBLE = 1e-3;

  /** A relative violation is charged at so many times the objective's size. */
  private static final double PRICE_OF_VIOLATION = 10;

  /** A point in the solver's variables, with the gap that is estimated for it. */
  record Point(double[] x, double objective, double violation, double gap) {}

  private final double objectiveSize;
  private @Nullable Point start;
  private @Nullable Point best;
  private @Nullable Duals duals;
  private double promised = Double.NEGATIVE_INFINITY;

  public Incumbent(double objectiveSize) {
    this.objectiveSize = objectiveSize;
  }

  /** Takes in a point that no step has led to. Being feasible does not make it useful. */
  void offerStart(Point point) {
    start = point;
  }

  void offer(Point point) {
    best = best == null || isBetter(point, best) ? point : best;
  }

  void replace(Point point) {
    start = null;
    best = point;
  }

  /** Returns whether a point is more useful than an earlier one. */
  boolean isBetter(Point later, Point earlier) {
    return Double.isFinite(later.objective)
        && (earlier.violation > NEARLY_FEASIBLE || merit(later) < merit(earlier));
  }

  private double merit(Point point) {
    double price = PRICE_OF_VIOLATION * (objectiveSize + Math.abs(point.objective));
    return point.objective + price * point.violation;
  }

  boolean isEmpty() {
    return start == null && best == null;
  }

  /** Returns the best point, which is the start only if that is worse in no way. */
  Point point() {
    boolean startWins =
        best == null
            || (start != null
                && start.objective <= best.objective
                && start.violation <= best.violation);
    return Objects.requireNonNull(startWins ? start : best);
  }

  /** Keeps some duals if the bound that is estimated for them is the highest so far. */
  void offerDuals(double estimatedBound, Supplier<Duals> proposal) {
    if (estimatedBound > promised) {
      promised = estimatedBound;
      duals = proposal.get();
    }
  }

  /** Returns the highest bound that was estimated since the duals were last taken. */
  double promised() {
    return promised;
  }

  /** Hands over the most promising duals, and forgets them. */
  Optional<Duals> takeDuals() {
    Optional<Duals> taken = Optional.ofNullable(duals);
    duals = null;
    promised = Double.NEGATIVE_INFINITY;
    return taken;
  }
}
