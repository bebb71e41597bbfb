package io.smal.internal.certificate;

import io.smal.internal.backend.Engine;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.QuadraticTerm;
import io.smal.internal.problem.TermDefinition;
import io.smal.internal.problem.Units;
import java.io.Serializable;

/** All that the certificate asks of one term h(Ax + b), wherever its rows may live. */
public interface TermCheck {
  /** A term whose rows live elsewhere, and which brings its own check. */
  interface Provider extends TermDefinition {
    TermCheck check(Engine engine);
  }

  /**
   * A term at a point.
   *
   * @param value h(Ax + b), with an indicator counted as zero
   * @param outlying the part of the value that is due to rows beyond the {@link Outliers} threshold
   * @param violation for an indicator, the largest relative excess of a row
   */
  record Value(double value, double outlying, double violation) implements Serializable {}

  static TermCheck of(TermDefinition term, Engine engine) {
    if (term instanceof LocalTerm local) {
      return new LocalCheck(local, engine);
    }
    if (term instanceof QuadraticTerm quadratic) {
      return new QuadraticCheck(quadratic.curvature(), engine);
    }
    return ((Provider) term).check(engine);
  }

  /** Returns this check for one use at x, so that a pass for a dual can serve the value too. */
  default TermCheck expectingValueAt(double[] x) {
    return this;
  }

  /** Evaluates the term from a fresh product, whose relative error is at most the accuracy. */
  Value value(double[] x, double accuracy, Units units);

  /**
   * Returns a feasible copy of a proposed dual, to work on.
   *
   * @param factor the term's weight times its function's multiplier, which is positive
   * @param share from 0 to 1: what the duals that have room are multiplied by. At 0 all are zero.
   */
  TermDual dual(Duals.Dual proposed, double factor, double share);

  /** Returns how many entries a pass reads. */
  long entries();
}
