package io.smal;

import io.smal.internal.problem.Bounds;
import io.smal.internal.problem.LikeTerms;
import io.smal.internal.problem.LinearLimits;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Stacks;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Statement.Kind;
import io.smal.internal.problem.Statement.Part;
import io.smal.internal.problem.TermDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A problem as the solver's numbered functions, and the way back to each named constraint's
 * multipliers. Many like constraints on rows become one function.
 */
final class Translation {
  /** Fewer constraints cost little apart, where each has its own penalty parameter. */
  private static final int FEWEST_STACKED = 16;

  /**
   * A constraint as it would stand alone.
   *
   * @param rows the same constraint as an indicator, if it can be one
   */
  private record Entry(
      @Nullable String name,
      Kind kind,
      double limit,
      List<Part> parts,
      @Nullable TermDefinition rows) {}

  /** A constraint's rows in a stack, which goes by the name of its first constraint. */
  private record Slice(String stack, int from, int to, boolean pooled) {}

  private final int variables;
  private final Stacks stacks;
  private final Statement.Builder builder = new Statement.Builder();
  private final List<String> names = new ArrayList<>();
  private final Map<String, Slice> slices = new HashMap<>();
  private final Statement statement;

  Translation(Problem problem, Stacks stacks) {
    variables = problem.variables();
    if (variables == 0) {
      throw new IllegalArgumentException(
          "nothing says how many variables there are: give a function an operator");
    }
    this.stacks = stacks;
    stacks.nextProblem();
    builder.add(Kind.OBJECTIVE, null, 0, stacks.merge(problem.objective().parts(variables)));
    List<Entry> named = new ArrayList<>();
    for (Problem.Named constraint : problem.constraints()) {
      names.add(constraint.name());
      named.add(entry(constraint.name(), constraint.constraint()));
    }
    add(named);
    add(
        problem.domains().stream()
            .flatMap(domain -> domain.constraints(variables).stream())
            .map(constraint -> entry(null, constraint))
            .toList());
    statement = builder.build(variables, problem.objective().constant());
  }

  Statement statement() {
    return statement;
  }

  /** Returns each constraint's multipliers in the problem's order, given each function's. */
  Map<String, double[]> multipliers(Map<String, double[]> ofFunctions) {
    Map<String, double[]> multipliers = new LinkedHashMap<>();
    for (String name : names) {
      Slice slice = slices.get(name);
      double[] rows = Objects.requireNonNull(ofFunctions.get(slice == null ? name : slice.stack));
      if (slice != null) {
        rows = Arrays.copyOfRange(rows, slice.from, slice.to);
        rows = slice.pooled ? new double[] {Arrays.stream(rows).sum()} : rows;
      }
      multipliers.put(name, rows);
    }
    return multipliers;
  }

  private Entry entry(@Nullable String name, Constraint constraint) {
    double limit = constraint.limit() - constraint.function().constant();
    List<Part> parts = stacks.merge(constraint.function().parts(variables));
    if (parts.size() != 1) {
      return new Entry(name, Kind.LIMIT, limit, parts, null);
    }
    Part part = parts.get(0);
    if (constraint.rowwise()) {
      return new Entry(name, Kind.ROWS, limit, parts, part.term());
    }
    Optional<TermDefinition> bounds = Bounds.of(part.weight(), part.term(), limit);
    if (bounds.isPresent()) {
      return new Entry(
          name, Kind.POOLED_ROWS, 0, List.of(new Part(0, 1, bounds.get())), bounds.get());
    }
    TermDefinition row = LinearLimits.asRow(part.weight(), part.term(), limit).orElse(null);
    return new Entry(name, Kind.LIMIT, limit, parts, row);
  }

  private void add(List<Entry> entries) {
    List<@Nullable TermDefinition> rows = new ArrayList<>();
    entries.forEach(entry -> rows.add(entry.rows));
    for (List<Integer> set : LikeTerms.partition(rows, FEWEST_STACKED)) {
      Entry first = entries.get(set.get(0));
      if (set.size() == 1) {
        builder.add(first.kind, first.name, first.limit, first.parts);
      } else {
        addStack(first.name, set.stream().map(entries::get).toList());
      }
    }
  }

  private void addStack(@Nullable String name, List<Entry> entries) {
    List<Part> parts = new ArrayList<>();
    int from = 0;
    for (Entry entry : entries) {
      LocalTerm rows = (LocalTerm) Objects.requireNonNull(entry.rows);
      parts.add(new Part(0, 1, rows));
      int to = from + rows.map().rows();
      if (name != null && entry.name != null) {
        slices.put(entry.name, new Slice(name, from, to, entry.kind == Kind.POOLED_ROWS));
      }
      from = to;
    }
    builder.add(Kind.ROWS, name, 0, List.of(stacks.stack(parts)));
  }
}
