package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * A working copy of the proposed duals. Each term t has a minorant {@code m_t w_t h_t(z) >= <y_t,
 * z> - conjugate_t}. If function k has the multiplier {@code mu_k >= m_t} for its terms that are
 * never negative, and {@code mu_k = m_t} for the others, then on the feasible set
 *
 * <pre>mu_0 f(x) >= sum (<y_t, b_t> - conjugate_t) - sum mu_k limit_k + <r, x>,  r = sum A_t' y_t.
 * </pre>
 */
final class DualPoint {
  /** The roundings in a conjugate, in a multiplier and in a term's weight. */
  private static final double ROUNDING = 8 * Rounding.UNIT;

  /**
   * One term's dual.
   *
   * @param part the term's place in the problem
   * @param number its function's
   * @param unit the multiplier of its function at a scale of one
   * @param idle whether the proposed multiplier is zero
   * @param nonnegative whether the term is never negative
   */
  record Member(
      int part,
      int number,
      Statement.Function function,
      TermDual dual,
      double unit,
      boolean idle,
      boolean nonnegative) {
    /**
     * Returns the dual if its rows are structure, such as a norm's, that can take up a residual.
     */
    Optional<LocalDual> absorbing() {
      return dual instanceof LocalDual local
              && Maps.isSmall(local.term.map())
              && local.conjugate.surroundsZero()
              && (function.nonnegative() || !idle)
          ? Optional.of(local)
          : Optional.empty();
    }

    /** Returns whether the term's conjugate is known at every multiple of its dual. */
    boolean isScalable() {
      return dual instanceof LocalDual local && local.term.atom().conjugate().isPresent();
    }

    /** Returns what a unit of scale takes off the bound, where a limit sets that. */
    double price() {
      return function.hasLimit() ? unit * function.limit() : Double.POSITIVE_INFINITY;
    }
  }

  /**
   * {@code mu_0 f(x) >= constant + <r, x>}.
   *
   * @param excess the share by which a dual lies outside what its function's multiplier allows. The
   *     inequality holds only if that is zero.
   * @param rise the most share by which a measure's dual lies outside its set
   */
  record Inequality(Multiplier ofObjective, CompensatedSum constant, double excess, double rise) {}

  final List<Member> members = new ArrayList<>();

  /** The least slack of a row at rest. */
  final double leastSlack;

  private final Statement statement;

  /**
   * Takes up the duals of all but the bounds, for which the box serves.
   *
   * @param withObjective false for a proof of infeasibility
   */
  DualPoint(
      Statement statement,
      List<TermCheck> checks,
      Duals proposed,
      boolean withObjective,
      Shrinkage shrinkage) {
    this.statement = statement;
    leastSlack = shrinkage.leastSlack();
    for (int t = 0; t < checks.size(); t++) {
      Statement.Part part = statement.parts().get(t);
      Statement.Function function = statement.function(part.function());
      boolean bounds = Box.statesBounds(part.term().atom(), part.term().stencil().orElse(null));
      if (!bounds && (withObjective || part.function() > 0)) {
        double multiplier = function.hasLimit() ? proposed.multipliers()[part.function()] : 1;
        boolean idle = !(multiplier * part.weight() >= Double.MIN_NORMAL);
        double unit = idle ? 1 : multiplier;
        TermDual dual =
            checks
                .get(t)
                .dual(
                    proposed.terms().get(t),
                    unit * part.weight(),
                    idle ? 0 : shrinkage.kept(part.term()));
        members.add(
            new Member(
                t, part.function(), function, dual, unit, idle, part.term().atom().nonnegative()));
      }
    }
  }

  /** Keeps the totals of some parts' duals through all corrections. */
  void keepTotals(IntPredicate parts) {
    for (Member member : members) {
      if (parts.test(member.part) && member.dual instanceof LocalDual local) {
        local.keepTotal();
      }
    }
  }

  /** Frees the multipliers of the limits that hold some parts, if all their duals can be scaled. */
  List<LimitScale> freeMultipliers(IntPredicate parts) {
    Map<Integer, List<Member>> limits = new TreeMap<>();
    for (Member member : members) {
      if (member.function.hasLimit()) {
        limits.computeIfAbsent(member.number, unused -> new ArrayList<>()).add(member);
      }
    }
    return limits.values().stream()
        .filter(limit -> limit.stream().anyMatch(member -> parts.test(member.part)))
        .filter(limit -> limit.stream().allMatch(Member::isScalable))
        .map(limit -> new LimitScale(limit.stream().map(m -> (LocalDual) m.dual).toList()))
        .toList();
  }

  List<TermDual> duals() {
    List<TermDual> duals = new ArrayList<>();
    for (Member member : members) {
      duals.add(member.dual);
    }
    return duals;
  }

  /** Sums the minorants, each function under the least multiplier that its terms allow. */
  Inequality inequality() {
    Multiplier[] multipliers = new Multiplier[statement.functions().size()];
    for (int k = 0; k < multipliers.length; k++) {
      multipliers[k] = new Multiplier();
    }
    CompensatedSum constant = new CompensatedSum();
    double rise = 0;
    for (Member member : members) {
      TermDual.Minorant minorant =
          member.dual instanceof LocalDual local
              ? local.minorant(local.corrections, local.radii, member.price())
              : member.dual.minorant();
      multipliers[member.number].add(minorant, member.unit, member.nonnegative);
      if (!member.idle && member.absorbing().isPresent()) {
        rise = Math.max(rise, minorant.gauge() - 1);
      }
      constant.add(minorant.constant());
      constant.widen(ROUNDING * minorant.magnitude());
    }
    double excess = 0;
    for (int k = 0; k < multipliers.length; k++) {
      Multiplier multiplier = multipliers[k];
      double limit = statement.function(k).limit();
      excess = Math.max(excess, multiplier.excess());
      constant.addProduct(-multiplier.value(), limit);
      constant.widen((ROUNDING * multiplier.value() + multiplier.spread()) * Math.abs(limit));
    }
    return new Inequality(multipliers[0], constant, excess, rise);
  }
}
