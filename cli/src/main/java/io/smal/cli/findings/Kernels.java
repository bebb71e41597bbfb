package io.smal.cli.findings;

import io.smal.cli.text.Words;
import io.smal.model.Kernel;
import io.smal.model.KernelModel;
import io.smal.model.SupportVectors;
import java.util.Arrays;
import java.util.List;

/** The findings of kernel learning. */
public final class Kernels {
  private Kernels() {}

  public static void add(Findings findings, KernelModel fitted, double cost, double norm) {
    double[] theta = fitted.theta();
    SupportVectors support = fitted.expansion().vectors();
    int vectors = support.size();
    List<String> labels = fitted.expansion().kernels().stream().map(Kernel::name).toList();
    findings.plot(
        () -> FitCharts.bars("Kernel weights", "kernel", "theta", new Coefficients(labels, theta)));
    Fits.addSaved(findings, fitted);
    findings.put("intercept", fitted.intercept());
    findings.put("kernels", labels);
    findings.put("theta", theta);
    findings.put("support_vectors", vectors);
    findings.put("support_rows", Arrays.stream(support.rows()).boxed().toList());
    findings.put("support_coefficients", support.coefficients());
    findings.pointFact(
        "model",
        Words.count(vectors, "support vector") + ", intercept " + Words.number(fitted.intercept()));
    findings.add(
        new Table(
            "Kernel weights, with p = " + Words.number(norm) + " and C = " + Words.number(cost),
            List.of("kernel", "theta"),
            theta.length,
            m -> List.of(labels.get(m), Words.number(theta[m]))));
  }
}
