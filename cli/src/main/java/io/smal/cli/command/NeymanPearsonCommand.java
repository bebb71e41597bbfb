package io.smal.cli.command;

import io.smal.Solver;
import io.smal.cli.findings.Certificates;
import io.smal.cli.findings.Choices;
import io.smal.cli.findings.ClassifierCharts;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.FitCharts;
import io.smal.cli.findings.Fits;
import io.smal.cli.findings.Varied;
import io.smal.cli.option.Arguments;
import io.smal.cli.option.FoldOptions;
import io.smal.cli.option.HelpLayout;
import io.smal.cli.option.Measures;
import io.smal.cli.option.RangeOptions;
import io.smal.cli.option.Setting;
import io.smal.cli.terminal.Job;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.data.DataSet;
import io.smal.model.Choice;
import io.smal.model.Classes;
import io.smal.model.LinearModel;
import io.smal.model.Loss;
import io.smal.model.NeymanPearson;
import io.smal.model.RocCurve;
import io.smal.model.Sweep;
import io.smal.model.Tuning;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code smal np}. */
@Command(
    name = "np",
    header = "Classify with a bound on one class's errors (Neyman-Pearson).",
    description =
        "Minimises the other class's mean loss plus the penalties, with the protected class's mean"
            + " loss at most alpha. That is a bound on a loss, and the error rate is usually far"
            + " lower: --match-error-rate moves the threshold to meet it. Both hold on the training"
            + " rows, and --delta makes a promise about new ones. A budget or a penalty with no"
            + " value, or several, is chosen by cross-validation. --out saves the model, for smal predict.",
    footer = {
      "%nExamples:",
      "  smal np cells.csv --target diagnosis --protect malignant --alpha 0.05 --budget l1=10",
      "  smal np cells.csv --target diagnosis --protect malignant --alpha 0.05 --budget l1 --folds 5",
      "  smal np cells.csv --target diagnosis --protect malignant --alpha 0.05 --delta 0.05 --budget l2=1"
    })
final class NeymanPearsonCommand extends LinearCommand {
  /** A threshold is worth a note if it catches this much more of the other class. */
  private static final double NOTABLE_GAIN = 0.02;

  @Option(
      names = "--protect",
      paramLabel = "LABEL",
      required = true,
      description = "The class whose errors are bounded.")
  String label = "";

  @Option(
      names = "--alpha",
      paramLabel = "A",
      required = true,
      description = "The most mean loss of the protected class, which is not its error rate.")
  double alpha;

  @Option(
      names = "--match-error-rate",
      description =
          "Set the threshold so that the share A of the protected training rows, at most, is"
              + " misclassified.")
  boolean matching;

  @Option(
      names = "--delta",
      paramLabel = "D",
      description =
          "Set the threshold on held-out rows, so that the protected class's true error rate"
              + " exceeds A with a chance of at most D.")
  @Nullable Double delta;

  @Option(
      names = "--hold-out",
      paramLabel = "SHARE",
      description = "The share of protected rows that --delta holds out, by --seed. Default: 0.5.")
  @Nullable Double share;

  @Option(
      names = "--loss",
      paramLabel = "LOSS",
      description = "hinge (the default), logistic or absolute.")
  String loss = "hinge";

  @Mixin RangeOptions range = new RangeOptions();

  @Mixin(name = HelpLayout.FOLDS)
  FoldOptions folds = new FoldOptions("np-error");

  @Override
  DataSet read(Job job) {
    return folds.read(file, readOptions(job));
  }

  @Override
  Findings solve(Job job, Solver solver) {
    Arguments.require(share == null || delta != null, "--hold-out needs --delta");
    Arguments.require(
        !matching || delta == null,
        "--delta and --match-error-rate both set the threshold; pass one");
    NeymanPearson estimator =
        NeymanPearson.protecting(label, alpha).loss(Loss.parse(loss)).seed(folds.seed);
    estimator = Arguments.with(estimator, delta, NeymanPearson::delta);
    estimator = Arguments.with(estimator, share, NeymanPearson::holdOut);
    estimator = matching ? estimator.matchingErrorRate() : estimator;
    folds.check();
    List<Setting> settings = model.settings();
    List<Setting> varying = range.varying(settings, 2);
    DataSet data = readWithResponse(job);
    Measures measures = measures(settings, data, job);
    estimator = measures.applyTo(estimator);
    String title = "Neyman-Pearson classifier with " + loss + " loss";
    if (varying.isEmpty() && !folds.isAsked()) {
      NeymanPearson.Result result = estimator.solver(job.single(solver)).fit(data);
      return completed(
          Certificates.of(title, describe(data), result.model().summary()), result, data, job);
    }
    List<Sweep> sweeps = range.sweeps(varying, measures);
    Choice<Tuning.Candidate<NeymanPearson.Result>> choice =
        folds.run(Tuning.of(estimator.solver(job.sweeping(solver)), sweeps), data, job);
    Choices choices = new Choices(choice, sweeps.stream().map(Varied::of).toList(), folds, job);
    choices.noteEnd(RangeOptions.GO_FURTHER);
    return completed(
        choices.findings(title, describe(data)), folds.chosen(choice).fit(), data, job);
  }

  private Findings completed(
      Findings findings, NeymanPearson.Result result, DataSet data, Job job) {
    LinearModel fitted = result.model();
    addErrors(findings, result, fitted.classes().orElseThrow());
    if (delta == null && !matching && alpha < 1 && findings.hasPoint()) {
      offerThreshold(findings, result, data, job);
    }
    Fits.Limit bound =
        new Fits.Limit(
            "alpha",
            "alpha (protected loss)",
            result.protectedLoss(),
            alpha,
            fitted.summary().gapDivisor());
    Fits.addConstraints(findings, fitted, model, bound);
    Fits.addModel(findings, fitted, model, effects);
    findings.plot(() -> FitCharts.training(fitted, data));
    ClassifierCharts.addTo(findings, fitted, data);
    return findings;
  }

  /**
   * Gives the errors at the threshold that meets alpha as a rate, with a note if they differ much.
   */
  private void offerThreshold(
      Findings findings, NeymanPearson.Result result, DataSet data, Job job) {
    LinearModel fitted = result.model();
    Classes classes = fitted.classes().orElseThrow();
    RocCurve.Confusion matched =
        RocCurve.of(fitted.predict(data).scores(), classes, data).withFalsePositiveRate(alpha);
    findings.put(
        "matched_error_rate",
        JsonText.object(
            "threshold", matched.threshold(),
            "protected_error", matched.falsePositiveRate(),
            "other_error", matched.falseNegativeRate()));
    if (result.protectedError() > alpha
        || result.otherError() - matched.falseNegativeRate() >= NOTABLE_GAIN) {
      job.note(
          ("--alpha bounds a loss, not an error rate: the model errs on "
                  + Words.percent(result.protectedError()))
              + (" of '" + classes.negative() + "' and " + Words.percent(result.otherError()))
              + (" of '"
                  + classes.positive()
                  + "'; at the threshold "
                  + Words.number(matched.threshold(), 4))
              + (" it errs on " + Words.percent(matched.falsePositiveRate()))
              + (" and " + Words.percent(matched.falseNegativeRate()))
              + " (--match-error-rate sets that threshold, and --delta one that holds for new rows)");
    }
  }

  private void addErrors(Findings findings, NeymanPearson.Result result, Classes classes) {
    findings.put("protected_loss", result.protectedLoss());
    findings.put("protected_error", result.protectedError());
    findings.put("other_error", result.otherError());
    String rows = " of the training rows of ";
    findings.pointFact(
        "protected error", Words.percent(result.protectedError()) + rows + classes.negative());
    findings.pointFact(
        "other error", Words.percent(result.otherError()) + rows + classes.positive());
    if (delta == null) {
      findings.pointFact("new data", "no promise: --delta gives one");
      return;
    }
    NeymanPearson.HeldOut held = result.heldOut().orElseThrow();
    findings.put(
        "held_out",
        JsonText.object(
            "rows",
            held.rows(),
            "rank",
            held.rank(),
            "threshold",
            held.threshold(),
            "error",
            held.error()));
    findings.pointFact(
        "threshold",
        (Words.number(held.threshold()) + ", score " + held.rank())
            + (" in order of " + Words.count(held.rows(), "held-out row")));
    findings.pointFact(
        "new data",
        ("the protected error is at most " + Words.percent(alpha))
            + (", with confidence " + Words.number(100 * (1 - delta), 9) + "%"));
  }
}
