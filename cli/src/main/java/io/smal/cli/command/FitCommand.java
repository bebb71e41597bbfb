package io.smal.cli.command;

import io.smal.Solver;
import io.smal.cli.findings.Certificates;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.Fits;
import io.smal.cli.option.Setting;
import io.smal.cli.terminal.Job;
import io.smal.data.DataSet;
import io.smal.model.LinearModel;
import io.smal.model.Metric;
import io.smal.model.Predictions;
import io.smal.model.Regression;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code smal fit}. */
@Command(
    name = "fit",
    header = "Fit a regression or a classifier under budgets and penalties.",
    description =
        "Minimises the mean loss plus the penalties, within the budgets. A budget is a hard limit:"
            + " under --budget l1=5 the coefficients' absolute values add up to at most 5. smal cv"
            + " chooses one for you. The intercept is never constrained or penalised. --out saves"
            + " the model, for smal predict.",
    footer = {
      "%nExamples:",
      "  smal fit examples/tecator.csv --target fat --budget l1=800 --budget tv=200",
      "  smal fit examples/tecator.csv --target fat --loss quantile:0.9 --penalty l1=0.001 --json",
      "  smal fit X.npy --response y.npy --loss logistic --budget l1=5 --out model.json"
    })
final class FitCommand extends RegressionCommand {

  @Override
  Findings solve(Job job, Solver solver) {
    Regression regression = loss.regression();
    List<Setting> settings = fixedSettings();
    DataSet data = readWithResponse(job);
    loss.check(data);
    regression = measures(settings, data, job).applyTo(regression);
    LinearModel fitted = regression.solver(job.single(solver)).fit(data);
    if (settings.isEmpty() && !model.isBounded() && separates(fitted, data)) {
      job.note(
          "the classes are separable, so the "
              + loss.name
              + " loss has no minimum and the size of the"
              + " coefficients is arbitrary; add a budget or a penalty");
    }

    Findings findings = Certificates.of(Fits.title(fitted), describe(data), fitted.summary());
    Fits.addConstraints(findings, fitted, model);
    Fits.addModel(findings, fitted, model, effects);
    Fits.addMetrics(findings, fitted, data);
    return findings;
  }

  /** Returns whether a model is logistic, and puts every row on its own side. */
  private static boolean separates(LinearModel fitted, DataSet data) {
    Predictions training = fitted.predict(data);
    return training.hasProbabilities() && training.metric(Metric.ACCURACY) == 1;
  }
}
