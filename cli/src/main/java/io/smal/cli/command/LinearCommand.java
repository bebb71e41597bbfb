package io.smal.cli.command;

import io.smal.cli.findings.Effects;
import io.smal.cli.option.HelpLayout;
import io.smal.cli.option.Measures;
import io.smal.cli.option.ModelOptions;
import io.smal.cli.option.Setting;
import io.smal.cli.terminal.Job;
import io.smal.data.DataSet;
import io.smal.model.Measure;
import io.smal.model.Screening;
import java.util.List;
import picocli.CommandLine.Mixin;

/** A command that fits a linear score under budgets, penalties and bounds. */
abstract class LinearCommand extends DataCommand {
  @Mixin(name = HelpLayout.MODEL)
  ModelOptions model = new ModelOptions();

  /** The scale of the plots, which is known only with the data. */
  Effects effects = Effects.RAW;

  /** Returns the budgets and penalties of a command that varies none. */
  final List<Setting> fixedSettings() {
    List<Setting> settings = model.settings();
    settings.forEach(Setting::requireFixed);
    return settings;
  }

  /** Returns whether the measures take a norm across the outputs. */
  boolean isJoint() {
    return false;
  }

  final Measures measures(List<Setting> settings, DataSet data, Job job) {
    Measures measures = new Measures(model, settings, data.schema(), format.readOptions(job::note));
    if (isJoint()) {
      measures.makeJoint();
    }
    screen(data, model.standardize ? List.of() : settings.stream().map(measures::of).toList(), job);
    effects = model.standardize ? Effects.standardized(data) : Effects.RAW;
    return measures;
  }

  /** Notes the columns that may make the fit useless, under measures that read them as they are. */
  void screen(DataSet data, List<Measure> measures, Job job) {
    Screening screening = Screening.of(data);
    job.notes.addAll(screening.asFeatures());
    measures.stream()
        .flatMap(measure -> screening.under(measure).stream())
        .limit(1)
        .forEach(job.notes::add);
  }
}
