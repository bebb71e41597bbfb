package io.smal.internal.model.constraint;

import io.smal.Constraint;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.Solution;
import io.smal.data.Schema;
import io.smal.internal.model.common.Columns;
import io.smal.internal.model.common.Vectors;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A linear constraint on the variables: one equality, or an inequality for each limit. */
final class LinearRow {
  private final Limits.Row given;
  private final Map<String, Constraint> sides = new LinkedHashMap<>();

  /** Coefficient j is {@code scales[j]} times variable j. */
  LinearRow(Limits.Row given, Schema schema, double[] scales, int outputs) {
    this.given = given;
    SortedMap<Integer, Double> factors = new TreeMap<>();
    given.factors().forEach((feature, factor) -> factors.put(Columns.of(schema, feature), factor));
    factors.values().removeIf(factor -> factor == 0);
    factors.replaceAll((j, factor) -> factor * scales[j]);
    Operator row =
        ofEachOutput(
            scales.length,
            factors.keySet().stream().mapToInt(Integer::intValue).toArray(),
            factors.values().stream().mapToDouble(Double::doubleValue).toArray(),
            outputs);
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

  /** Returns the same weighted sum of each output's coefficients, of which each has so many. */
  static Operator ofEachOutput(int width, int[] features, double[] factors, int outputs) {
    int length = features.length;
    int[] starts = IntStream.rangeClosed(0, outputs).map(k -> k * length).toArray();
    int[] columns =
        IntStream.range(0, outputs * length)
            .map(e -> e / length * width + features[e % length])
            .toArray();
    return Operator.of(
        SparseMatrix.of(outputs * width, starts, columns, Vectors.repeat(factors, outputs)));
  }

  /** Returns the price of a limit that all the outputs share: the sum of their multipliers. */
  static double multiplier(Solution solution, String name) {
    return Arrays.stream(solution.rowMultipliers(name)).sum();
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
  void mergeSides(Solution solution, Map<String, Double> multipliers) {
    double sum = sides.keySet().stream().mapToDouble(side -> multiplier(solution, side)).sum();
    multipliers.keySet().removeAll(sides.keySet());
    multipliers.put(given.name(), sum);
  }
}
