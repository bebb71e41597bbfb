package io.smal.stress;

import io.smal.RandomProblem;
import io.smal.Solution;
import io.smal.Status;
import io.smal.stress.Fault.Kind;
import java.util.Arrays;
import java.util.Optional;

/** Holds a solution's claims against the oracle, and against its point evaluated exactly. */
public final class Referee {
  /** How far a bound may pass the optimum, relative to the gap's divisor. */
  private static final double BOUND_ERROR = 1e-12;

  /** How far the reported objective may be from the point's, beyond the rounding of its rows. */
  private static final double OBJECTIVE_ERROR = 1e-9;

  private static final double LEEWAY = 1.01;

  private final Instance instance;
  private final Program program;
  private final Reference reference;
  private final double tolerance;
  private final double floor;

  Referee(Instance instance, Reference reference, double tolerance) {
    this.instance = instance;
    this.reference = reference;
    this.tolerance = tolerance;
    program = instance.program();
    floor = 1e-6 * program.start();
  }

  /** Describes what is false in an answer that was sought at the default tolerance. */
  public static Optional<String> fault(RandomProblem random, Solution solution) {
    Instance instance = MildFits.of(random);
    return new Referee(instance, instance.oracle().get(), Route.DEFAULT.tolerance())
        .fault(Answer.of(solution))
        .map(Fault::toString);
  }

  /** Returns the gravest false claim. */
  Optional<Fault> fault(Answer answer) {
    Status status = answer.status();
    if (status == Status.INFEASIBLE || status == Status.UNBOUNDED) {
      return unless(status == reference.status(), Kind.WRONG_STATUS, "it is not " + status);
    }
    if (!Arrays.stream(answer.point()).allMatch(Double::isFinite)) {
      return unless(false, Kind.WRONG_OBJECTIVE, "the point is not finite");
    }
    double objective = program.objective.value(answer.point());
    return boundFault(answer)
        .or(() -> status == Status.OPTIMAL ? optimalityFault(answer, objective) : Optional.empty())
        .or(() -> objectiveFault(answer, objective))
        .or(() -> gapFault(answer))
        .or(() -> missingBound(answer));
  }

  /** Returns whether the reference is close enough to have exposed a false optimal. */
  boolean isSharp(Answer answer) {
    return answer.status() != Status.OPTIMAL
        || reference.value() - answer.objective() <= tolerance * divisor(answer.objective());
  }

  /** The documented divisor of the gap. */
  private double divisor(double objective) {
    return Math.max(Math.abs(objective), floor);
  }

  private Optional<Fault> boundFault(Answer answer) {
    double optimum = reference.value();
    double most = Double.isFinite(optimum) ? optimum + BOUND_ERROR * divisor(optimum) : optimum;
    return unless(
        answer.bound() <= most,
        Kind.BOUND_ABOVE_OPTIMUM,
        "by %.1e".formatted((answer.bound() - optimum) / divisor(optimum)));
  }

  /** An infeasible programme may be called optimal only if the point is within the tolerance. */
  private Optional<Fault> optimalityFault(Answer answer, double objective) {
    double violation = program.violation(Dyadic.of(answer.point()));
    double excess = objective - reference.value();
    double gap = excess / divisor(objective);
    double undiluted = excess / Math.min(divisor(objective), instance.largestDivisor());
    double most = LEEWAY * tolerance;
    return unless(reference.status() != Status.UNBOUNDED, Kind.WRONG_STATUS, "it is unbounded")
        .or(() -> unless(violation <= most / 100, Kind.VIOLATION, "of %.1e".formatted(violation)))
        .or(() -> unless(!(gap > most), Kind.NOT_OPTIMAL, "by %.1e".formatted(gap)))
        .or(() -> unless(!(undiluted > most), Kind.DILUTED_GAP, "by %.1e".formatted(undiluted)));
  }

  private Optional<Fault> objectiveFault(Answer answer, double objective) {
    double allowed =
        OBJECTIVE_ERROR * divisor(objective) + program.objective.roundingError(answer.point());
    return unless(
        Math.abs(answer.objective() - objective) <= allowed,
        Kind.WRONG_OBJECTIVE,
        "the point's is " + objective);
  }

  /**
   * The gap must be at least the documented ratio. It may be larger only where the divisor is
   * capped, or where a point outside the constraints lies below the bound.
   */
  private Optional<Fault> gapFault(Answer answer) {
    boolean agrees = answer.status() != Status.OPTIMAL || answer.gap() <= tolerance;
    double difference = answer.objective() - answer.bound();
    double ratio = difference / divisor(answer.objective());
    if (Double.isFinite(difference) && difference > 0) {
      double most = LEEWAY * difference / Math.abs(answer.objective()) + BOUND_ERROR;
      agrees &= LEEWAY * answer.gap() + BOUND_ERROR >= ratio;
      agrees &= answer.gap() <= most || Double.isFinite(instance.largestDivisor());
    }
    return unless(agrees, Kind.WRONG_GAP, "the objective and bound give %.2e".formatted(ratio));
  }

  private Optional<Fault> missingBound(Answer answer) {
    boolean owed = answer.status() == Status.OPTIMAL && instance.owesBound();
    return unless(!owed || Double.isFinite(answer.bound()), Kind.NO_BOUND, "yet it is optimal");
  }

  private static Optional<Fault> unless(boolean holds, Kind kind, String evidence) {
    return holds ? Optional.empty() : Optional.of(new Fault(kind, evidence));
  }
}
