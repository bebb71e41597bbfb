package io.smal.stress;

import io.smal.Status;
import java.util.Optional;

/**
 * How smal fared on one seed.
 *
 * @param finished whether the status is optimal, infeasible or unbounded
 * @param sharp whether the oracle came within the tolerance of the answer, or beat it
 */
record Trial(
    Family family,
    int seed,
    boolean owed,
    boolean finished,
    boolean sharp,
    Optional<Fault> fault,
    double solverSeconds,
    double oracleSeconds,
    String description) {

  static Trial run(Family family, int seed) {
    long began = System.nanoTime();
    Instance instance = family.instance(seed);
    Reference reference = instance.oracle().get();
    double oracleSeconds = secondsSince(began);
    Route route = family.route(seed);
    boolean owed = instance.owesCertificate() && route.owesCertificate;
    String problem = "%s, route %s; truth %s".formatted(instance.description(), route, reference);

    began = System.nanoTime();
    Answer answer;
    try {
      answer = Answer.of(route.solve(instance.program(), family.draw(seed, "options")));
    } catch (RuntimeException e) {
      Optional<Fault> fault = Optional.of(new Fault(Fault.Kind.EXCEPTION, e.toString()));
      return new Trial(
          family, seed, owed, false, true, fault, secondsSince(began), oracleSeconds, problem);
    }
    double solverSeconds = secondsSince(began);
    Referee referee = new Referee(instance, reference, route.tolerance());
    return new Trial(
        family,
        seed,
        owed,
        answer.status() == reference.status() || answer.status() == Status.OPTIMAL,
        referee.isSharp(answer),
        referee.fault(answer),
        solverSeconds,
        oracleSeconds,
        problem + "; smal " + answer);
  }

  private static double secondsSince(long began) {
    return (System.nanoTime() - began) / 1e9;
  }

  boolean isFalse() {
    return fault.isPresent();
  }

  boolean isCertified() {
    return finished && !isFalse();
  }

  boolean isShort() {
    return !finished && !isFalse();
  }

  boolean isShortThoughOwed() {
    return owed && isShort();
  }

  @Override
  public String toString() {
    String verdict = fault.map(Fault::toString).orElse(finished ? "certified" : "short");
    return "%s %d, %s; %s".formatted(family, seed, verdict, description);
  }
}
