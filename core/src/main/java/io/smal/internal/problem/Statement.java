package io.smal.internal.problem;

import io.smal.internal.atom.Interval;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A problem as numbered functions, each a sum of parts. Function 0 is the objective.
 *
 * @param constant what is added to the objective's parts
 * @param parts in the order of their functions
 */
public record Statement(
    int variables, double constant, List<Function> functions, List<Part> parts) {
  /** What a function is for. */
  public enum Kind {
    OBJECTIVE,
    /** It must stay at most its limit. */
    LIMIT,
    /** Its one part is an indicator, with a multiplier for each row. */
    ROWS,
    /** An indicator that stands for one limit, whose multiplier is the sum of its rows'. */
    POOLED_ROWS
  }

  /**
   * One function.
   *
   * @param limit zero unless the kind is {@link Kind#LIMIT}
   * @param nonnegative whether no part is ever negative
   */
  public record Function(Kind kind, @Nullable String name, double limit, boolean nonnegative) {
    public boolean hasLimit() {
      return kind == Kind.LIMIT;
    }

    public Function withLimit(double other) {
      return new Function(kind, name, other, nonnegative);
    }
  }

  /** {@code weight term(x)}, in the given function. */
  public record Part(int function, double weight, TermDefinition term) {}

  public Function function(int number) {
    return functions.get(number);
  }

  /** Returns the parts of one function. */
  public List<Part> parts(int function) {
    return parts.subList(firstPart(function), firstPart(function + 1));
  }

  /** Returns how many parts belong to earlier functions, by bisection. */
  private int firstPart(int function) {
    int low = 0;
    for (int high = parts.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (parts.get(middle).function < function) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the problem of meeting the same constraints. */
  public Statement withoutObjective() {
    List<Function> rest = new ArrayList<>(functions);
    rest.set(0, new Function(Kind.OBJECTIVE, null, 0, true));
    return new Statement(
        variables, 0, rest, parts.stream().filter(part -> part.function > 0).toList());
  }

  /** Numbers functions as they are added. The objective comes first. */
  public static final class Builder {
    private final List<Function> functions = new ArrayList<>();
    private final List<Part> parts = new ArrayList<>();

    /** Adds a function, and gives its parts its number. */
    public void add(Kind kind, @Nullable String name, double limit, List<Part> sum) {
      boolean nonnegative = true;
      for (Part part : sum) {
        nonnegative &= part.term.atom().nonnegative();
        boolean heldToZero = kind == Kind.LIMIT && limit == 0 && sum.size() == 1;
        Part numbered = new Part(functions.size(), part.weight, part.term);
        parts.add(heldToZero ? withMultiplier(numbered) : numbered);
      }
      functions.add(new Function(kind, name, limit, nonnegative));
    }

    /**
     * The constraint {@code z^2 <= 0} has no finite multiplier, so it is restated as {@code |z| <=
     * 0}.
     */
    private static Part withMultiplier(Part part) {
      return part.term instanceof LocalTerm local && local.atom().quadraticNearZero()
          ? new Part(
              part.function,
              part.weight,
              new LocalTerm(Interval.ABSOLUTE, local.map(), local.weights()))
          : part;
    }

    public Statement build(int variables, double constant) {
      return new Statement(variables, constant, List.copyOf(functions), List.copyOf(parts));
    }
  }
}
