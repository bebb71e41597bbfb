package io.smal;

import io.smal.internal.lagrangian.Statement;
import io.smal.internal.term.Bounds;
import io.smal.internal.term.Source;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Minimise a convex function subject to named constraints, within domains. A problem is immutable.
 *
 * <p>It has as many variables as its widest operator reads.
 */
public final class Problem {
  private final ConvexFunction objective;
  private final Map<String, Constraint> constraints;
  private final List<Domain> domains;

  private Problem(
      ConvexFunction objective, Map<String, Constraint> constraints, List<Domain> domains) {
    this.objective = objective;
    this.constraints = constraints;
    this.domains = domains;
  }

  /** Returns the problem of minimising a function. */
  public static Problem minimize(ConvexFunction objective) {
    Objects.requireNonNull(objective, "objective");
    return new Problem(objective, Map.of(), List.of());
  }

  /** Returns this problem with one more constraint, under a name that finds its multiplier. */
  public Problem subjectTo(String name, Constraint constraint) {
    Objects.requireNonNull(name, "name");
    Objects.requireNonNull(constraint, "constraint");
    Map<String, Constraint> extended = new LinkedHashMap<>(constraints);
    if (extended.put(name, constraint) != null) {
      throw new IllegalArgumentException("two constraints are named '" + name + "'");
    }
    return new Problem(objective, extended, domains);
  }

  /** Returns this problem with its variables confined to a domain, as well as any earlier one. */
  public Problem within(Domain domain) {
    Objects.requireNonNull(domain, "domain");
    return new Problem(
        objective, constraints, Stream.concat(domains.stream(), Stream.of(domain)).toList());
  }

  /** Returns the number of variables, or 0 while no operator or box has fixed it. */
  public int variables() {
    int size = objective.size();
    for (Constraint constraint : constraints.values()) {
      size = Math.max(size, constraint.function().size());
    }
    return Math.max(size, domains.stream().mapToInt(Domain::size).max().orElse(0));
  }

  /** Numbers the functions for the solver. */
  Statement statement() {
    int variables = variables();
    if (variables == 0) {
      throw new IllegalArgumentException(
          "nothing says how many variables there are: give a function an operator");
    }
    Statement statement = new Statement(variables, objective.constant());
    add(objective.sized(variables), 0, statement);
    constraints.forEach((name, constraint) -> add(name, constraint, statement));
    for (Domain domain : domains) {
      domain.constraints(variables).forEach(constraint -> add(null, constraint, statement));
    }
    return statement;
  }

  private static void add(@Nullable String name, Constraint constraint, Statement statement) {
    ConvexFunction function = constraint.function().sized(statement.variables());
    double limit = constraint.limit() - function.constant();
    ConvexFunction.Term only = function.terms().size() == 1 ? function.terms().get(0) : null;
    Optional<Source> bounds =
        only == null
            ? Optional.empty()
            : Bounds.of(only.weight(), only.source().apply(statement.variables()), limit);
    if (bounds.isPresent()) {
      statement.addPooled(name, bounds.get());
    } else if (constraint.rowwise()) {
      add(function, statement.addIndicator(name), statement);
    } else {
      add(function, statement.addLimit(name, limit), statement);
    }
  }

  private static void add(ConvexFunction function, int number, Statement statement) {
    for (ConvexFunction.Term term : function.terms()) {
      statement.addTerm(number, term.weight(), term.source().apply(statement.variables()));
    }
  }
}
