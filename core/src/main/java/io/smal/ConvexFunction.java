package io.smal;

import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.problem.Stacks;
import io.smal.internal.problem.Statement.Part;
import io.smal.internal.problem.TermDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A convex function: a constant plus a sum of terms {@code w h(Ax + b)}. {@link Functions} has the
 * building blocks.
 *
 * <p>A function without an operator, such as {@code Functions.l1()}, reads all the variables of the
 * problem that it is used in.
 */
public final class ConvexFunction {
  /** A term, given the number of variables. It reads {@code size} of them, or all if that is 0. */
  record Term(double weight, int size, IntFunction<TermDefinition> source) {
    static Term of(double weight, TermDefinition source) {
      return new Term(weight, source.variables(), variables -> source);
    }
  }

  private final Sequence<Term> terms;
  private final int size;
  private final double constant;

  ConvexFunction(List<Term> terms, double constant) {
    this(Sequence.of(terms), terms.stream().mapToInt(Term::size).max().orElse(0), constant);
    terms.forEach(term -> Checks.finite("a term's weight", term.weight));
  }

  private ConvexFunction(Sequence<Term> terms, int size, double constant) {
    this.terms = terms;
    this.size = size;
    this.constant = Checks.finite("a function's constant", constant);
  }

  /**
   * Returns the function that a source describes. This is how smal's own modules plug in rows that
   * live elsewhere. It is no part of the API, and may change.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
  public static ConvexFunction internal(TermDefinition source) {
    return new ConvexFunction(List.of(Term.of(1, source)), 0);
  }

  /** Returns {@code x -> f(operator(x))}. */
  public ConvexFunction of(Operator operator) {
    List<Term> composed = new ArrayList<>();
    for (Term term : terms.toList()) {
      composed.add(Term.of(term.weight, term.source.apply(operator.rows()).of(operator.map())));
    }
    return new ConvexFunction(composed, constant);
  }

  /** Returns the sum of two functions. */
  public ConvexFunction plus(ConvexFunction other) {
    return new ConvexFunction(
        terms.concat(other.terms), Math.max(size, other.size), constant + other.constant);
  }

  /** Returns this function plus a constant. */
  public ConvexFunction plus(double constant) {
    return new ConvexFunction(terms, size, this.constant + constant);
  }

  /** Returns this function times a factor, which must not be negative. */
  public ConvexFunction times(double factor) {
    Checks.nonnegative("a factor", factor);
    return new ConvexFunction(
        terms.toList().stream()
            .map(term -> new Term(factor * term.weight, term.size, term.source))
            .toList(),
        factor * constant);
  }

  /** Returns the constraint {@code f(x) <= limit}. */
  public Constraint atMost(double limit) {
    return Constraint.level(this, Checks.finite("a limit", limit));
  }

  /** Returns the exact value at a point. */
  public double value(double... x) {
    Checks.require(x.length >= size(), "the length of x", "at least " + size(), x.length);
    Checks.requireFinite("x", x);
    double value = constant;
    try (Engine engine = new Engine(new ScalarBackend())) {
      for (Part part : new Stacks().merge(parts(x.length))) {
        value += part.weight() * Evaluators.value(part.term(), x, engine);
      }
    }
    return value;
  }

  /** Returns the terms that have weight, as functions of so many variables. */
  List<Part> parts(int variables) {
    return terms.toList().stream()
        .filter(term -> term.weight > 0)
        .map(term -> new Part(0, term.weight, term.source.apply(variables)))
        .toList();
  }

  double constant() {
    return constant;
  }

  /** Returns the fewest variables that this function can be given. */
  int size() {
    return size;
  }
}
