package io.smal.cli;

import io.smal.Solver;
import io.smal.data.DataSet;
import io.smal.model.CvarPortfolio;
import io.smal.model.LinearModel;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code smal cvar}. */
@Command(
    name = "cvar",
    header = "Choose the portfolio of best mean return within a limit on CVaR.",
    description =
        "DATA has a row for each scenario and a column of returns for each asset. Holdings are at"
            + " least 0 and sum to 1, unless --lower or --sum says otherwise. --out saves them as"
            + " a model, whose predictions are the portfolio's returns.",
    footer = {"%nExample:", "  smal cvar returns.csv --level 0.95 --limit 0.5 --upper 0.4"})
final class CvarCommand extends LinearCommand {
  @Option(
      names = "--level",
      paramLabel = "L",
      required = true,
      description = "CVaR is the mean of the worst 1 - L share of losses.")
  double level;

  @Option(
      names = "--limit",
      paramLabel = "V",
      required = true,
      description = "The most CVaR, in the units of the returns.")
  double limit;

  @Override
  Findings solve(Job job, Solver solver) {
    Arguments.require(
        columns.target == null && columns.response == null,
        "cvar has no response; --ignore leaves out a column that is no asset");
    CvarPortfolio estimator = CvarPortfolio.of(level, limit);
    List<Setting> settings = fixedSettings();
    DataSet returns = read(job);
    estimator = measures(settings, returns, job).applyTo(estimator);
    CvarPortfolio.Result result = estimator.solver(job.single(solver)).fit(returns);

    LinearModel holdings = result.model();
    String risk = "CVaR at level " + Words.number(level);
    Findings findings =
        Certificates.of("Portfolio with limited " + risk, describe(returns), holdings.summary());
    findings.put("mean_return", result.meanReturn());
    findings.put("cvar", result.cvar());
    findings.pointFact("mean return", Words.number(result.meanReturn()));
    if (result.leastCvar().isPresent()) {
      double least = result.leastCvar().getAsDouble();
      findings.put("least_cvar", least);
      if (output.json) {
        job.remark("the least reachable CVaR is " + Words.number(least));
      }
      findings.fact(
          "least CVaR",
          Words.number(least) + ", so the limit of " + Words.number(limit) + " cannot be met");
    }
    Fits.addConstraints(
        findings,
        holdings,
        model,
        new Fits.Limit("limit", risk, result.cvar(), limit, usualReturn(holdings, returns)));
    Fits.addSaved(findings, holdings);
    findings.put("intercept", 0);
    new Coefficients(holdings).addTo(findings, "Holdings", "asset", OptionalDouble.empty());
    findings.plot(() -> FitCharts.losses(holdings, returns, result.cvar()));
    return findings;
  }

  /** Returns the median size of the portfolio's returns. Their mean can be one scenario's doing. */
  private static double usualReturn(LinearModel holdings, DataSet returns) {
    double[] sizes =
        Arrays.stream(holdings.predict(returns).scores()).map(Math::abs).sorted().toArray();
    return sizes[sizes.length / 2];
  }
}
