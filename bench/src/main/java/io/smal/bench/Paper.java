package io.smal.bench;

import static io.smal.PaperSchedule.Gamma.CONSTANT;
import static io.smal.PaperSchedule.Gamma.ETA;
import static io.smal.PaperSchedule.Gamma.ETA_OVER_RHO;

import io.smal.InnerSolver;
import io.smal.PaperSchedule;
import io.smal.PaperSchedule.Gamma;
import io.smal.Schedule;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.bench.FusedLasso.Trial;
import io.smal.bench.Residuals.Epoch;
import io.smal.internal.strategy.control.PaperRules;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Section 5 of Zhang, Shanbhag and Fang (2025), counted in steps, with the adaptive schedule. */
@Command(name = "paper", description = "Repeats the paper's Tables 4, 5 and 6 and Figure 1.")
final class Paper implements Callable<Integer> {
  /** The paper's two choices of rho. */
  private enum Rho {
    FIXED,
    RISING;

    PaperSchedule schedule() {
      return this == FIXED
          ? Schedule.constant().withRho(FIXED_RHO)
          : Schedule.geometric().withRho(1).withGrowth(1.01);
    }

    @Override
    public String toString() {
      return this == FIXED ? "0.1" : "1.01^k";
    }
  }

  /** A row of Table 6. */
  record GammaChoice(String name, Gamma gamma, double factor) {
    PaperRules rules() {
      PaperRules rules = new PaperRules();
      rules.rho = FIXED_RHO;
      rules.epochs = MANY_EPOCHS;
      rules.gamma = OptionalDouble.of(factor);
      rules.gammaTimesEta = gamma != CONSTANT;
      rules.gammaOverRho = gamma == ETA_OVER_RHO;
      return rules;
    }
  }

  private static final List<GammaChoice> GAMMAS =
      List.of(
          new GammaChoice("1", CONSTANT, 1),
          new GammaChoice("0.1", CONSTANT, 0.1),
          new GammaChoice("0.01", CONSTANT, 0.01),
          new GammaChoice("eta / rho", ETA_OVER_RHO, 1),
          new GammaChoice("eta", ETA, 1),
          new GammaChoice("0.1 eta", ETA, 0.1));

  private static final double FIXED_RHO = 0.1;

  /** The cap on epochs where T2 should end a run, as in Table 6. */
  private static final int MANY_EPOCHS = 10_000;

  @Spec private CommandSpec command = CommandSpec.create();

  @Option(
      names = "--columns",
      split = ",",
      description = "The sizes. Table 6 and the figure take the first.")
  private int[] columns = {5, 10, 20, 100, 200, 1_000};

  @Option(names = "--steps", description = "The most inner steps of one run.")
  private long steps = 300_000;

  @Option(names = "--plot", description = "Where to write the figure.")
  private Path plot = Path.of("convergence.svg");

  @Option(
      names = "--timed",
      description = "Runs only Table 4, and prints each run with its processor time as it ends.")
  private boolean timed;

  @Override
  public Integer call() throws IOException {
    List<FusedLasso> problems = Arrays.stream(columns).mapToObj(FusedLasso::of).toList();
    if (timed) {
      timedSmoothing(problems);
      return 0;
    }
    smoothing(problems);
    termination(problems);
    fixedEta(problems.get(0));
    gamma(problems.get(0));
    fixedThresholds(problems.get(0));
    adaptive(problems);
    figure(problems.get(0));
    return 0;
  }

  private void smoothing(List<FusedLasso> problems) {
    Table table = table("Table 4", "columns | rho | " + header("Sm-AL") + " | " + header("N-AL"));
    for (FusedLasso problem : problems) {
      for (Rho rho : Rho.values()) {
        String smoothed = cells(problem, run(problem, rho.schedule()));
        String plain = cells(problem, run(problem, rho.schedule().withoutSmoothing()));
        table.row("%,d | %s | %s | %s", problem.columns(), rho, smoothed, plain);
      }
    }
  }

  private void timedSmoothing(List<FusedLasso> problems) {
    Table table =
        table("Table 4", "columns | rho | method | error | violation | epochs | steps | seconds");
    for (FusedLasso problem : problems) {
      for (Rho rho : Rho.values()) {
        for (boolean smoothed : new boolean[] {true, false}) {
          long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
          Trial trial = run(problem, smoothed ? rho.schedule() : rho.schedule().withoutSmoothing());
          long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
          String method = smoothed ? "Sm-AL" : "N-AL";
          table.row(
              "%,d | %s | %s | %s | %.0f",
              problem.columns(), rho, method, cells(problem, trial), nanos / 1e9);
        }
      }
    }
  }

  /** The same runs without T1 and T2 are those of Table 4. */
  private void termination(List<FusedLasso> problems) {
    Table table = table("Table 5", "columns | rho | " + header("T1, T2"));
    for (FusedLasso problem : problems) {
      for (Rho rho : Rho.values()) {
        Trial trial = run(problem, rho.schedule().withTermination(ETA_OVER_RHO, 1));
        table.row("%,d | %s | %s", problem.columns(), rho, cells(problem, trial));
      }
    }
  }

  private void fixedEta(FusedLasso problem) {
    Table table = table("Table 5, with a fixed eta", "eta | rho | " + header("T1, T2"));
    for (double eta : new double[] {1e-3, 1e-5, 2.5e-7}) {
      for (Rho rho : Rho.values()) {
        PaperSchedule schedule = rho.schedule().withFixedEta(eta).withTermination(ETA_OVER_RHO, 1);
        table.row(
            "%.1e | %s | %s",
            eta, rho, cells(problem, run(problem, schedule.withEpochs(MANY_EPOCHS))));
      }
    }
  }

  private void gamma(FusedLasso problem) {
    Table table = table("Table 6", "gamma | " + header("T1, T2"));
    for (GammaChoice choice : GAMMAS) {
      PaperSchedule schedule = Rho.FIXED.schedule().withEpochs(MANY_EPOCHS);
      Trial trial = run(problem, schedule.withTermination(choice.gamma, choice.factor));
      table.row("%s | %s", choice.name, cells(problem, trial));
    }
  }

  /** The same runs, stopped when T2's residual is first below a threshold that is fixed. */
  private void fixedThresholds(FusedLasso problem) {
    Table table =
        table(
            "Table 6, with a fixed threshold",
            "gamma | 1e-9 | 1e-12 | 1e-15 | 1e-6, for the violation too");
    for (GammaChoice choice : GAMMAS) {
      List<Epoch> epochs = Residuals.of(problem.instance(), choice.rules(), steps);
      table.row(
          "%s | %s | %s | %s | %s",
          choice.name,
          first(problem, epochs, epoch -> epoch.residual() <= 1e-9),
          first(problem, epochs, epoch -> epoch.residual() <= 1e-12),
          first(problem, epochs, epoch -> epoch.residual() <= 1e-15),
          first(problem, epochs, epoch -> Math.max(epoch.residual(), epoch.violation()) <= 1e-6));
    }
  }

  /** Returns the number and the error of the first epoch that passes a test. */
  private static String first(FusedLasso problem, List<Epoch> epochs, Predicate<Epoch> test) {
    return epochs.stream()
        .filter(test)
        .findFirst()
        .map(
            epoch ->
                String.format(
                    Locale.ROOT, "%,d (%.1e)", epoch.number(), problem.error(epoch.objective())))
        .orElse(String.format(Locale.ROOT, "over %,d", epochs.size()));
  }

  private void adaptive(List<FusedLasso> problems) {
    Table table =
        table("The adaptive schedule", "columns | " + header("AG") + " | " + header("Newton"));
    for (FusedLasso problem : problems) {
      table.row(
          "%,d | %s | %s",
          problem.columns(),
          cells(problem, problem.solve(solver())),
          cells(problem, problem.solve(solver().withInnerSolver(InnerSolver.NEWTON))));
    }
  }

  private void figure(FusedLasso problem) throws IOException {
    Figure figure = new Figure(problem, steps);
    for (Rho rho : Rho.values()) {
      PaperSchedule schedule = rho.schedule().withEpochs(MANY_EPOCHS);
      Map<String, Trial> curves = new LinkedHashMap<>();
      curves.put("Sm-AL", run(problem, schedule));
      curves.put("eta = 0.1", run(problem, schedule.withFixedEta(0.1)));
      curves.put("eta = 0.001", run(problem, schedule.withFixedEta(0.001)));
      curves.put("N-AL", run(problem, schedule.withoutSmoothing()));
      curves.put("adaptive", problem.solve(solver()));
      // Table 2: an error of K^(-1/2) after K^3 steps, or of epsilon after epsilon^(-3/2).
      figure.addPanel("rho = " + rho, curves, rho == Rho.FIXED ? -1 / 6.0 : -2 / 3.0);
    }
    figure.write(plot);
  }

  /** All of the work is on the calling thread, whose processor time is then the run's. */
  private Solver solver() {
    return Solver.defaults().withThreads(1).withInnerSolver(InnerSolver.AG).withStepLimit(steps);
  }

  /** The tolerance is out of reach, so that only the paper's rules or the cap end the run. */
  private Trial run(FusedLasso problem, PaperSchedule schedule) {
    return problem.solve(solver().withSchedule(schedule).withTolerance(1e-14));
  }

  private Table table(String title, String header) {
    PrintWriter out = command.commandLine().getOut();
    out.printf("%n### %s%n", title);
    return new Table(out, header);
  }

  private static String header(String method) {
    return method + ": error | violation | epochs | steps";
  }

  private String cells(FusedLasso problem, Trial trial) {
    Solution solution = trial.solution();
    return String.format(
        Locale.ROOT,
        "%.1e | %.1e | %,d | %s",
        problem.error(solution.objective()),
        solution.violation(),
        solution.epochs(),
        solution.steps() < steps ? String.format(Locale.ROOT, "%,d", solution.steps()) : "cap");
  }
}
