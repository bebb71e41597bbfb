package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.cli.command.Smal;
import io.smal.cli.terminal.Console;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest extends CommandTest {
  private static final String PLANE = "fit ~/plane.csv --target y ";
  private static final String FUSED = "fit " + TECATOR + " --budget l1=800 --budget tv=200 ";

  @Test
  void jsonHoldsTheSolutionAndItsCertificate() {
    Outcome fit = solved(PLANE + "--budget l1=1");
    assertThat(fit.at("status")).isEqualTo("optimal");
    assertNear(fit.number("objective"), 2.5);
    assertThat(fit.number("lower_bound")).isBetween(2.5 - 1e-8, 2.5 + 1e-12);
    assertThat(fit.number("violation")).isLessThanOrEqualTo(1e-12);
    assertNear(fit.number("intercept"), 10);
    assertNear(fit.number("coefficients", "a"), 1);
    assertThat(fit.at("coefficients", "b")).isNull();
    assertNear(fit.number("multipliers", "l1"), 2);
    assertThat(fit.at("backend")).isEqualTo("cpu");
    for (String work : List.of("epochs", "steps", "passes", "solve_seconds")) {
      assertThat(fit.number(work)).as(work).isPositive();
    }
    assertThat(fit.error()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--penalty l1=0.5, 2.5, -0.5",
    "--penalty=ridge=1, 1.5, -0.5",
    "--budget linf=0.5, 0.5, -0.5",
    "--budget l2=1, 0.948683, -0.316228",
    "--budget tv=0, 1, 1",
    "--budget trend=0, 3, -1",
    "--penalty elastic-net=0.5 --mix 0, 2.5, -0.5",
    "--budget group=1 --groups ~/groups.csv, 0.948683, -0.316228",
    "--penalty graph-tv=1 --edges ~/edges.csv, 2, 0",
    "--budget l1=100 linf=2, 2, -1",
    "--lower -0.25 --upper 2, 2, -0.25",
    "--lower -inf --sum 0, 2, -2",
    "--penalty l1=2 --exempt b, 1, -1",
    "--penalty l1=0.25 --factor a=4 b=2, 2, -0.5",
    "--penalty l1=0.5 ridge=1 --exempt ridge:a, 2.5, -0.25",
    "--loss huber:100, 3, -1",
    "--loss absolute, 3, -1",
    "--upper 2 --lower 5 --loss hinge --lower -0.5 --loss squared, 2, -0.5",
    "--loss quantile:0.3, 3, -1",
    "--budget l1=3 --inner ag --backend scalar --threads 1, 2.5, -0.5",
    "--budget l1=3 --inner newton --max-steps 1e6 --max-seconds 1e30, 2.5, -0.5"
  })
  void optionsReachTheModel(String options, double a, double b) throws IOException {
    write("groups.csv", "feature,group\na,g\nb,g\n");
    write("edges.csv", "from,to\na,b\n");
    Outcome fit = solved(PLANE + options);
    assertNear(fit.number("coefficients", "a"), a);
    assertNear((Double) Objects.requireNonNullElse(fit.at("coefficients", "b"), 0.0), b);
  }

  @Test
  void weightsInterceptAndStandardisingReachTheModel() throws IOException {
    write("weighted.csv", "x,y,w\n1,0,3\n1,4,1\n");
    Outcome weighted = solved("fit ~/weighted.csv --target y --weights w --no-intercept");
    assertNear(weighted.number("coefficients", "x"), 1);
    assertThat(weighted.number("intercept")).isZero();
    write("wide.csv", "x,y\n-10,-30\n10,30\n");
    assertNear(
        solved("fit ~/wide.csv --target y --standardize --budget l1=10")
            .number("coefficients", "x"),
        1);
  }

  @Test
  void summaryShowsWhatBindsAndFusedRuns() throws IOException {
    write("steps.csv", "a,b,c,d,y\n1,0,0,0,2\n0,1,0,0,2\n0,0,1,0,2\n0,0,0,1,0\n");
    Outcome fit = run("fit ~/steps.csv --target y --no-intercept --budget tv=1 l1=9 --tol 1e-12");
    assertThat(fit.exits(0).lines())
        .contains(
            "y in steps.csv: 4 rows, 4 features",
            "status optimal",
            "tv budget 1 1 yes 0.1875",
            "l1 budget 6 9 no 0",
            "Coefficients: 4 of 4 nonzero, in 2 runs",
            "a .. c 1.75 3",
            "d 0.75 1");
  }

  @Test
  void longTablesAreCutUnlessVerbose() {
    String ridge = "fit " + TECATOR + " --penalty ridge=1";
    assertThat(run(ridge).exits(0).out()).contains("51 more rows").doesNotContain("a100");
    Outcome verbose = run(ridge + " --verbose").exits(0);
    assertThat(verbose.out()).contains("a100").doesNotContain("more rows");
    assertThat(verbose.error()).contains("epoch 1, gap");
  }

  @Test
  void infeasibleProblemsExitThreeAndKeepTheOldModel() throws IOException {
    write("model.json", "old");
    Outcome fit = run(PLANE + "--budget l1=1 --lower 1 --out ~/model.json").exits(3);
    assertThat(fit.out()).contains("infeasible").doesNotContain("Coefficients");
    assertThat(fit.error()).contains("model.json was not written");
    assertThat(read("model.json")).isEqualTo("old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--max-steps 1", "--max-seconds 0"})
  void aLimitExitsFourWithATrueCertificate(String limit) throws IOException {
    Outcome fit = run(FUSED + limit + " --json --out ~/model.json").exits(4);
    assertThat(fit.at("status")).isEqualTo("limit_reached");
    assertThat(fit.number("lower_bound")).isLessThan(3.9351025);
    double loss =
        run("predict ~/model.json ../examples/tecator.csv --json").number("metrics", "loss");
    assertThat(fit.number("objective")).isCloseTo(loss, withinPercentage(1e-7));
  }

  @Test
  void ctrlCExitsFourAndWritesTheBestPoint() throws IOException {
    interruptAt(20);
    Outcome fit = run(FUSED + "--json --out ~/model.json --report ~/page.html").exits(4);
    assertThat(fit.at("status")).isEqualTo("interrupted");
    assertThat(read("model.json")).contains("interrupted");
    assertThat(read("page.html")).contains("best result so far");
  }

  @Test
  void eachOptionOfThePapersSchedulesChangesTheRun() {
    List<Object> traces = new ArrayList<>();
    for (String options :
        List.of(
            "constant",
            "geometric",
            "geometric --zeta 2",
            "geometric --rho 3",
            "geometric --eta 0.1",
            "geometric --eta-decay 1",
            "geometric --smoothing softplus",
            "geometric --smoothing none",
            "geometric --strong-convexity 1",
            "geometric --gamma eta:100")) {
      Outcome fit =
          run(
              PLANE
                  + "--budget l1=2 tv=1 --max-epochs 3 --max-steps 1e5 --tol 1e-14 --json --schedule "
                  + options);
      assertThat(fit.number("epochs")).as(options).isBetween(1.0, 3.0);
      traces.add(List.of(fit.at("steps"), fit.at("objective")));
    }
    assertThat(traces).doesNotHaveDuplicates();
  }

  @Test
  void aFailedStandardOutputStillSavesTheModel() throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    StringWriter error = new StringWriter();
    int code =
        Smal.run(
            new Console(closed, error, false), interruption, words(PLANE + "--out ~/model.json"));
    assertThat(code).isEqualTo(1);
    assertThat(error.toString()).hasLineCount(1);
    assertThat(read("model.json")).contains("smal-model");
  }
}
