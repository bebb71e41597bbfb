package io.smal;

import io.smal.internal.problem.Stacks;
import io.smal.internal.problem.Statement;
import java.util.List;
import java.util.Objects;

/**
 * Minimise a convex function subject to named constraints, within domains. A problem is immutable.
 *
 * <p>It has as many variables as its widest operator reads.
 */
public final class Problem {
  record Named(String name, Constraint constraint) {}

  private final ConvexFunction objective;
  private final Sequence<Named> constraints;
  private final NameSet names;
  private final Sequence<Domain> domains;
  private final int variables;

  private Problem(
      ConvexFunction objective,
      Sequence<Named> constraints,
      NameSet names,
      Sequence<Domain> domains,
      int variables) {
    this.objective = objective;
    this.constraints = constraints;
    this.names = names;
    this.domains = domains;
    this.variables = variables;
  }

  /** Returns the problem of minimising a function. */
  public static Problem minimize(ConvexFunction objective) {
    Objects.requireNonNull(objective, "objective");
    return new Problem(
        objective, Sequence.of(List.of()), NameSet.EMPTY, Sequence.of(List.of()), objective.size());
  }

  /** Returns this problem with one more constraint, under a name that finds its multiplier. */
  public Problem subjectTo(String name, Constraint constraint) {
    Objects.requireNonNull(name, "name");
    Objects.requireNonNull(constraint, "constraint");
    if (names.contains(name)) {
      throw new IllegalArgumentException("two constraints are named '" + name + "'");
    }
    return new Problem(
        objective,
        constraints.append(new Named(name, constraint)),
        names.with(name),
        domains,
        Math.max(variables, constraint.function().size()));
  }

  /** Returns this problem with its variables confined to a domain, as well as any earlier one. */
  public Problem within(Domain domain) {
    Objects.requireNonNull(domain, "domain");
    return new Problem(
        objective, constraints, names, domains.append(domain), Math.max(variables, domain.size()));
  }

  /** Returns the number of variables, or 0 while no operator or box has fixed it. */
  public int variables() {
    return variables;
  }

  /** Numbers the functions for the solver. */
  Statement statement() {
    return new Translation(this, new Stacks()).statement();
  }

  ConvexFunction objective() {
    return objective;
  }

  List<Named> constraints() {
    return constraints.toList();
  }

  List<Domain> domains() {
    return domains.toList();
  }
}
