package io.smal.internal.strategy;

import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Scaling;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.termination.Incumbent;
import io.smal.internal.strategy.termination.Proof;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Scales a problem and solves it. The gap's divisor has a floor that is guessed beforehand, so the
 * problem is solved again if the answer shows that guess to be too large.
 */
public final class Attempts {
  private Attempts() {}

  public static Outcome solve(
      Statement statement,
      List<Term> terms,
      @Nullable WarmStart start,
      Settings settings,
      WorkLimits limits) {
    Centring centring = Centring.apply(terms);
    ScaledLimits scaled =
        ScaledLimits.of(statement, terms, centring, new double[statement.variables()]);
    Optional<Statement> raised = scaled.raised(statement);
    if (raised.isPresent()) {
      return solve(
          raised.get(), reopen(raised.get(), statement, terms, limits), start, settings, limits);
    }
    while (true) {
      Proof proof = new Proof(statement, scaled.scales().floor(), settings.tolerance, limits);
      Incumbent incumbent = new Incumbent(scaled.scales().objective());
      Job job = new Job(statement, terms, centring, proof, incumbent, settings, limits);
      Outcome outcome = StallRecovery.solve(job, scaled, start);
      double floor = floorAt(outcome, scaled.scales(), job);
      if (floor >= scaled.scales().floor() / 2) {
        return outcome;
      }
      scaled = new ScaledLimits(scaled.scales().withFloor(floor), scaled.functions());
    }
  }

  /**
   * Returns the floor of the gap's divisor that suits an answer. For an objective that starts at
   * zero, the floor is guessed from the variables' scales, and may be far too large for the point.
   */
  private static double floorAt(Outcome outcome, Scales scales, Job job) {
    double gap = outcome.last().gap() * outcome.divisor();
    double tolerance = job.settings().tolerance;
    if (outcome.ending() != Ending.OPTIMAL
        || gap <= tolerance * Math.abs(outcome.last().objective())) {
      return scales.floor();
    }
    double floor = Scaling.floorAt(job.terms(), scales, outcome.warmStart().point());
    // Where zero is feasible, the point may be no more than rounding error.
    return gap <= tolerance * floor || job.proof().allowsOrigin(scales) ? scales.floor() : floor;
  }

  /** Returns the terms of a changed problem, with the evaluators of those that are the same. */
  private static List<Term> reopen(
      Statement changed, Statement before, List<Term> terms, WorkLimits limits) {
    List<Term> reopened = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      Statement.Part part = changed.parts().get(t);
      reopened.add(part.equals(before.parts().get(t)) ? terms.get(t) : open(part, limits));
    }
    return reopened;
  }

  static Term open(Statement.Part part, WorkLimits limits) {
    return new Term(part.function(), part.weight(), Evaluators.open(part.term(), limits.engine));
  }
}
