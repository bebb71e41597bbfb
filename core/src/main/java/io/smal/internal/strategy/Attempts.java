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
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem, and tries again where a stall has a known cure: the other of Newton's methods,
 * new scales if the iterates have outgrown theirs or a budget is as good as zero, less weight for
 * rows with huge cells, and orthonormal variables if the data's columns are nearly dependent.
 */
public final class Attempts {
  private static final int MOST_RESCALINGS = 3;

  /** The scales are wrong if the objective or an infeasible iterate is so many times their size. */
  private static final double OUTGROWN = 1e3;

  /** A changed problem's answer carries over with some error, so it is solved this much finer. */
  private static final double TOLERANCE_SHARE = 0.1;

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
      Outcome outcome = withCures(job, scaled, start);
      double floor = floorAt(outcome, scaled.scales(), job);
      if (floor >= scaled.scales().floor() / 2) {
        return outcome;
      }
      scaled = new ScaledLimits(scaled.scales().withFloor(floor), scaled.functions());
    }
  }

  /**
   * Returns the least divisor that an answer may rest on. For an objective that starts at zero, the
   * floor is guessed from the variables' scales, and may be far too large for the point.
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

  private static Outcome withCures(Job job, ScaledLimits first, @Nullable WarmStart start) {
    Statement statement = job.statement();
    List<Term> terms = job.terms();
    Centring centring = job.centring();
    ScaledLimits scaled = first;
    Run run = new Run(job, scaled, start);
    Outcome outcome = run.solve(true);
    boolean usedBarrier = run.usedBarrier();
    if (usedBarrier && outcome.ending() == Ending.STALLED) {
      run = new Run(job, scaled, start);
      outcome = run.solve(false);
    }
    for (int count = 0;
        count < MOST_RESCALINGS && hasOutgrown(scaled.scales(), run, outcome, job);
        count++) {
      scaled = ScaledLimits.of(statement, terms, centring, run.iterate());
      run = new Run(job, scaled, null);
      outcome = run.solve(false);
    }
    if (outcome.ending() == Ending.STALLED) {
      ScaledLimits zeroed = scaled.withoutLimitsLostAt(run.iterate(), terms, centring).orElse(null);
      if (zeroed != null) {
        scaled = zeroed;
        outcome = new Run(job, scaled, null).solve(false);
      }
    }
    if (outcome.ending() == Ending.STALLED) {
      ScaledLimits tied = scaled.tied(terms, centring).orElse(null);
      if (tied != null) {
        scaled = tied;
        outcome = new Run(job, scaled, null).solve(false);
      }
    }
    if (isCurable(job, outcome)) {
      Statement discounted = HugeCells.discounted(statement, terms).orElse(null);
      outcome = discounted == null ? outcome : byWayOf(discounted, x -> x, job, scaled);
    }
    outcome = isCurable(job, outcome) ? inOrthonormalVariables(job, scaled, outcome) : outcome;
    return usedBarrier || outcome.ending() != Ending.STALLED
        ? outcome
        : new Run(job, scaled, null).solveByBarrier().orElse(outcome);
  }

  private static boolean isCurable(Job job, Outcome outcome) {
    return outcome.ending() == Ending.STALLED
        && job.settings().mayChangeProblem
        && job.proof().isOwed();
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

  private static Term open(Statement.Part part, WorkLimits limits) {
    return new Term(part.function(), part.weight(), Evaluators.open(part.term(), limits.engine));
  }

  private static boolean hasOutgrown(Scales scales, Run run, Outcome outcome, Job job) {
    if (outcome.ending() != Ending.STALLED) {
      return false;
    }
    double[] x = run.iterate();
    double distance = scales.distance(x);
    boolean infeasible = outcome.last().violation() > job.settings().tolerance;
    return Double.isFinite(distance)
        && (Scaling.objectiveSize(job.terms(), x) > OUTGROWN * scales.objective()
            || (infeasible && distance > OUTGROWN * Math.sqrt(x.length)));
  }

  private static Outcome inOrthonormalVariables(Job job, ScaledLimits scaled, Outcome stalled) {
    Orthonormalisation change =
        Orthonormalisation.of(job.statement(), stalled.warmStart().point(), job.limits())
            .orElse(null);
    if (change == null) {
      return stalled;
    }
    job.proof().noteIllConditioned(change.nearlyDependent());
    Statement changed = change.statement();
    try {
      return byWayOf(changed, change::original, job, scaled);
    } finally {
      for (Statement.Part part : changed.parts()) {
        part.term().matrix().ifPresent(job.limits().engine::release);
      }
    }
  }

  /**
   * Solves a changed problem with the same rows, and judges its answer on the original. The barrier
   * method's duals never reach an edge, so where they fall short the other solvers' are tried.
   */
  private static Outcome byWayOf(
      Statement changed, UnaryOperator<double[]> original, Job job, ScaledLimits scaled) {
    Outcome first = byWayOf(changed, original, job, scaled, true);
    return first.ending() == Ending.STALLED && job.settings().allowNewton
        ? byWayOf(changed, original, job, scaled, false)
        : first;
  }

  private static Outcome byWayOf(
      Statement changed,
      UnaryOperator<double[]> original,
      Job job,
      ScaledLimits scaled,
      boolean allowBarrier) {
    Settings finer = job.settings().copy();
    finer.tolerance *= TOLERANCE_SHARE;
    finer.listener = snapshot -> {};
    finer.mayChangeProblem = false;
    finer.allowBarrier = allowBarrier;
    List<Term> terms = changed.parts().stream().map(part -> open(part, job.limits())).toList();
    WarmStart solved = solve(changed, terms, null, finer, job.limits()).warmStart();
    Ending ending = Objects.requireNonNullElse(job.limits().ending(), Ending.STALLED);
    return new Run(job, scaled, solved.movedTo(original.apply(solved.point()))).judgeStart(ending);
  }
}
