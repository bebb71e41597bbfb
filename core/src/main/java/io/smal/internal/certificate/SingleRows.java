package io.smal.internal.certificate;

import io.smal.internal.problem.Stencil;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rows of a norm or of squares that read one variable each. They can take up the residuals of
 * those variables: freely while their duals stay in U, and otherwise at a larger scale.
 */
final class SingleRows {
  private final DualPoint.Member member;
  private final LocalDual dual;
  private final Stencil stencil;
  private final double leastSlack;

  private SingleRows(DualPoint.Member member, LocalDual dual, Stencil stencil, double leastSlack) {
    this.leastSlack = leastSlack;
    this.member = member;
    this.dual = dual;
    this.stencil = stencil;
  }

  static Optional<SingleRows> of(DualPoint.Member member, double leastSlack) {
    LocalDual dual = member.absorbing().orElse(null);
    Stencil stencil = dual == null ? null : dual.term.stencil().orElse(null);
    for (int i = 0; dual != null && stencil != null && i < stencil.rows(); i++) {
      if (stencil.isSingle(i)) {
        return Optional.of(new SingleRows(member, dual, stencil, leastSlack));
      }
    }
    return Optional.empty();
  }

  /**
   * Marks the variables whose residuals these rows can cancel.
   *
   * @param freely whether only rows count that need no larger scale
   * @param released variables whose rows have proved to have too little slack
   */
  void mark(boolean[] confined, boolean freely, boolean[] released) {
    double[] slack = freely ? slack() : new double[0];
    for (int i = 0; i < stencil.rows(); i++) {
      if (stencil.isSingle(i) && (!freely || (slack[i] > 0 && !released[stencil.first()[i]]))) {
        confined[stencil.first()[i]] = true;
      }
    }
  }

  private double[] slack() {
    double[] slack = member.idle() ? new double[stencil.rows()] : dual.conjugate.slack(dual.u);
    for (int i = 0; i < slack.length; i++) {
      slack[i] = slack[i] > leastSlack ? slack[i] : 0;
    }
    return slack;
  }

  /** Takes up each residual that fits within its row's slack. */
  void absorbWithinSlack(Residual residual) {
    double[] slack = slack();
    for (int i = 0; i < slack.length; i++) {
      int j = stencil.first()[i];
      if (slack[i] > 0 && stencil.isSingle(i)) {
        double entry = stencil.firstValue()[i];
        double move = (Math.abs(residual.values[j]) + residual.radii[j]) / Math.abs(entry);
        if (Math.abs(dual.corrections[i]) + dual.radii[i] + move < slack[i] * dual.weight(i)) {
          Residual.absorb(
              residual.values[j], residual.radii[j], entry, i, dual.corrections, dual.radii);
          residual.settle(j);
        }
      }
    }
  }

  /** Takes up the residuals of all its variables. */
  void absorb(Residual residual) {
    for (int j : absorb(residual, dual.corrections, dual.radii)) {
      residual.settle(j);
    }
  }

  /** Returns the variables whose residuals were added to the moves. */
  private int[] absorb(Residual residual, double[] moves, double[] errors) {
    BitSet taken = new BitSet();
    for (int i = 0; i < stencil.rows(); i++) {
      int j = stencil.first()[i];
      if (stencil.isSingle(i) && !residual.isSettled(j) && !taken.get(j)) {
        taken.set(j);
        Residual.absorb(
            residual.values[j], residual.radii[j], stencil.firstValue()[i], i, moves, errors);
      }
    }
    return taken.stream().toArray();
  }

  /** Returns the variables whose residuals these rows would take up. */
  int[] unsettled(Residual residual) {
    IntStream.Builder variables = IntStream.builder();
    for (int i = 0; i < stencil.rows(); i++) {
      if (stencil.isSingle(i) && !residual.isSettled(stencil.first()[i])) {
        variables.add(stencil.first()[i]);
      }
    }
    return variables.build().toArray();
  }

  /** Returns how much absorbing would widen the gap at x, where the objective is as given. */
  double cost(Residual residual, double[] x, double objective) {
    double[] moves = dual.corrections.clone();
    double[] errors = dual.radii.clone();
    int[] variables = absorb(residual, moves, errors);
    TermDual.Minorant before = dual.minorant(dual.corrections, dual.radii, member.price());
    TermDual.Minorant after = dual.minorant(moves, errors, member.price());
    double rise = after.scale() - before.scale();
    double cost = before.constant().value() - after.constant().value();
    for (int j : variables) {
      cost += residual.values[j] * x[j];
    }
    if (rise > 0) {
      double price =
          member.number() == 0 ? Math.abs(objective) : member.unit() * member.function().limit();
      cost = member.function().nonnegative() ? cost + rise * price : Double.MAX_VALUE;
    }
    return cost;
  }
}
