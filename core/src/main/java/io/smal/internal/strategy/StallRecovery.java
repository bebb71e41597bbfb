package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Scaling;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.control.Settings;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs a job. While it ends stalled, tries other methods, scales and variables in turn. */
final class StallRecovery {
  private static final int MOST_RESCALINGS = 3;

  /** The scales are wrong if the objective or an infeasible iterate is so many times their size. */
  private static final double OUTGROWN = 1e3;

  /** A changed problem's answer carries over with some error, so it is solved this much finer. */
  private static final double TOLERANCE_SHARE = 0.1;

  private final Job job;
  private final @Nullable WarmStart start;
  private final boolean usedBarrier;
  private ScaledLimits scaled;
  private Run run;
  private Outcome outcome;

  private StallRecovery(Job job, ScaledLimits scaled, @Nullable WarmStart start) {
    this.job = job;
    this.scaled = scaled;
    this.start = start;
    run = new Run(job, scaled, start);
    outcome = run.solve(true);
    usedBarrier = run.usedBarrier();
  }

  static Outcome solve(Job job, ScaledLimits scaled, @Nullable WarmStart start) {
    StallRecovery recovery = new StallRecovery(job, scaled, start);
    for (Runnable fallback :
        List.<Runnable>of(
            recovery::leaveBarrier,
            recovery::rescale,
            recovery::zeroLostLimits,
            recovery::tieLimits,
            recovery::discountHugeCells,
            recovery::orthonormalise,
            recovery::takeBarrier)) {
      if (recovery.outcome.ending() == Ending.STALLED) {
        fallback.run();
      }
    }
    return recovery.outcome;
  }

  private void leaveBarrier() {
    if (usedBarrier) {
      rerun(scaled, start);
    }
  }

  private void takeBarrier() {
    if (!usedBarrier) {
      outcome = new Run(job, scaled, null).solveByBarrier().orElse(outcome);
    }
  }

  /** For iterates that have outgrown their scales. */
  private void rescale() {
    for (int count = 0; count < MOST_RESCALINGS && hasOutgrown(); count++) {
      rerun(ScaledLimits.of(job.statement(), job.terms(), job.centring(), run.iterate()), null);
    }
  }

  private boolean hasOutgrown() {
    double[] x = run.iterate();
    double distance = scaled.scales().distance(x);
    boolean infeasible = outcome.last().violation() > job.settings().tolerance;
    return outcome.ending() == Ending.STALLED
        && Double.isFinite(distance)
        && (Scaling.objectiveSize(job.terms(), x) > OUTGROWN * scaled.scales().objective()
            || (infeasible && distance > OUTGROWN * Math.sqrt(x.length)));
  }

  /** For a budget that is smaller than the rounding error of its measure. */
  private void zeroLostLimits() {
    scaled
        .withoutLimitsLostAt(run.iterate(), job.terms(), job.centring())
        .ifPresent(zeroed -> rerun(zeroed, null));
  }

  /** For a budget of zero, such as on tv, that makes variables of unlike sizes equal. */
  private void tieLimits() {
    scaled.tied(job.terms(), job.centring()).ifPresent(tied -> rerun(tied, null));
  }

  private void rerun(ScaledLimits limits, @Nullable WarmStart from) {
    scaled = limits;
    run = new Run(job, limits, from);
    outcome = run.solve(false);
  }

  private boolean mayChangeProblem() {
    return job.settings().mayChangeProblem && job.proof().needsBound();
  }

  /** Gives less weight to the rows that have huge cells. */
  private void discountHugeCells() {
    if (mayChangeProblem()) {
      HugeCells.discounted(job.statement(), job.terms())
          .ifPresent(discounted -> solveByWayOf(discounted, x -> x));
    }
  }

  /** For columns that are nearly dependent. */
  private void orthonormalise() {
    if (mayChangeProblem()) {
      Orthonormalisation.of(job.statement(), outcome.warmStart().point(), job.limits())
          .ifPresent(this::solveIn);
    }
  }

  private void solveIn(Orthonormalisation variables) {
    job.proof().noteIllConditioned(variables.nearlyDependent());
    Statement changed = variables.statement();
    try {
      solveByWayOf(changed, variables::original);
    } finally {
      for (Statement.Part part : changed.parts()) {
        part.term().matrix().ifPresent(job.limits().engine::release);
      }
    }
  }

  /**
   * Solves a changed problem with the same rows, and judges its answer on the original. The barrier
   * method's duals never reach the boundary of U, so if they leave too wide a gap the other solvers
   * are tried.
   */
  private void solveByWayOf(Statement changed, UnaryOperator<double[]> original) {
    outcome = byWayOf(changed, original, true);
    if (outcome.ending() == Ending.STALLED && job.settings().allowNewton) {
      outcome = byWayOf(changed, original, false);
    }
  }

  private Outcome byWayOf(
      Statement changed, UnaryOperator<double[]> original, boolean allowBarrier) {
    Settings finer = job.settings().copy();
    finer.tolerance *= TOLERANCE_SHARE;
    finer.listener = snapshot -> {};
    finer.mayChangeProblem = false;
    finer.allowBarrier = allowBarrier;
    List<Term> terms =
        changed.parts().stream().map(part -> Attempts.open(part, job.limits())).toList();
    WarmStart solved = Attempts.solve(changed, terms, null, finer, job.limits()).warmStart();
    Ending ending = Objects.requireNonNullElse(job.limits().ending(), Ending.STALLED);
    return new Run(job, scaled, solved.movedTo(original.apply(solved.point())))
        .certifyStart(ending);
  }
}
