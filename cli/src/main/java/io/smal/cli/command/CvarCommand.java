package io.smal.cli.command;

import io.smal.Solver;
import io.smal.cli.findings.Certificates;
import io.smal.cli.findings.Coefficients;
import io.smal.cli.findings.Effects;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.FitCharts;
import io.smal.cli.findings.Fits;
import io.smal.cli.findings.Frontiers;
import io.smal.cli.option.Arguments;
import io.smal.cli.option.OutputOptions;
import io.smal.cli.option.Setting;
import io.smal.cli.terminal.Job;
import io.smal.cli.text.Words;
import io.smal.data.DataSet;
import io.smal.io.DataFiles;
import io.smal.io.ModelFile;
import io.smal.model.CvarPortfolio;
import io.smal.model.LinearModel;
import io.smal.model.Measure;
import io.smal.model.Screening;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code smal cvar}. */
@Command(
    name = "cvar",
    header = "Choose a portfolio by its mean return and its CVaR.",
    description =
        "DATA has a row for each scenario and a column of returns for each asset. With --limit it"
            + " maximises the mean return, and otherwise it minimises CVaR. Holdings are at"
            + " least 0 and sum to 1, unless --lower or --sum says otherwise. --out saves them as"
            + " a model, whose predictions are the portfolio's returns.",
    footer = {
      "%nExamples:",
      "  smal cvar returns.csv --level 0.95 --limit 0.5 --upper 0.4",
      "  smal cvar returns.csv --level 0.95 --min-return 0.1 --holdings now.csv --turnover 0.2",
      "  smal cvar returns.csv --level 0.95 --frontier 20 --constraints sectors.csv --report f.html"
    })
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
      description = "The most CVaR, in the units of the returns.")
  @Nullable Double limit;

  @Option(names = "--min-return", paramLabel = "R", description = "The least mean return.")
  @Nullable Double required;

  @Option(
      names = "--holdings",
      paramLabel = "FILE",
      description =
          "What is held now: a table with the header asset,holding, or a saved .json model.")
  @Nullable Path held;

  @Option(
      names = "--turnover",
      paramLabel = "T",
      description = "The most that purchases and sales from those holdings may add up to.")
  @Nullable Double turnover;

  @Option(
      names = "--frontier",
      paramLabel = "N",
      description =
          "Find N portfolios, from the safest to that of greatest return. --out saves them as CSV,"
              + " or as JSON if the name ends in .json.")
  @Nullable Integer points;

  @Option(
      names = "--prices",
      description = "DATA holds prices, the oldest first. The returns are their relative changes.")
  boolean prices;

  @Override
  void screen(DataSet data, List<Measure> measures, Job job) {
    Screening screening = Screening.of(data);
    job.notes.addAll(prices ? screening.asPrices() : screening.asReturns());
  }

  @Override
  Findings solve(Job job, Solver solver) {
    Arguments.require(
        columns.target == null && columns.response == null,
        "cvar has no response; --ignore leaves out a column that is no asset");
    Arguments.require(
        (held == null) == (turnover == null), "--holdings and --turnover go together");
    CvarPortfolio estimator =
        limit == null ? CvarPortfolio.safest(level) : CvarPortfolio.of(level, limit);
    estimator = Arguments.with(estimator, required, CvarPortfolio::returning);
    List<Setting> settings = fixedSettings();
    DataSet table = read(job);
    estimator = measures(settings, table, job).applyTo(estimator);
    DataSet returns = prices ? CvarPortfolio.returnsOf(table) : table;
    if (held != null && turnover != null) {
      estimator = estimator.turnover(holdings(held, returns, job), turnover);
    }
    if (points == null) {
      return findings(estimator.solver(job.single(solver)).fit(returns), returns, job);
    }
    CvarPortfolio.Frontier frontier =
        estimator.solver(job.sweeping(solver)).frontier(returns, points, job::afterFit);
    Findings findings = new Frontiers(frontier, risk(), job).findings(describe(returns), output);
    addReach(findings, frontier.points().get(0), job);
    return findings;
  }

  private Map<String, Double> holdings(Path file, DataSet returns, Job job) {
    if (!OutputOptions.isJson(file)) {
      return DataFiles.readHoldings(file, returns.schema(), format.readOptions(job::note));
    }
    if (ModelFile.read(file) instanceof LinearModel saved) {
      return saved.nonzeros();
    }
    throw new IllegalArgumentException(file + ": this model is no portfolio");
  }

  private String risk() {
    return "CVaR at level " + Words.number(level);
  }

  private Findings findings(CvarPortfolio.Result result, DataSet returns, Job job) {
    LinearModel holdings = result.model();
    String title = "Portfolio with " + (limit == null ? "the least " : "limited ") + risk();
    Findings findings = Certificates.of(title, describe(returns), holdings.summary());
    findings.json.putAll(Frontiers.figures(result));
    findings.pointFact("mean return", Words.number(result.meanReturn()));
    if (limit == null) {
      findings.pointFact("CVaR", Words.number(result.cvar()));
    }
    addReach(findings, result, job);
    Fits.addConstraints(findings, holdings, model, limits(result, returns));
    Fits.addSaved(findings, holdings);
    findings.put("intercept", 0);
    new Coefficients(holdings)
        .addTo(findings, "Holdings", "asset", OptionalDouble.empty(), Effects.RAW);
    findings.plot(() -> FitCharts.losses(holdings, returns, result.cvar()));
    return findings;
  }

  private Fits.Limit[] limits(CvarPortfolio.Result result, DataSet returns) {
    double usual = usualReturn(result.model(), returns);
    List<Fits.Limit> limits = new ArrayList<>();
    if (limit != null) {
      limits.add(new Fits.Limit("limit", risk(), result.cvar(), limit, usual));
    }
    if (required != null && Double.isFinite(required)) {
      limits.add(new Fits.Limit("return", "mean return", result.meanReturn(), required, usual));
    }
    if (turnover != null) {
      double traded = result.turnover().orElseThrow();
      double size = Arrays.stream(result.model().coefficients()).map(Math::abs).sum();
      limits.add(new Fits.Limit("turnover", "turnover", traded, turnover, size));
    }
    return limits.toArray(Fits.Limit[]::new);
  }

  /** Says what can be had in place of a limit or a return that cannot. */
  private void addReach(Findings findings, CvarPortfolio.Result result, Job job) {
    if (limit != null && result.leastCvar().isPresent()) {
      double least = result.leastCvar().getAsDouble();
      findings.put("least_cvar", least);
      remark("the least reachable CVaR is " + Words.number(least), job);
      findings.fact(
          "least CVaR",
          Words.number(least) + ", so the limit of " + Words.number(limit) + " cannot be met");
    }
    if (required != null && result.greatestReturn().isPresent()) {
      double most = result.greatestReturn().getAsDouble();
      findings.put("greatest_return", most);
      remark("the greatest reachable mean return is " + Words.number(most), job);
      findings.fact(
          "greatest return",
          Words.number(most) + ", so a return of " + Words.number(required) + " cannot be had");
    }
  }

  private void remark(String line, Job job) {
    if (output.json) {
      job.remark(line);
    }
  }

  /** Returns the median size of the portfolio's returns. Their mean can be one scenario's doing. */
  private static double usualReturn(LinearModel holdings, DataSet returns) {
    double[] sizes =
        Arrays.stream(holdings.predict(returns).scores()).map(Math::abs).sorted().toArray();
    return sizes[sizes.length / 2];
  }
}
