package io.smal;

import io.smal.internal.problem.Bounds;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Statement.Kind;
import io.smal.internal.problem.Statement.Part;
import io.smal.internal.problem.TermDefinition;
import java.util.ArrayList;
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
    Statement.Builder statement = new Statement.Builder();
    statement.add(Kind.OBJECTIVE, null, 0, parts(objective.sized(variables), 0));
    constraints.forEach((name, constraint) -> add(name, constraint, variables, statement));
    for (Domain domain : domains) {
      domain.constraints(variables).forEach(part -> add(null, part, variables, statement));
    }
    return statement.build(variables, objective.constant());
  }

  private static void add(
      @Nullable String name, Constraint constraint, int variables, Statement.Builder statement) {
    ConvexFunction function = constraint.function().sized(variables);
    double limit = constraint.limit() - function.constant();
    List<Part> parts = parts(function, statement.next());
    Optional<TermDefinition> bounds =
        parts.size() == 1
            ? Bounds.of(parts.get(0).weight(), parts.get(0).term(), limit)
            : Optional.empty();
    if (bounds.isPresent()) {
      statement.add(
          Kind.POOLED_ROWS, name, 0, List.of(new Part(statement.next(), 1, bounds.get())));
    } else {
      statement.add(constraint.rowwise() ? Kind.ROWS : Kind.LIMIT, name, limit, parts);
    }
  }

  private static List<Part> parts(ConvexFunction sized, int number) {
    List<Part> parts = new ArrayList<>();
    for (ConvexFunction.Term term : sized.terms()) {
      parts.add(new Part(number, term.weight(), term.source().apply(term.size())));
    }
    return parts;
  }
}
