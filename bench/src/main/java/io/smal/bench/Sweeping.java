package io.smal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.smal.Solver;
import io.smal.Status;
import io.smal.bench.BackendComparison.Outcome;
import io.smal.data.DataSet;
import io.smal.model.CrossValidation;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.Measure;
import io.smal.model.Regression;
import io.smal.model.RegularizationPath;
import io.smal.model.Selection;
import io.smal.model.Sweep;
import io.smal.model.Work;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** A lasso over a range of penalties, as a path or a cross-validation. */
enum Sweeping {
  PATH("lasso-wide, path", Workload.LASSO_WIDE),
  CROSS_VALIDATION("fused-tall's data, lasso cv", Workload.FUSED_TALL);

  /** What a new JVM reports. */
  record Report(Outcome outcome, double seconds) {}

  final String title;
  private final Workload workload;

  Sweeping(String title, Workload workload) {
    this.title = title;
    this.workload = workload;
  }

  /** Runs one job once, given its name, the backend and the options of {@link Effort}. */
  public static void main(String[] arguments) throws IOException {
    Sweeping job = valueOf(arguments[0]);
    String[] options = Stream.of(arguments).skip(2).toArray(String[]::new);
    Effort effort = CommandLine.populateCommand(new Effort(), options);
    DataSet data = job.generate(effort.scale);
    long start = System.nanoTime();
    Outcome outcome = job.solve(data, effort.solver().withBackend(arguments[1]));
    Report report = new Report(outcome, (System.nanoTime() - start) / 1e9);
    System.out.println(new ObjectMapper().writeValueAsString(report));
  }

  DataSet generate(double scale) {
    return workload.generate(scale).data();
  }

  /** Returns the objective at each penalty. */
  Outcome solve(DataSet data, Solver solver) {
    Regression lasso = Regression.of(Loss.squared()).solver(solver);
    Sweep sweep = Sweep.penalty(Measure.l1()).depth(0.01);
    if (this == PATH) {
      RegularizationPath path = lasso.path(data, sweep);
      return outcome(
          path.points().stream().map(point -> point.model()), path.work(), path.status());
    }
    Selection choice = CrossValidation.of(lasso, sweep).fit(data);
    return outcome(
        choice.candidates().stream().map(each -> each.model()), choice.work(), choice.status());
  }

  private static Outcome outcome(Stream<LinearModel> models, Work work, Status status) {
    double[] objectives = models.mapToDouble(model -> model.summary().objective()).toArray();
    return new Outcome(objectives, work.passes(), status);
  }

  /** Solves in a new JVM, whose time includes starting the backend and compiling. */
  Timed<Outcome> solveCold(String backend, Effort effort) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Sweeping.class.getName()));
    command.addAll(List.of(name(), backend, "--scale=" + effort.scale));
    command.addAll(List.of("--limit=" + effort.limit, "--threads=" + effort.threads));
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      String line =
          output
              .lines()
              .filter(each -> each.startsWith("{"))
              .findFirst()
              .orElseThrow(() -> new IOException(title + " failed on " + backend + ": " + output));
      Report report = new ObjectMapper().readValue(line, Report.class);
      return new Timed<>(report.outcome, report.seconds);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
