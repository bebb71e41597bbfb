package io.smal.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApplicationsTest extends CommandTest {
  private static final String SCENARIOS = "a,b\n1,-3\n-3,1\n";

  @Test
  void neymanPearsonSpendsAlphaOnTheProtectedClass() {
    // With a slope of 1/4, hinge losses are 1/2 + b on one side and 1/2 - b on the other.
    String command = "np ~/classes.csv --target kind --protect no --alpha 0.4 --budget l1=0.25";
    Outcome fit = solved(command);
    assertNear(fit.number("objective"), 0.6);
    assertNear(fit.number("intercept"), -0.1);
    assertNear(fit.number("multipliers", "alpha"), 1);
    assertNear(fit.number("protected_loss"), 0.4);
    assertThat(run(command).exits(0).lines())
        .contains(
            "protected error 0% of the training rows of no",
            "other error 0% of the training rows of yes", "alpha (protected loss) 0.4 0.4 yes 1");
  }

  @Test
  void deltaSetsTheThresholdOnHeldOutRows() throws IOException {
    String command = "np ~/many.csv --target y --protect 0 --alpha 0.05 --delta 0.05 --budget l1=1";
    write("many.csv", overlapping(116));
    run(command).isRefused("59");
    write("many.csv", overlapping(200));
    Outcome fit = run(command + " --json --out ~/model.json").exits(0);
    assertThat(fit.number("held_out", "rows")).isEqualTo(100);
    assertThat(fit.number("held_out", "rank")).isEqualTo(99);
    assertThat(fit.at("classes", "threshold")).isEqualTo(fit.at("held_out", "threshold"));
    assertThat(run(command + " --json --seed 1").at("held_out")).isNotEqualTo(fit.at("held_out"));
    assertThat(run(command + " --json --hold-out 0.3").number("held_out", "rows")).isEqualTo(60);
    assertThat(run(command).lines())
        .contains("new data the protected error is at most 5%, with confidence 95%");
  }

  private static String overlapping(int rowsInEachClass) {
    Random random = new Random(1);
    return IntStream.range(0, 2 * rowsInEachClass)
        .mapToObj(i -> (4 * (i % 2) + random.nextGaussian()) + "," + (i % 2) + ".0\n")
        .collect(joining("", "x,y\n", ""));
  }

  @Test
  void identicalKernelsShareTheWeightAndTheModelPredicts() {
    String command =
        "mkl ~/classes.csv --target kind --positive yes --kernel linear linear --p 2 --C 10";
    Outcome fit = run(command + " --json --out ~/model.json").exits(0);
    assertNear(fit.number("theta", 0), Math.sqrt(0.5));
    assertNear(fit.number("theta", 1), Math.sqrt(0.5));
    assertNear(fit.number("objective"), 0.5 / Math.sqrt(2));
    assertThat(run(command).lines()).contains("linear 0.707107");
    assertThat(run("predict ~/model.json ~/classes.csv --json").at("prediction"))
        .isEqualTo(List.of("no", "no", "yes", "yes"));
    run("mkl ~/classes.csv --target kind --kernel precomputed").isRefused("library");
  }

  @Test
  void aKernelReadsItsOwnStandardizedColumns() throws IOException {
    write(
        "people.csv",
        "income,site,age,y\n10000,north,1,0\n10000,north,9,0\n90000,south,2,1\n90000,south,7,1\n");
    String mkl = "mkl ~/people.csv --target y --encode site --C 100 --json --kernel ";
    // Standardised, the incomes are -1 and 1, so w = 1.
    Outcome fit = run(mkl + "linear@income --standardize --out ~/model.json").exits(0);
    assertNear(fit.number("objective"), 0.5);
    assertThat(fit.at("kernels")).isEqualTo(List.of("linear@income"));
    assertThat(run("predict ~/model.json ~/people.csv --json").at("prediction"))
        .isEqualTo(List.of("0", "0", "1", "1"));
    // The two indicators of the site take w = (-1, 1).
    assertNear(run(mkl + "linear@site").number("objective"), 1);
    run(mkl + "linear@wage").isRefused("no feature named 'wage'");
    run(mkl + "linear@age..income").isRefused("is empty");
    run(mkl + "linear@age,").isRefused("needs a column");
  }

  @Test
  void portfolioTakesAsMuchRiskAsItMay() throws IOException {
    write("returns.csv", "risky,cash\n6,0\n-2,0\n");
    Outcome fit = solved("cvar ~/returns.csv --level 0.5 --limit 0.5");
    assertNear(fit.number("coefficients", "risky"), 0.25);
    assertNear(fit.number("mean_return"), 0.5);
    assertNear(fit.number("multipliers", "limit"), 1);
    run("cvar ~/returns.csv --level 0.5 --limit 1 --target cash").isRefused("no response");
  }

  @Test
  void anUnreachableLimitNamesTheLeastThatIsReachable() throws IOException {
    write("returns.csv", SCENARIOS);
    String command = "cvar ~/returns.csv --level 0.5 --limit 0.5";
    assertThat(run(command).exits(3).lines())
        .contains("least CVaR 1, so the limit of 0.5 cannot be met");
    Outcome json = run(command + " --json").exits(3);
    assertNear(json.number("least_cvar"), 1);
    assertThat(json.error()).contains("least reachable CVaR is 1");
  }

  @Test
  void solveNamesVariablesAndGivesAMultiplierForEachRow() throws IOException {
    write("rows.csv", "1,0\n0,1\n");
    write("problem.json", PROBLEM);
    Outcome result = solved("solve ~/problem.json --out ~/result.json");
    assertNear(result.number("objective"), 2.5);
    assertNear(result.number("coefficients", "v"), 2);
    assertNear(Math.abs(result.number("multipliers", "floor", 1)), 2);
    assertThat(read("result.json")).isEqualTo(result.out());
    run("solve ~/problem.json --quiet --out ~/rows.csv").isRefused("also an input");
    run("solve ~/problem.json --skip 1").isRefused("--skip");
    write("problem.json", PROBLEM.replace("at_least", "above"));
    run("solve ~/problem.json --quiet").isRefused("subject_to");
  }

  @ParameterizedTest
  @ValueSource(strings = {"basis-pursuit-denoising", "dantzig-selector", "minimax-fit"})
  void examplesAreSolved(String name) {
    assertThat(run("solve ../examples/problems/" + name + ".json").exits(0).lines())
        .contains("status optimal");
  }

  private static final String PROBLEM =
      """
      {"format": "smal-problem", "version": 1, "variables": ["u", "v"],
       "minimize": {"function": "half_squared_norm"},
       "subject_to": {"name": "floor", "rows": {"operator": "matrix", "matrix": "rows.csv"}, "at_least": [1, 2]}}
      """;
}
