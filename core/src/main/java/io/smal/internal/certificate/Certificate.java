package io.smal.internal.certificate;

import io.smal.internal.atom.Conjugate;
import io.smal.internal.backend.Engine;
import io.smal.internal.problem.Box;
import io.smal.internal.problem.ImpliedBounds;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;

/**
 * Checks what a solver proposes, on the original problem. Each answer is a function of the problem
 * and the arguments alone: it forms its own products, changes nothing, and holds however the point
 * was found. {@code docs/method.md} derives the bound.
 */
public final class Certificate {
  final Statement statement;
  final Engine engine;
  final List<TermCheck> terms = new ArrayList<>();
  final Box box;
  final int intercept;
  private final double entries;

  public Certificate(Statement statement, Engine engine) {
    this.statement = statement;
    this.engine = engine;
    box = ImpliedBounds.of(statement);
    int last = -1;
    double count = 0;
    for (int t = 0; t < statement.parts().size(); t++) {
      Statement.Part part = statement.parts().get(t);
      TermCheck check = TermCheck.of(part.term(), engine);
      terms.add(check);
      count += check.entries();
      last = Math.max(last, part.term().intercept());
    }
    intercept = last;
    entries = count;
  }

  /** Returns whether a part is all of its function, and has one scale, as a CVaR does. */
  boolean ownsItsScale(int t) {
    return hasOneScale(t) && isAlone(t);
  }

  /** Returns whether a part's dual has one scale, which other terms' duals must match. */
  boolean sharesItsScale(int t) {
    Optional<Conjugate> conjugate = statement.parts().get(t).term().atom().conjugate();
    return hasOneScale(t) && !isAlone(t) && conjugate.filter(Conjugate::endsAtZero).isPresent();
  }

  private boolean hasOneScale(int t) {
    return statement.parts().get(t).term() instanceof LocalTerm term
        && !term.atom().nonnegative()
        && term.isLossOrMeasure();
  }

  private boolean isAlone(int t) {
    List<Statement.Part> parts = statement.parts();
    int function = parts.get(t).function();
    return (t == 0 || parts.get(t - 1).function() != function)
        && (t + 1 == parts.size() || parts.get(t + 1).function() != function);
  }

  /** Returns the check of a point, whose products have a relative error of at most the accuracy. */
  public PointCheck at(double[] x, double accuracy, Units units) {
    return new PointCheck(this, x, accuracy, units);
  }

  Effort effort(double nanoseconds, DoublePredicate mayBegin) {
    return new Effort(nanoseconds, entries, statement.variables(), mayBegin);
  }

  /** Returns the bound that needs no duals: that of an objective whose terms are never negative. */
  public LowerBound trivialBound() {
    return statement.function(0).nonnegative()
        ? LowerBound.of(statement.constant())
        : LowerBound.none(Obstacle.NO_FEASIBLE_DUAL);
  }

  /** Returns whether the constraints contradict each other with no need of duals. */
  public boolean isPlainlyInfeasible(Units units) {
    for (Statement.Function function : statement.functions()) {
      if (function.limit() < 0 && function.nonnegative()) {
        return true;
      }
    }
    return Box.of(statement).isEmpty(units);
  }
}
