package io.smal.cli.findings;

import io.smal.Status;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.model.Proof;
import io.smal.model.Summary;
import java.util.Map;
import java.util.Optional;

/** Says how a solve ended, and what is proven of its point. */
public final class Certificates {
  private static final int DIGITS = 9;

  private Certificates() {}

  public static Findings of(String title, String subject, Summary summary) {
    Findings findings =
        new Findings(
            title, subject, summary.status(), summary.proof(), summary.notes(), summary.work());
    add(findings, summary);
    return findings;
  }

  static void add(Findings findings, Summary summary) {
    findings.json.putAll(json(summary));
    findings.pointFact("objective", Words.number(summary.objective(), DIGITS));
    String gap = Words.number(summary.gap(), 2);
    findings.pointFact(
        "gap",
        summary.lowerBound().isPresent()
            ? gap
                + ", proven: the optimum is at least "
                + Words.atLeast(summary.lowerBound().getAsDouble(), DIGITS)
            : gap + ", estimated: no lower bound is proven");
    findings.pointFact("violation", Words.number(summary.violation(), 2));
  }

  static Map<String, Object> json(Summary summary) {
    return JsonText.object(
        "objective", summary.objective(),
        "lower_bound", summary.lowerBound().orElse(Double.NaN),
        "gap", summary.gap(),
        "violation", summary.violation(),
        "multipliers", summary.multipliers());
  }

  /** Returns whether the point of a solve means anything. */
  static boolean hasPoint(Status status) {
    return status != Status.INFEASIBLE && status != Status.UNBOUNDED;
  }

  /** Returns a status in a word or two. */
  public static String label(Status status, Optional<Proof> proof) {
    return Words.of(status) + (isEstimated(proof) ? " (estimated)" : "");
  }

  private static boolean isEstimated(Optional<Proof> proof) {
    return proof.equals(Optional.of(Proof.ESTIMATED));
  }

  static String explain(Status status, Optional<Proof> proof) {
    return switch (status) {
      case OPTIMAL ->
          label(status, proof)
              + (isEstimated(proof) ? ": it rests on residuals, not on a bound" : "");
      case INFEASIBLE -> "infeasible: no point meets all the constraints";
      case UNBOUNDED -> "unbounded: the objective falls without end";
      case LIMIT_REACHED -> "limit reached: this is the best result so far";
      case STALLED -> "stalled: progress ended short of the tolerance";
      case INTERRUPTED -> "interrupted: this is the best result so far";
    };
  }
}
