package io.smal.cli.command;

import io.smal.Solver;
import io.smal.cli.findings.Certificates;
import io.smal.cli.findings.Choices;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.Fits;
import io.smal.cli.findings.Kernels;
import io.smal.cli.findings.Varied;
import io.smal.cli.option.Arguments;
import io.smal.cli.option.FoldOptions;
import io.smal.cli.option.HelpLayout;
import io.smal.cli.option.Setting;
import io.smal.cli.terminal.Job;
import io.smal.data.DataSet;
import io.smal.model.Choice;
import io.smal.model.Kernel;
import io.smal.model.KernelModel;
import io.smal.model.MultipleKernel;
import io.smal.model.Screening;
import io.smal.model.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code smal mkl}. */
@Command(
    name = "mkl",
    header = "Learn a support vector classifier and the weights of its kernels.",
    description =
        "Minimises 1/2 sum_m |w_m|^2 / theta_m + C sum_i hinge_i over theta >= 0 with"
            + " |theta|_p <= 1. Of several values for C or p, cross-validation chooses one."
            + " --out saves the model, for smal predict.",
    footer = {
      "%nExamples:",
      "  smal mkl sonar.csv --target object --positive mine --kernel linear rbf:0.5 poly:2 --p 2",
      "  smal mkl people.csv --target buys --standardize --kernel rbf:1@age,income linear@q1..q9",
      "  smal mkl sonar.csv --target object --kernel rbf:0.1 rbf:1 --C 0.1,1,10,100 --folds 5"
    })
final class MultipleKernelCommand extends DataCommand {
  private static final String TITLE = "Multiple kernel classifier";

  @Option(
      names = "--kernel",
      paramLabel = "K...",
      required = true,
      preprocessor = Arguments.Several.class,
      description =
          "linear, rbf:G for exp(-G |x - z|^2), or poly:D for (1 + x.z)^D."
              + " With @ and columns, as in rbf:1@age,income or linear@x1..x9, it reads only those.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--positive",
      paramLabel = "LABEL",
      description = "The class with y = +1. Default: of two labels, the one that sorts last.")
  @Nullable String positive;

  @Option(
      names = "--p",
      paramLabel = "P[,P...]",
      description = "The norm of theta, from 1 (the default, which uses few kernels) to inf.")
  String normText = "1.0";

  @Option(
      names = "--C",
      paramLabel = "C[,C...]",
      description = "The cost of hinge loss. Default: 1.")
  String costText = "1.0";

  @Option(
      names = "--standardize",
      description = "Kernels read each column less its mean, over its standard deviation.")
  boolean standardize;

  @Mixin(name = HelpLayout.FOLDS)
  FoldOptions folds = new FoldOptions("accuracy");

  @Override
  DataSet read(Job job) {
    return folds.read(file, readOptions(job));
  }

  @Override
  Findings solve(Job job, Solver solver) {
    List<Kernel> kernels = names.stream().map(Kernel::parse).toList();
    Arguments.require(
        kernels.stream().noneMatch(Kernel::isPrecomputed),
        "only the library takes precomputed kernels");
    folds.check();
    double[] costs = numbers("--C", costText);
    double[] norms = numbers("--p", normText);
    MultipleKernel estimator = MultipleKernel.of(kernels).norm(norms[0]).cost(costs[0]);
    estimator = Arguments.with(estimator, positive, MultipleKernel::positive);
    estimator = standardize ? estimator.standardize() : estimator;
    DataSet data = readWithResponse(job);
    Screening screening = Screening.of(data);
    job.notes.addAll(screening.asFeatures());
    kernels.stream()
        .flatMap(kernel -> screening.under(kernel).stream())
        .limit(standardize ? 0 : 1)
        .forEach(job.notes::add);
    if (costs.length == 1 && norms.length == 1 && !folds.isAsked()) {
      KernelModel fitted = estimator.solver(job.single(solver)).fit(data);
      Findings findings = Certificates.of(TITLE, describe(data), fitted.summary());
      return completed(findings, fitted, data, costs[0], norms[0]);
    }
    Choice<Tuning.Candidate<KernelModel>> choice =
        folds.run(Tuning.of(estimator.solver(job.sweeping(solver)), costs, norms), data, job);
    Choices choices =
        new Choices(choice, List.of(Varied.parameter("C"), Varied.parameter("p")), folds, job);
    choices.noteEnd("try larger values too");
    Tuning.Candidate<KernelModel> chosen = folds.chosen(choice);
    Findings findings = choices.findings(TITLE, describe(data));
    return completed(findings, chosen.fit(), data, chosen.values().get(0), chosen.values().get(1));
  }

  private static double[] numbers(String flag, String text) {
    return Arrays.stream(text.split(",", -1))
        .mapToDouble(word -> Setting.number(flag + " " + text + ": ", word))
        .toArray();
  }

  private static Findings completed(
      Findings findings, KernelModel fitted, DataSet data, double cost, double norm) {
    Kernels.add(findings, fitted, cost, norm);
    Fits.addMetrics(findings, fitted, data);
    return findings;
  }
}
