package io.smal.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.Regression;
import io.smal.model.Sweep;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The warm side of the race. It only claims: the race judges the points that it prints. */
@Command(name = "time", description = "Times one workload, and prints the result as JSON.")
final class Entrant implements Callable<Integer> {
  @Parameters(
      paramLabel = "WORKLOAD",
      description = "One of ${COMPLETION-CANDIDATES}.",
      showDefaultValue = Visibility.NEVER)
  private Workload workload = Workload.FUSED_1K;

  @Option(names = "--tol", description = "The relative gap to certify.")
  private double tolerance = 1e-6;

  @Option(
      names = "--penalties",
      split = ",",
      description = "An l1 penalty or a path of them, in place of the budgets.")
  private double[] penalties = {};

  @Mixin private Effort effort = new Effort();

  @Override
  public Integer call() throws IOException {
    Instance instance = workload.generate(effort.scale);
    new ObjectMapper()
        .writeValue(
            System.out, workload == Workload.KERNEL ? gradient(instance.data()) : solves(instance));
    return 0;
  }

  private Map<String, Object> gradient(DataSet data) {
    try (Gradient gradient = new Gradient("cpu", effort.threads, data)) {
      Timed<double[]> timed = Timed.of(gradient::compute, effort.seconds);
      return Map.of("seconds", timed.seconds(), "gradient", timed.result());
    }
  }

  private Map<String, Object> solves(Instance instance) {
    Timed<List<Answer>> timed = Timed.of(() -> solve(instance), effort.seconds);
    return Map.of(
        "seconds", timed.seconds(), "answers", timed.result().stream().map(Entrant::json).toList());
  }

  private List<Answer> solve(Instance instance) {
    Solver solver = effort.solver().withTolerance(tolerance);
    Regression regression = Regression.of(Loss.squared()).solver(solver);
    DataSet data = instance.data();
    return switch (penalties.length) {
      case 0 -> List.of(instance.solve(solver));
      case 1 -> List.of(Answer.of(regression.penalty(Measure.l1(), penalties[0]).fit(data)));
      default ->
          regression.path(data, Sweep.penalty(Measure.l1()).values(penalties)).points().stream()
              .map(point -> Answer.of(point.model()))
              .toList();
    };
  }

  /** The keys are those of {@code smal fit --json}, so that the race reads both alike. */
  private static Map<String, Object> json(Answer answer) {
    Map<String, Double> nonzeros = new LinkedHashMap<>();
    double[] coefficients = answer.coefficients().get();
    for (int j = 0; j < coefficients.length; j++) {
      if (coefficients[j] != 0) {
        nonzeros.put("x" + j, coefficients[j]);
      }
    }
    return Map.of(
        "status", answer.status().name().toLowerCase(Locale.ROOT),
        "objective", answer.objective(),
        "passes", answer.passes(),
        "backend", answer.backend(),
        "multipliers", answer.multipliers(),
        "intercept", answer.intercept(),
        "coefficients", nonzeros);
  }
}
