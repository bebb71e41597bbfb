package io.smal.bench;

import io.smal.BackendInfo;
import io.smal.InnerSolver;
import io.smal.Solver;
import io.smal.Status;
import io.smal.data.DataSet;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Gives every usable backend the same tasks, and holds its results to the scalar backend's. */
@Command(
    name = "backends",
    description = "Compares the backends, and exits with 1 if they disagree.")
final class BackendComparison implements Callable<Integer> {
  private static final String REFERENCE = "scalar";

  /** How far two gradients may differ through the order of their sums. */
  private static final double ROUNDING = 1e-11;

  /** What a backend computed, and how often it read the matrix for that. */
  record Outcome(double[] values, double passes, Status status) {
    /** Returns the largest difference, relative to the reference's largest value. */
    double differenceFrom(Outcome reference) {
      if (values.length != reference.values.length) {
        return Double.POSITIVE_INFINITY;
      }
      double difference = 0;
      double size = 0;
      for (int j = 0; j < values.length; j++) {
        difference = Math.max(difference, Math.abs(values[j] - reference.values[j]));
        size = Math.max(size, Math.abs(reference.values[j]));
      }
      return difference / size;
    }

    boolean agreesWith(Outcome reference, double tolerance) {
      return status == Status.OPTIMAL && differenceFrom(reference) <= tolerance;
    }
  }

  private record Task(
      String name, double bytes, double tolerance, Function<String, Timed<Outcome>> run) {}

  @Spec private CommandSpec command = CommandSpec.create();
  @Mixin private Effort effort = new Effort();

  @Override
  public Integer call() {
    PrintWriter out = command.commandLine().getOut();
    List<String> backends = new ArrayList<>();
    for (BackendInfo info : effort.solver().backends()) {
      if (info.name().equals(CountedCard.NAME)) {
        continue;
      }
      out.printf("- %s%s: %s%n", info.name(), info.usable() ? "" : " (not usable)", info.detail());
      if (info.usable()) {
        backends.add(info.name().equals(REFERENCE) ? 0 : backends.size(), info.name());
      }
    }
    Table table = new Table(out, "task | backend | ms | GB/s | times scalar | difference | agrees");
    boolean agreed = true;
    for (Storage storage : Storage.values()) {
      agreed &= compare(gradient(storage), backends, table);
    }
    for (InnerSolver inner : List.of(InnerSolver.AUTO, InnerSolver.AG)) {
      agreed &= compare(solve(inner), backends, table);
    }
    for (Sweeping job : Sweeping.values()) {
      DataSet data = job.generate(effort.scale);
      double bytes = (double) data.features().entries() * Double.BYTES;
      Solver solver = effort.solver();
      Function<String, Timed<Outcome>> cold = backend -> job.solveCold(backend, effort);
      Function<String, Timed<Outcome>> warm =
          backend -> Timed.of(() -> job.solve(data, solver.withBackend(backend)), effort.seconds);
      double tolerance = 2 * solver.tolerance();
      agreed &= compare(new Task(job.title + ", cold", bytes, tolerance, cold), backends, table);
      agreed &= compare(new Task(job.title + ", warm", bytes, tolerance, warm), backends, table);
    }
    return agreed ? 0 : 1;
  }

  private Task gradient(Storage storage) {
    DataSet data = storage.generate(effort.scale);
    return new Task(
        "gradient, " + lowerCase(storage),
        (double) data.features().entries() * storage.entryBytes(),
        ROUNDING,
        backend -> {
          try (Gradient gradient = new Gradient(backend, effort.threads, data)) {
            return Timed.of(
                () -> new Outcome(gradient.compute(), 1, Status.OPTIMAL), effort.seconds);
          }
        });
  }

  private Task solve(InnerSolver inner) {
    Instance instance = Workload.FUSED_WIDE.generate(effort.scale);
    Solver solver = effort.solver().withInnerSolver(inner);
    return new Task(
        "fused-wide, --inner " + lowerCase(inner),
        (double) instance.data().features().entries() * Double.BYTES,
        2 * solver.tolerance(),
        backend ->
            Timed.of(
                () -> outcome(instance.solve(solver.withBackend(backend)), instance.data()),
                effort.seconds));
  }

  /** As in the solver, an optimum near zero is judged against a millionth of the start's value. */
  static Outcome outcome(Answer answer, DataSet data) {
    double start = Arrays.stream(data.response().numbers()).map(y -> y * y / 2).sum() / data.rows();
    double[] objectiveAndFloor = {answer.objective(), 1e-6 * start};
    return new Outcome(objectiveAndFloor, answer.passes(), answer.status());
  }

  private static boolean compare(Task task, List<String> backends, Table table) {
    Timed<Outcome> reference = task.run.apply(REFERENCE);
    boolean agreed = true;
    for (String backend : backends) {
      Timed<Outcome> timed = backend.equals(REFERENCE) ? reference : task.run.apply(backend);
      Outcome outcome = timed.result();
      boolean agrees = outcome.agreesWith(reference.result(), task.tolerance);
      String cause = outcome.status == Status.OPTIMAL ? "" : ": " + lowerCase(outcome.status);
      table.row(
          "%s | %s | %,.1f | %.1f | %.1f | %.0e | %s",
          task.name,
          backend,
          timed.seconds() * 1e3,
          task.bytes * outcome.passes / timed.seconds() / 1e9,
          reference.seconds() / timed.seconds(),
          outcome.differenceFrom(reference.result()),
          agrees ? "yes" : "**no**" + cause);
      agreed &= agrees;
    }
    return agreed;
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
