package io.smal.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits that are right as stated, but are not what the user meant. */
class TrapsTest extends CommandTest {
  private final Random random = new Random(2);

  private void table(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    write(name, IntStream.range(0, rows).mapToObj(row).collect(joining("\n", header + "\n", "\n")));
  }

  private double normal() {
    return random.nextGaussian();
  }

  @BeforeEach
  void writeTraps() throws IOException {
    table("units.csv", "big,a,y", 30, i -> 1e4 * normal() + "," + normal() + "," + i % 2);
    table("ids.csv", "id,a,y", 30, i -> i + "," + normal() + "," + i % 2);
    table(
        "codes.csv",
        "age,a,y",
        30,
        i -> (i == 4 ? 999 : 20 + i % 7) + "," + normal() + "," + i % 2);
    table("dates.csv", "day,a,b", 30, i -> 20240101 + i + "," + normal() + "," + normal());
    table("prices.csv", "a", 30, i -> "" + (50 + normal()));
  }

  @ParameterizedTest
  @CsvSource({
    "fit ~/units.csv --target y --budget l2=1, big, --standardize, --standardize",
    "path ~/units.csv --target y --points 2, big, --standardize, --exempt big",
    "mkl ~/units.csv --target y --kernel rbf:1, big, --standardize, --standardize",
    "np ~/ids.csv --target y --protect 0 --alpha 0.9 --match-error-rate, id, --ignore, --ignore id",
    "cv ~/codes.csv --target y --penalty l1=9 --penalty l2=9 --penalty ridge=1;2, age, --drop-missing, --ignore age",
    "cvar ~/dates.csv --level 0.9, day, --ignore, --ignore day",
    "cvar ~/prices.csv --level 0.9, a, --prices, --prices"
  })
  void aNoteNamesTheColumnAndTheFlagEverywhere(String line, String column, String flag, String cure)
      throws IOException {
    String command = line.replace(';', ',') + " --json --report ~/page.html ";
    Outcome outcome = run(command).exits(0);
    assertThat(outcome.at("notes", 0, "columns")).isEqualTo(List.of(column));
    String text = (String) outcome.at("notes", 0, "text");
    assertThat(text).contains("'" + column + "'", flag);
    assertThat(outcome.error()).contains(text);
    assertThat(read("page.html")).contains(text);
    assertThat(run(command + cure).exits(0).error()).doesNotContain(flag);
  }

  @Test
  void unitsDoNotMatterWithoutAMeasure() {
    assertThat(run("fit ~/units.csv --target y").exits(0).error()).isEmpty();
  }

  @Test
  void theMeanSquaredErrorIsTwiceTheLoss() {
    String command = "cv ~/plane.csv --target y --penalty l1=2,1 --folds 4";
    assertNear(
        solved(command + " --metric mse").number("best", "score"),
        2 * solved(command).number("best", "score"));
    assertNear(solved("fit ~/plane.csv --target y --penalty l1=9").number("metrics", "mse"), 10);
  }

  @Test
  void pricesBecomeReturns() throws IOException {
    write("prices.csv", "a\n100\n110\n88\n");
    Outcome outcome = solved("cvar ~/prices.csv --level 0.5 --prices");
    assertNear(outcome.number("mean_return"), -0.05);
    assertNear(outcome.number("cvar"), 0.2);
    write("prices.csv", "a\n100\n0\n");
    run("cvar ~/prices.csv --level 0.5 --prices").isRefused("row 2", "'a'");
  }

  /** On orthogonal columns, a coefficient is soft(b, V A) / (1 + V (1 - A)), for b = (3, -1). */
  @Test
  void glmnetsElasticNetHasItsClosedForm() {
    Outcome fit = solved("fit ~/plane.csv --target y --penalty glmnet=2 --l1-ratio 0.25");
    assertNear(fit.number("coefficients", "a"), 1);
    assertNear(fit.number("coefficients", "b"), -0.2);
    Outcome budget = solved("fit ~/plane.csv --target y --budget glmnet=0.69 --l1-ratio 0.25");
    assertNear(budget.number("coefficients", "a"), 1);
    Outcome path =
        solved(
            "path ~/plane.csv --target y --penalty glmnet --l1-ratio 0.25 --points 3 --depth 0.01");
    assertNear(path.number("points", 0, "value"), 12);
    assertNear(path.number("points", 2, "value"), 0.12);
    assertNear(path.number("points", 1, "coefficients", "a"), 2.7 / 1.9);
    Outcome ridge = solved("fit ~/plane.csv --target y --penalty glmnet=2 --l1-ratio 0");
    assertNear(ridge.number("coefficients", "a"), 1);
    run("fit ~/plane.csv --target y --penalty l1=1 --l1-ratio 1").isRefused("--penalty glmnet");
  }

  /**
   * Any positive slope ranks the rows by x. One protected row in 20 may lie above the threshold.
   */
  @Test
  void theThresholdCanMeetAlphaAsAnErrorRate() throws IOException {
    table("np.csv", "x,y", 40, i -> i < 20 ? i + ",sick" : (i - 9.5) + ",well");
    String command = "np ~/np.csv --target y --protect sick --alpha 0.05 --budget l1=0.1 --json";
    Outcome plain = run(command).exits(0);
    assertThat(plain.error()).contains("bounds a loss", "--match-error-rate", "5% and 40%");
    assertNear(plain.number("matched_error_rate", "other_error"), 0.4);
    Outcome matched = run(command + " --match-error-rate").exits(0);
    assertThat(matched.error()).isEmpty();
    assertNear(matched.number("protected_error"), 0.05);
    assertNear(matched.number("other_error"), 0.4);
    assertNear(
        matched.number("classes", "threshold"), plain.number("matched_error_rate", "threshold"));
    assertThat(run("np ~/classes.csv --target kind --protect no --alpha 0.1 --budget l1=5").error())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "fit, --lambda 0.1, --penalty l1=V",
    "cv, --nfolds=5, here it is --folds",
    "fit, --nfolds 5, smal cv",
    "path, --family binomial, --loss",
    "cv, --type.measure mse, --metric",
    "fit, --alpha 0.5, --l1-ratio",
    "fit, --l1_ratio 0.5, --l1-ratio"
  })
  void anotherToolsOptionGetsAHint(String command, String option, String hint) {
    run(command + " ~/plane.csv --target y " + option).isRefused("unknown option", hint);
  }
}
