package io.smal.cli;

import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.model.Regression;
import io.smal.model.Role;
import io.smal.model.Sweep;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that fits a regression at many values of a budget or a penalty. */
abstract class SweepCommand extends LinearCommand {
  static final String HOW_TO_VARY =
      "A --budget or --penalty varies if it has no value (its range is found from the data) or"
          + " several (l1=1,2,5). Those with one value stay fixed. If none varies, an l1 penalty"
          + " does.";

  /** The data, the regression with its fixed settings, and what varies. */
  record Search(DataSet data, Regression regression, List<Sweep> sweeps) {}

  @Mixin LossOptions loss = new LossOptions();

  @Option(
      names = "--points",
      paramLabel = "N",
      description = "The values in a range. Default: 100, or 10 by 10 in a grid.")
  @Nullable Integer points;

  @Option(
      names = "--depth",
      paramLabel = "R",
      description =
          "How far a range goes: for the lasso, the last penalty over the first. Default: 1e-4, or"
              + " 1e-2 if the columns outnumber the distinct rows.")
  @Nullable Double depth;

  final Search search(Job job, Solver solver, int mostVarying) {
    Regression regression = loss.regression();
    List<Setting> settings = new ArrayList<>(model.settings());
    if (settings.stream().noneMatch(Setting::varies)) {
      Arguments.require(
          settings.stream().noneMatch(setting -> setting.measure().equals("l1")),
          "nothing varies; name a measure without a value, as in --budget l1");
      settings.add(new Setting(Role.PENALTY, "l1", List.of()));
    }
    List<Setting> varying = settings.stream().filter(Setting::varies).toList();
    Arguments.require(
        varying.size() <= mostVarying,
        varying.size()
            + " measures vary, but at most "
            + mostVarying
            + " may; give the rest a value");
    Arguments.require(
        (points == null && depth == null)
            || varying.stream().anyMatch(setting -> setting.values().isEmpty()),
        "--points and --depth shape a range, so they need a measure without values");

    DataSet data = readWithResponse(job);
    loss.check(data);
    Measures measures = measures(settings, data, job);
    List<Sweep> sweeps = varying.stream().map(setting -> sweep(setting, measures)).toList();
    return new Search(data, measures.applyTo(regression).solver(job.sweeping(solver)), sweeps);
  }

  private Sweep sweep(Setting setting, Measures measures) {
    Sweep sweep = Sweep.of(measures.of(setting), setting.role());
    if (setting.values().isEmpty()) {
      return Arguments.with(Arguments.with(sweep, points, Sweep::points), depth, Sweep::depth);
    }
    return sweep.values(setting.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** Returns a name such as "l1 penalty". */
  static String label(Sweep sweep) {
    return sweep.measure().name() + " " + sweep.role();
  }
}
