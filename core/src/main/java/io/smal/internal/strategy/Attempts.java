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
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem, and tries again where a stall has a known cure: new scales if the iterates have
 * outgrown theirs or a budget is as good as zero, and orthonormal variables if the data's columns
 * are nearly dependent.
 */
final class Attempts {
  private static final int MOST_RESCALINGS = 3;

  /** The scales are wrong if the objective or an infeasible iterate is so many times their size. */
  private static final double OUTGROWN = 1e3;

  /** The change of variables adds rounding error, so its problem is solved this much finer. */
  private static final double TOLERANCE_SHARE = 0.1;

  private Attempts() {}

  static Outcome solve(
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
    Proof proof = new Proof(statement, scaled.scales().floor(), settings.tolerance, limits);
    Incumbent incumbent = new Incumbent(scaled.scales().objective());
    Job job = new Job(statement, terms, centring, proof, incumbent, settings, limits);
    Run run = new Run(job, scaled, start);
    Outcome outcome = run.solve();
    for (int count = 0;
        count < MOST_RESCALINGS && hasOutgrown(scaled.scales(), run, outcome, job);
        count++) {
      scaled = ScaledLimits.of(statement, terms, centring, run.iterate());
      run = new Run(job, scaled, null);
      outcome = run.solve();
    }
    if (outcome.ending() == Ending.STALLED) {
      ScaledLimits zeroed = scaled.withoutLimitsLostAt(run.iterate(), terms, centring).orElse(null);
      if (zeroed != null) {
        scaled = zeroed;
        outcome = new Run(job, scaled, null).solve();
      }
    }
    if (outcome.ending() == Ending.STALLED) {
      ScaledLimits tied = scaled.tied(terms, centring).orElse(null);
      if (tied != null) {
        scaled = tied;
        outcome = new Run(job, scaled, null).solve();
      }
    }
    boolean curable =
        outcome.ending() == Ending.STALLED && settings.mayChangeVariables && proof.isOwed();
    return curable ? inOrthonormalVariables(job, scaled, outcome) : outcome;
  }

  /** Returns the terms of a changed problem, with the evaluators of those that are the same. */
  private static List<Term> reopen(
      Statement changed, Statement before, List<Term> terms, WorkLimits limits) {
    List<Term> reopened = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      Statement.Part part = changed.parts().get(t);
      reopened.add(
          part.equals(before.parts().get(t))
              ? terms.get(t)
              : new Term(
                  part.function(), part.weight(), Evaluators.open(part.term(), limits.engine)));
    }
    return reopened;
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
    Settings finer = job.settings().copy();
    finer.tolerance *= TOLERANCE_SHARE;
    finer.listener = snapshot -> {};
    finer.mayChangeVariables = false;
    Statement changed = change.statement();
    try {
      List<Term> terms = reopen(changed, job.statement(), job.terms(), job.limits());
      WarmStart solved = solve(changed, terms, null, finer, job.limits()).warmStart();
      Ending ending = Objects.requireNonNullElse(job.limits().ending(), Ending.STALLED);
      return new Run(job, scaled, solved.movedTo(change.original(solved.point())))
          .judgeStart(ending);
    } finally {
      for (Statement.Part part : changed.parts()) {
        part.term().matrix().ifPresent(job.limits().engine::release);
      }
    }
  }
}
