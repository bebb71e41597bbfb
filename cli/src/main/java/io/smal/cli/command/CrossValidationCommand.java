package io.smal.cli.command;

import io.smal.Solver;
import io.smal.cli.findings.Choices;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.Fits;
import io.smal.cli.findings.SweepCharts;
import io.smal.cli.findings.Varied;
import io.smal.cli.option.FoldOptions;
import io.smal.cli.option.HelpLayout;
import io.smal.cli.option.RangeOptions;
import io.smal.cli.terminal.Job;
import io.smal.data.DataSet;
import io.smal.model.CrossValidation;
import io.smal.model.LinearModel;
import io.smal.model.Metric;
import io.smal.model.Selection;
import io.smal.model.Sweep;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code smal cv}. */
@Command(
    name = "cv",
    header = "Choose a budget or a penalty, or two, by cross-validation.",
    description =
        SweepCommand.HOW_TO_VARY
            + " Two that vary make a grid. The chosen model is fitted to all the rows, and --out"
            + " saves it, for smal predict.",
    footer = {
      "%nExamples:",
      "  smal cv examples/tecator.csv --target fat",
      "  smal cv examples/tecator.csv --target fat --budget l1 --budget tv --report cv.html"
    })
final class CrossValidationCommand extends SweepCommand {
  @Mixin(name = HelpLayout.FOLDS)
  FoldOptions folds = new FoldOptions("loss");

  @Override
  DataSet read(Job job) {
    return folds.read(file, readOptions(job));
  }

  @Override
  Findings solve(Job job, Solver solver) {
    Metric metric = folds.metric();
    folds.check();
    Search search = search(job, solver, 2);
    List<Sweep> sweeps = search.sweeps();
    CrossValidation validation =
        sweeps.size() == 1
            ? CrossValidation.of(search.regression(), sweeps.get(0))
            : CrossValidation.of(search.regression(), sweeps.get(0), sweeps.get(1));
    Selection selection =
        validation.folds(folds.folds()).scoredBy(metric).fit(search.data(), job::afterFit);

    LinearModel fitted = folds.chosen(selection).model();
    Choices choices = new Choices(selection, sweeps.stream().map(Varied::of).toList(), folds, job);
    Findings findings = choices.findings(Fits.title(fitted), describe(search.data()));
    if (sweeps.size() == 1) {
      SweepCharts.addCoefficients(findings, selection, effects);
    }
    Fits.addConstraints(findings, fitted, model);
    Fits.addModel(findings, fitted, model, effects);
    Fits.addMetrics(findings, fitted, search.data());
    choices.noteEnd(RangeOptions.GO_FURTHER);
    return findings;
  }
}
