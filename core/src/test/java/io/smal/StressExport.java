package io.smal;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes the first stress problems and their answers, for {@code bench/crosscheck}. */
final class StressExport {
  private static final Solver SOLVER = Solver.defaults().withStepLimit(200_000);

  private StressExport() {}

  /** Takes the number of seeds and the file to write. */
  public static void main(String[] arguments) throws IOException {
    IntStream seeds = IntStream.range(0, Integer.parseInt(arguments[0]));
    Files.write(Path.of(arguments[1]), seeds.mapToObj(StressExport::line).toList());
  }

  /** One line of JSON as Python reads it, with NaN and Infinity as numbers. */
  private static String line(int seed) {
    RandomProblem random = new RandomProblem(seed);
    Solution solution = SOLVER.solve(random.problem());
    Map<String, ?> problem =
        Map.ofEntries(
            Map.entry("loss", random.loss),
            Map.entry("features", random.features),
            Map.entry("response", random.response),
            Map.entry("unit", random.responseUnit),
            Map.entry("intercept", random.intercept),
            Map.entry("budgets", random.budgets),
            Map.entry("penalties", random.penalties),
            Map.entry("lower", random.lower),
            Map.entry("upper", random.upper),
            Map.entry("total", random.sum),
            Map.entry("alpha", random.alpha));
    Map<String, ?> answer =
        Map.of(
            "status", solution.status(),
            "point", solution.point(),
            "bound", solution.lowerBound().orElse(Double.NEGATIVE_INFINITY));
    return json(Map.of("seed", seed, "problem", problem, "answer", answer));
  }

  private static String json(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> "\"" + entry.getKey() + "\":" + json(entry.getValue()))
          .collect(joining(",", "{", "}"));
    }
    if (value instanceof double[][] rows) {
      return Arrays.deepToString(rows);
    }
    if (value instanceof double[] row) {
      return Arrays.toString(row);
    }
    return value instanceof Enum<?> ? "\"" + value + "\"" : value.toString();
  }
}
