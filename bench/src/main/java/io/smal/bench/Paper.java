package io.smal.bench;

import static io.smal.PaperSchedule.Gamma.CONSTANT;
import static io.smal.PaperSchedule.Gamma.ETA;
import static io.smal.PaperSchedule.Gamma.ETA_OVER_RHO;

import io.smal.InnerSolver;
import io.smal.PaperSchedule;
import io.smal.Schedule;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.bench.FusedLasso.Trial;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Section 5 of Zhang, Shanbhag and Fang (2025), counted in steps, with the adaptive schedule. */
@Command(name = "paper", description = "Repeats the paper's Tables 4, 5 and 6 and Figure 1.")
final class Paper implements Callable<Integer> {
  private static final PaperSchedule FIXED_RHO = Schedule.constant().withRho(0.1);
  private static final PaperSchedule RISING_RHO = Schedule.geometric().withRho(1).withGrowth(1.01);

  /** The cap on epochs where T2 should end a run, as in Table 6. */
  private static final int MANY_EPOCHS = 10_000;

  @Spec private CommandSpec command = CommandSpec.create();

  @Option(names = "--columns", split = ",", description = "The sizes. Table 6 and the figure take the first.")
  private int[] columns = {5, 10, 20, 100, 200, 1_000};

  @Option(names = "--steps", description = "The most inner steps of one run.")
  private long steps = 1_000_000;

  @Option(names = "--plot", description = "Where to write the figure.")
  private Path plot = Path.of("convergence.svg");

  @Override
  public Integer call() throws IOException {
    return 0;
  }
}
