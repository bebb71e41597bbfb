package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest extends CommandTest {
  private static final String PATH = "path ~/plane.csv --target y ";
  private static final String CV = "cv ~/noisy.csv --target y ";

  @BeforeEach
  void writeNoisyData() throws IOException {
    Random random = new Random(2);
    StringBuilder rows = new StringBuilder("a,b,c,d,e,f,y\n");
    for (int i = 0; i < 30; i++) {
      double[] x = IntStream.range(0, 6).mapToDouble(j -> random.nextGaussian()).toArray();
      Arrays.stream(x).forEach(value -> rows.append(value).append(','));
      rows.append(3 * x[0] + random.nextGaussian()).append('\n');
    }
    write("noisy.csv", rows.toString());
  }

  @Test
  void theDefaultPathIsTheLassoInAHundredCertifiedPoints() {
    Outcome path = run(PATH + "--json").exits(0);
    assertThat(path.size("points")).isEqualTo(100);
    assertThat(path.at("role")).isEqualTo("penalty");
    assertNear(path.number("points", 0, "value"), 3);
    for (int k = 1; k < 100; k += 7) {
      assertThat(path.number("points", k, "gap")).isLessThanOrEqualTo(1e-6);
      assertNear(
          path.number("points", k, "coefficients", "a"), 3 - path.number("points", k, "value"));
    }
    assertThat(run(PATH).lines())
        .contains(
            "points 100 of 100 optimal, 100 with a proven bound",
            "12 of the 100 points; --csv lists them all");
  }

  @Test
  void pointsAndDepthShapeTheRange() {
    Outcome path = solved(PATH + "--points 3 --depth 0.25");
    assertThat(path.size("points")).isEqualTo(3);
    assertNear(path.number("points", 2, "value"), 0.75);
  }

  @Test
  void givenValuesVaryWhileTheRestStayFixed() throws IOException {
    Outcome path = run(PATH + "--budget l1=9,1 linf=2 --csv --out ~/path.csv").exits(0);
    assertThat(path.lines().get(0))
        .isEqualTo(
            "value,status,objective,lower_bound,gap,violation,nonzeros,intercept,beta:a,beta:b");
    assertThat(path.lines()).hasSize(3);
    assertThat(path.lines().get(2)).startsWith("9,optimal,");
    assertNear(Double.parseDouble(path.lines().get(2).split(",", -1)[8]), 2);
    assertThat(read("path.csv")).isEqualTo(path.out());
    assertThat(run(PATH + "--budget l1=1,2 --json --out ~/path.json").out())
        .isEqualTo(read("path.json"));
  }

  @Test
  void infeasiblePointsOfAPathHaveNoCoefficients() {
    String command = PATH + "--budget l1=1,4 --lower 1 ";
    assertThat(run(command + "--csv").exits(0).lines().get(1)).isEqualTo("1,infeasible,,,,,,,,");
    assertThat(run(command).lines()).contains("1 infeasible");
  }

  @Test
  void crossValidationSavesItsChoice() throws IOException {
    Outcome best = run(CV + "--points 20 --json --out ~/model.json").exits(0);
    assertThat(best.number("folds")).isEqualTo(10);
    assertThat(best.number("coefficients", "a")).isBetween(2.4, 3.6);
    double least =
        IntStream.range(0, 20)
            .mapToDouble(k -> best.number("candidates", k, "score"))
            .min()
            .orElseThrow();
    assertThat(best.number("best", "score")).isEqualTo(least);
    assertThat(best.at("measures", 0, "setting")).isEqualTo(best.at("best", "values", 0));
    assertThat(new Outcome(0, read("model.json"), "").at("coefficients"))
        .isEqualTo(best.at("coefficients"));

    Outcome tighter = run(CV + "--points 20 --json --choose 1se").exits(0);
    assertThat(tighter.number("measures", 0, "setting"))
        .isEqualTo(best.number("one_standard_error", "values", 0))
        .isGreaterThan(best.number("best", "values", 0));
  }

  @Test
  void foldsSeedAndMetricReachTheSearch() {
    String command = CV + "--budget l1 tv --points 3 --folds 3 --metric R2 --json";
    Outcome grid = run(command).exits(0);
    assertThat(grid.size("candidates")).isEqualTo(9);
    assertThat(grid.number("folds")).isEqualTo(3);
    assertThat(grid.number("best", "score")).isBetween(0.7, 1.0);
    assertThat(run(command).at("candidates")).isEqualTo(grid.at("candidates"));
    assertThat(run(command + " --seed 5").at("candidates")).isNotEqualTo(grid.at("candidates"));
  }

  @ParameterizedTest
  @CsvSource({"path, 1", "path, 60", "cv, 1", "cv, 60", "cv, 1000"})
  void ctrlCWritesTheBestSoFar(String command, int question) throws IOException {
    interruptAt(question);
    Outcome stopped =
        run(command + " ~/noisy.csv --target y --out ~/result.json --report ~/page.html").exits(4);
    assertThat(stopped.lines()).contains("status interrupted: this is the best result so far");
    assertThat(read("result.json")).contains("intercept");
    assertThat(read("page.html")).endsWith("</html>\n");
  }

  @Test
  void theLimitOnTimeCoversTheWholeSweep() {
    Outcome stopped = run(CV + "--max-seconds 0 --json").exits(4);
    assertThat(stopped.at("status")).isEqualTo("limit_reached");
    assertThat(stopped.size("candidates")).isEqualTo(1);
  }

  @Test
  void unclearSweepsAreRefused() {
    run(PATH + "--budget l1=1").isRefused("nothing varies");
    run(PATH + "--budget l1 tv").isRefused("at most 1");
    run(CV + "--budget l1 tv l2").isRefused("at most 2");
    run(PATH + "--budget l1=1,2 --points 5").isRefused("--points");
    run(PATH + "--csv --json").isRefused("not both");
    run(CV + "--choose worst").isRefused("best or 1se");
  }

  @Test
  void aSearchThatIsCutShortSaysSoInItsModel() throws IOException {
    String command =
        "cv ~/plane.csv --target y --penalty l1=2,0.5,0.1 --folds 4 --out ~/model.json";
    assertThat(run(command).exits(0).out()).contains("held-out loss", "held-out mse");
    assertThat(new Outcome(0, read("model.json"), "").at("fit", "search", "status"))
        .isEqualTo("optimal");
    int hidden = 0;
    for (int question = 1; question < 200; question += 3) {
      interruptAt(question);
      Outcome outcome = run(command);
      Outcome saved = new Outcome(0, read("model.json"), "");
      if (outcome.code() == 4 && saved.at("fit", "status").equals("optimal")) {
        assertThat(saved.at("fit", "search", "status")).isEqualTo("interrupted");
        assertThat(outcome.error()).contains("cut short");
        hidden++;
      }
    }
    assertThat(hidden).isPositive();
    run("predict ~/model.json ~/plane.csv").exits(0);
  }
}
