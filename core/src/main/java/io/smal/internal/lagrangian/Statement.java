package io.smal.internal.lagrangian;

import io.smal.internal.atom.Huber;
import io.smal.internal.atom.Interval;
import io.smal.internal.term.LocalSource;
import io.smal.internal.term.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A problem as numbered functions, each a sum of parts. Function 0 is the objective. */
public final class Statement {
  /** {@code weight source(x)}, in the given function. */
  public record Part(int function, double weight, Source source) {}

  private final int variables;
  private final double constant;
  private final List<Part> parts = new ArrayList<>();
  private final List<Double> limits = new ArrayList<>(List.of(Double.NaN));
  private final Map<String, Integer> names = new LinkedHashMap<>();

  private final Set<Integer> pooled = new HashSet<>();

  public Statement(int variables, double constant) {
    this.variables = variables;
    this.constant = constant;
  }

  /** Adds a function that must stay at most a limit, and returns its number. */
  public int addLimit(@Nullable String name, double limit) {
    if (name != null) {
      names.put(name, limits.size());
    }
    limits.add(limit);
    return limits.size() - 1;
  }

  /** Adds a function whose one part is an indicator, and returns its number. */
  public int addIndicator(@Nullable String name) {
    return addLimit(name, Double.NaN);
  }

  public void addTerm(int function, double weight, Source source) {
    parts.add(new Part(function, weight, source));
  }

  public int variables() {
    return variables;
  }

  /** Adds an indicator that stands for one limit. */
  public void addPooled(@Nullable String name, Source indicator) {
    int function = addIndicator(name);
    addTerm(function, 1, indicator);
    pooled.add(function);
  }

  /** Returns whether a function stands for one limit, whose multiplier is the sum of its rows'. */
  public boolean isPooled(int function) {
    return pooled.contains(function);
  }

  public double constant() {
    return constant;
  }

  /** Returns the parts. Squares held to zero have no multiplier, so they become their sizes. */
  public List<Part> parts() {
    List<Part> regular = new ArrayList<>();
    for (Part part : parts) {
      if (limits.get(part.function) == 0
          && part.source instanceof LocalSource local
          && local.atom() instanceof Huber
          && parts.stream().filter(other -> other.function == part.function).count() == 1) {
        Source sizes = new LocalSource(Interval.ABSOLUTE, local.map(), local.weights());
        regular.add(new Part(part.function, part.weight, sizes));
      } else {
        regular.add(part);
      }
    }
    return regular;
  }

  /** Returns each function's limit, which is NaN for the objective and for indicators. */
  public double[] limits() {
    double[] values = new double[limits.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = limits.get(k);
    }
    return values;
  }

  /** Returns the number of each named function. */
  public Map<String, Integer> names() {
    return names;
  }

  /** Returns the problem of meeting the same constraints. */
  public Statement withoutObjective() {
    Statement rest = new Statement(variables, 0);
    rest.limits.addAll(limits.subList(1, limits.size()));
    parts.stream().filter(part -> part.function > 0).forEach(rest.parts::add);
    return rest;
  }
}
