package io.smal.stress;

import java.util.function.Supplier;

/**
 * A drawn problem, and what smal owes for it.
 *
 * @param oracle finds the truth
 * @param owesCertificate whether stopping short counts against the solver
 * @param owesBound whether {@code optimal} must come with a bound, as for any model
 * @param largestDivisor a cap on the gap's divisor, where one row adds a huge constant
 */
record Instance(
    Program program,
    Supplier<Reference> oracle,
    boolean owesCertificate,
    boolean owesBound,
    double largestDivisor,
    String description) {

  /** Returns a model that is owed a certificate and a bound. */
  static Instance of(Program program, Supplier<Reference> oracle, String description) {
    return new Instance(program, oracle, true, true, Double.POSITIVE_INFINITY, description);
  }

  Instance owedIf(boolean owed) {
    return new Instance(program, oracle, owed, owesBound, largestDivisor, description);
  }

  /** Returns this as a general problem, whose {@code optimal} may rest on residuals. */
  Instance general() {
    return new Instance(program, oracle, owesCertificate, false, largestDivisor, description);
  }

  Instance withLargestDivisor(double cap) {
    return new Instance(program, oracle, owesCertificate, owesBound, cap, description);
  }
}
