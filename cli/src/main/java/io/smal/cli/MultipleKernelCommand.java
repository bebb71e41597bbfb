package io.smal.cli;

import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.model.Kernel;
import io.smal.model.KernelModel;
import io.smal.model.MultipleKernel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code smal mkl}. */
@Command(
    name = "mkl",
    header = "Learn a support vector classifier and the weights of its kernels.",
    description =
        "Minimises 1/2 sum_m |w_m|^2 / theta_m + C sum_i hinge_i over theta >= 0 with"
            + " |theta|_p <= 1. --out saves the model, for smal predict.",
    footer = {
      "%nExample:",
      "  smal mkl sonar.csv --target object --positive mine --kernel linear rbf:0.5 poly:2 --p 2"
    })
final class MultipleKernelCommand extends DataCommand {
  @Option(
      names = "--kernel",
      paramLabel = "K...",
      required = true,
      preprocessor = Arguments.Several.class,
      description = "linear, rbf:G for exp(-G |x - z|^2), or poly:D for (1 + x.z)^D.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--positive",
      paramLabel = "LABEL",
      description = "The class with y = +1. Default: the later of two labels.")
  @Nullable String positive;

  @Option(
      names = "--p",
      paramLabel = "P",
      description = "The norm of theta, from 1 (the default, which uses few kernels) to inf.")
  double norm = 1;

  @Option(names = "--C", paramLabel = "C", description = "The cost of hinge loss. Default: 1.")
  double cost = 1;

  @Override
  Findings solve(Job job, Solver solver) {
    List<Kernel> kernels = names.stream().map(Kernel::parse).toList();
    Arguments.require(
        kernels.stream().noneMatch(Kernel::isPrecomputed),
        "only the library takes precomputed kernels");
    MultipleKernel estimator = MultipleKernel.of(kernels).norm(norm).cost(cost);
    estimator = Arguments.with(estimator, positive, MultipleKernel::positive);
    DataSet data = readWithResponse(job);
    KernelModel fitted = estimator.solver(job.single(solver)).fit(data);

    Findings findings =
        Certificates.of("Multiple kernel classifier", describe(data), fitted.summary());
    double[] theta = fitted.theta();
    int vectors = fitted.expansion().vectors().size();
    List<String> labels = kernels.stream().map(Kernel::name).toList();
    findings.plot(
        () -> FitCharts.bars("Kernel weights", "kernel", new Coefficients(labels, theta)));
    Fits.addMetrics(findings, fitted, data);
    Fits.addSaved(findings, fitted);
    findings.put("intercept", fitted.intercept());
    findings.put("kernels", labels);
    findings.put("theta", theta);
    findings.put("support_vectors", vectors);
    findings.pointFact(
        "model",
        Words.count(vectors, "support vector") + ", intercept " + Words.number(fitted.intercept()));
    findings.add(
        new Table(
            "Kernel weights, with p = " + Words.number(norm) + " and C = " + Words.number(cost),
            List.of("kernel", "theta"),
            theta.length,
            m -> List.of(labels.get(m), Words.number(theta[m]))));
    return findings;
  }
}
