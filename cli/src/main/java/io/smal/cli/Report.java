package io.smal.cli;

import io.smal.Progress;
import io.smal.cli.findings.Certificates;
import io.smal.cli.findings.Choices;
import io.smal.cli.findings.Coefficients;
import io.smal.cli.findings.Effects;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.FitCharts;
import io.smal.cli.findings.Fits;
import io.smal.cli.findings.Frontiers;
import io.smal.cli.findings.Kernels;
import io.smal.cli.findings.PathFindings;
import io.smal.cli.findings.SweepCharts;
import io.smal.cli.findings.Varied;
import io.smal.cli.option.FoldOptions;
import io.smal.cli.option.ModelOptions;
import io.smal.cli.option.OutputOptions;
import io.smal.cli.report.HtmlReport;
import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.Interruption;
import io.smal.cli.terminal.Job;
import io.smal.data.DataSet;
import io.smal.model.Choice;
import io.smal.model.CvarPortfolio;
import io.smal.model.KernelModel;
import io.smal.model.LinearConstraint;
import io.smal.model.LinearModel;
import io.smal.model.Model;
import io.smal.model.Note;
import io.smal.model.RegularizationPath;
import io.smal.model.Screening;
import io.smal.model.Selection;
import io.smal.model.Sweep;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The page of {@code --report}, for a result that no command made. It serves the Python package,
 * which reaches the public methods of a class that is not API.
 */
final class Report {
  private final Findings findings;
  private final List<Note> notes;

  private Report(Findings findings) {
    this.findings = findings;
    notes = new ArrayList<>(findings.notes);
  }

  public static Report ofFit(String title, String subject, Model model, List<Progress> history) {
    Findings findings = Certificates.of(title, subject, model.summary());
    if (!history.isEmpty()) {
      findings.plot(() -> FitCharts.convergence(history));
    }
    return new Report(findings);
  }

  /** Starts the report of a cross-validation: over the sweeps, or over a kernel model's C and p. */
  public static Report ofChoice(
      String title, String subject, Choice<?> choice, String rule, List<Sweep> sweeps) {
    FoldOptions options = new FoldOptions(choice.criterion().name());
    options.rule = rule;
    List<Varied> varied =
        choice.best().model() instanceof KernelModel
            ? List.of(Varied.parameter("C"), Varied.parameter("p"))
            : sweeps.stream().map(Varied::of).toList();
    Findings findings = new Choices(choice, varied, options, silentJob()).findings(title, subject);
    if (choice instanceof Selection selection && sweeps.size() == 1) {
      SweepCharts.addCoefficients(findings, selection, Effects.RAW);
    }
    return new Report(findings);
  }

  public static Report ofPath(String subject, RegularizationPath path, Sweep sweep) {
    OutputOptions output = new OutputOptions();
    output.verbose = true;
    return new Report(
        new PathFindings(path, sweep, silentJob()).findings(subject, output, Effects.RAW));
  }

  public static Report ofFrontier(String subject, CvarPortfolio.Frontier frontier, String risk) {
    return new Report(
        new Frontiers(frontier, risk, silentJob()).findings(subject, new OutputOptions()));
  }

  private static Job silentJob() {

    Console console = new Console(Writer.nullWriter(), Writer.nullWriter(), false);
    return new Job(
        console,
        new Interruption(),
        /* quiet= */ true,
        /* verbose= */ false,
        Double.POSITIVE_INFINITY);
  }

  public void addFact(String label, String text) {
    findings.pointFact(label, text);
  }

  /** Adds a linear model's constraints, and its coefficients or holdings. */
  public void addLinear(
      LinearModel model,
      boolean hasIntercept,
      boolean standardized,
      @Nullable Double sum,
      List<LinearConstraint> constraints) {
    ModelOptions options = new ModelOptions();
    options.noIntercept = !hasIntercept;
    options.standardize = standardized;
    options.sum = sum;
    options.linear = constraints;
    Fits.addConstraints(findings, model, options);
    if (model.loss().isPresent() || model.classes().isPresent()) {
      Fits.addModel(findings, model, options, Effects.RAW);
    } else {
      new Coefficients(model)
          .addTo(findings, "Holdings", "asset", OptionalDouble.empty(), Effects.RAW);
    }
  }

  public void addKernels(KernelModel model, double cost, double norm) {
    Kernels.add(findings, model, cost, norm);
  }

  /** Adds the fit to the training rows, and the notes on their columns. */
  public void addTraining(Model model, DataSet data) {
    Fits.addMetrics(findings, model, data);
    notes.addAll(Screening.of(data).asFeatures());
  }

  public String html() throws IOException {
    StringWriter page = new StringWriter();
    new HtmlReport(page).write(findings, notes.stream().map(Note::text).toList());
    return page.toString();
  }
}
