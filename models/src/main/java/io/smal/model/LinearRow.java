package io.smal.model;

import io.smal.Constraint;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.data.Schema;
import io.smal.matrix.SparseMatrix;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** A {@link LinearConstraint} on the variables: one equality, or an inequality for each limit. */
final class LinearRow {
  private final LinearConstraint given;
  private final Map<String, Constraint> sides = new LinkedHashMap<>();

  /** Coefficient j is {@code scales[j]} times variable j. */
  LinearRow(LinearConstraint given, Schema schema, double[] scales) {
    this.given = given;
    SortedMap<Integer, Double> factors = new TreeMap<>();
    given.factors().forEach((feature, factor) -> factors.put(Columns.of(schema, feature), factor));
    factors.values().removeIf(factor -> factor == 0);
    factors.replaceAll((j, factor) -> factor * scales[j]);
    Operator row =
        Operator.of(
            SparseMatrix.of(
                scales.length,
                new int[] {0, factors.size()},
                factors.keySet().stream().mapToInt(Integer::intValue).toArray(),
                factors.values().stream().mapToDouble(Double::doubleValue).toArray()));
    if (given.lower() == given.upper()) {
      sides.put("value of " + given.name(), row.plus(-given.upper()).equalToZero());
      return;
    }
    if (Double.isFinite(given.lower())) {
      sides.put("lower limit of " + given.name(), row.plus(-given.lower()).atLeastZero());
    }
    if (Double.isFinite(given.upper())) {
      sides.put("upper limit of " + given.name(), row.plus(-given.upper()).atMostZero());
    }
  }

  Restriction restriction() {
    return new Restriction(given.name(), this::impose);
  }

  private Problem impose(Problem problem) {
    for (Map.Entry<String, Constraint> side : sides.entrySet()) {
      problem = problem.subjectTo(side.getKey(), side.getValue());
    }
    return problem;
  }

  boolean holdsZero() {
    return given.lower() <= 0 && 0 <= given.upper();
  }

  /** Replaces the multipliers of the sides, which have opposite signs, by their sum. */
  void mergeSides(Map<String, Double> multipliers) {
    double sum =
        sides.keySet().stream().mapToDouble(side -> multipliers.getOrDefault(side, 0.0)).sum();
    multipliers.keySet().removeAll(sides.keySet());
    multipliers.put(given.name(), sum);
  }
}
