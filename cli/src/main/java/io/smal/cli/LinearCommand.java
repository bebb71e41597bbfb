package io.smal.cli;

import io.smal.data.DataSet;
import java.util.List;
import picocli.CommandLine.Mixin;

/** A command that fits a linear score under budgets, penalties and bounds. */
abstract class LinearCommand extends DataCommand {
  @Mixin(name = HelpLayout.MODEL)
  ModelOptions model = new ModelOptions();

  /** Returns the budgets and penalties of a command that varies none. */
  final List<Setting> fixedSettings() {
    List<Setting> settings = model.settings();
    settings.forEach(Setting::requireFixed);
    return settings;
  }

  final Measures measures(List<Setting> settings, DataSet data, Job job) {
    return new Measures(model, settings, data.schema(), format.readOptions(job::note));
  }
}
