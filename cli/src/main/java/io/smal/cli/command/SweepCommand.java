package io.smal.cli.command;

import io.smal.Solver;
import io.smal.cli.option.Arguments;
import io.smal.cli.option.Measures;
import io.smal.cli.option.RangeOptions;
import io.smal.cli.option.Setting;
import io.smal.cli.terminal.Job;
import io.smal.data.DataSet;
import io.smal.model.Regression;
import io.smal.model.Role;
import io.smal.model.Sweep;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;

/** A command that fits a regression at many values of a budget or a penalty. */
abstract class SweepCommand extends RegressionCommand {
  static final String HOW_TO_VARY =
      "A --budget or --penalty varies if it has no value (its range is found from the data) or"
          + " several (l1=1,2,5). Those with one value stay fixed. If none varies, an l1 penalty"
          + " does.";

  /** The data, the regression with its fixed settings, and what varies. */
  record Search(DataSet data, Regression regression, List<Sweep> sweeps) {}

  @Mixin RangeOptions range = new RangeOptions();

  final Search search(Job job, Solver solver, int mostVarying) {
    Regression regression = loss.regression();
    List<Setting> settings = new ArrayList<>(model.settings());
    if (settings.stream().noneMatch(Setting::varies)) {
      Arguments.require(
          settings.stream().noneMatch(setting -> setting.measure().equals("l1")),
          "nothing varies; name a measure without a value, as in --budget l1");
      settings.add(new Setting(Role.PENALTY, "l1", List.of()));
    }
    List<Setting> varying = range.varying(settings, mostVarying);

    DataSet data = readWithResponse(job);
    loss.check(data);
    Measures measures = measures(settings, data, job);
    List<Sweep> sweeps = range.sweeps(varying, measures);
    return new Search(data, measures.applyTo(regression).solver(job.sweeping(solver)), sweeps);
  }
}
