package io.smal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.smal.InnerSolver;
import io.smal.PaperSchedule;
import io.smal.PaperSchedule.Gamma;
import io.smal.Schedule;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import io.smal.bench.BackendComparison.Outcome;
import io.smal.data.DataSet;
import io.smal.io.DataFiles;
import io.smal.io.ReadOptions;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BenchTest {
  @TempDir Path folder;

  private static String run(String... arguments) {
    StringWriter out = new StringWriter();
    int code = Bench.commandLine().setOut(new PrintWriter(out)).execute(arguments);
    assertThat(code).as(out.toString()).isZero();
    return out.toString();
  }

  @ParameterizedTest
  @EnumSource(names = {"FUSED_WIDE", "LASSO_WIDE", "NP_TALL", "SPARSE", "DENOISE"})
  void aWorkloadRepeatsAndItsBudgetsBind(Workload workload) {
    Instance instance = workload.generate(0.005);
    assertThat(instance.data().response().numbers())
        .isEqualTo(workload.generate(0.005).data().response().numbers());
    Answer answer = instance.solve(Solver.defaults());
    assertThat(answer.status()).isEqualTo(Status.OPTIMAL);
    assertThat(instance.budgets())
        .anySatisfy(
            (name, budget) ->
                assertThat(
                        Instance.measure(name)
                            .function(instance.data().schema())
                            .value(answer.coefficients().get()))
                    .isCloseTo(budget, withinPercentage(0.01)));
  }

  @Test
  void anExportReadsBack() {
    run("export", "fused-1k", folder.toString(), "--scale=0.05");
    DataSet read =
        DataFiles.read(
            folder.resolve("X.npy"), ReadOptions.defaults().withResponse(folder.resolve("y.npy")));
    DataSet generated = Workload.FUSED_1K.generate(0.05).data();
    assertThat(read.features()).usingRecursiveComparison().isEqualTo(generated.features());
    assertThat(read.response().numbers()).isEqualTo(generated.response().numbers());
  }

  /** The column has mean 0 and mean square 1, and y = 5 + 3 x. A penalty of 2 leaves 1. */
  @Test
  void aRepeatedCommandGivesItsAnswerAndItsTime() throws Exception {
    Path data = Files.writeString(folder.resolve("data.csv"), "x,y\n1,8\n-1,2\n");
    String json =
        run("repeat", "--seconds=0.01", "--", "fit", "" + data, "--target=y", "--penalty=l1=2");
    JsonNode output = new ObjectMapper().readTree(json);
    assertThat(output.at("/result/objective").asDouble()).isCloseTo(4, within(1e-5));
    assertThat(output.get("seconds").asDouble()).isPositive();
  }

  private JsonNode count(String command, Object... options) throws Exception {
    run("export", "np-5k", folder.toString(), "--scale=0.2");
    Stream<String> words =
        Stream.of("count", "--", command, folder + "/X.npy", "--response=" + folder + "/y.npy");
    return new ObjectMapper()
        .readTree(run(Stream.concat(words, Stream.of(options)).toArray(String[]::new)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "path --penalty=l1 --points=5",
        "cv --loss=logistic --penalty=l1 --points=5 --folds=3 --standardize",
        "fit --loss=logistic --penalty=ridge=0.1 --inner=ag",
        "mkl --kernel=rbf:0.02"
      })
  void aJobWithADeviceUploadsItsDataOnceAndTakesTheCpusSteps(String job) throws Exception {
    List<String> words = List.of(job.split(" "));
    JsonNode counts = count(words.get(0), words.stream().skip(1).toArray());
    assertThat(counts.at("/device/status").asText()).isEqualTo("optimal");
    assertThat(counts.get("matrixBytes").asLong()).isEqualTo(1000 * 40 * 8);
    assertThat(counts.at("/traffic/bytesUp").asLong()).isGreaterThan(1000 * 40 * 8);
    assertThat(counts.at("/device/steps").asDouble())
        .isCloseTo(counts.at("/cpu/steps").asDouble(), withinPercentage(20));
  }

  @Test
  void aRepeatedCommandThatFailsSaysWhy() {
    StringWriter error = new StringWriter();
    int code =
        Bench.commandLine()
            .setErr(new PrintWriter(error))
            .execute("repeat", "--", "fit", "absent.csv", "--target=y");
    assertThat(code).isEqualTo(2);
    assertThat(error.toString()).contains("absent.csv").doesNotContain("Exception");
  }

  @Test
  void eachProductIsTimedAndDigested() throws Exception {
    Path data = Files.writeString(folder.resolve("data.libsvm"), "1 0:2\n1 0:3\n");
    JsonNode output =
        new ObjectMapper().readTree(run("products", "" + data, "--seconds=0", "--vectors=1"));
    assertThat(output.fieldNames())
        .toIterable()
        .containsExactly("X'(Xb - y)", "X B, 1 vectors", "X'U, 1 vectors");
    assertThat(output.at("/X B, 1 vectors/result/0").asDouble())
        .isCloseTo(Math.sin(1) * (2 + 3 * Math.cos(1)), within(1e-12));
  }

  @Test
  void theBackendsAgree() {
    assertThat(run("backends", "--scale=0.01", "--seconds=0"))
        .contains("| gradient, sparse | cpu |", "| fused-wide, --inner ag | nd4j |")
        .contains("path, cold | cpu |", "cv, warm | cpu |")
        .doesNotContain("**no**");
  }

  @Test
  void aWrongOrUncertifiedResultDoesNotAgree() {
    Outcome reference = new Outcome(new double[] {1, 2}, 1, Status.OPTIMAL);
    assertThat(reference.agreesWith(reference, 1e-6)).isTrue();
    assertThat(
            new Outcome[] {
              new Outcome(new double[] {1.001, 2}, 1, Status.OPTIMAL),
              new Outcome(new double[] {Double.NaN, 2}, 1, Status.OPTIMAL),
              new Outcome(new double[] {1, 2}, 1, Status.STALLED)
            })
        .noneMatch(outcome -> outcome.agreesWith(reference, 1e-6));
  }

  @Test
  void twoOptimaOfZeroAgree() {
    DataSet data = Workload.FUSED_WIDE.generate(0.01).data();
    DoubleFunction<Outcome> at =
        objective ->
            BackendComparison.outcome(
                new Answer(Status.OPTIMAL, objective, 1, "cpu", () -> new double[0]), data);
    assertThat(at.apply(1e-16).agreesWith(at.apply(1e-13), 2e-6)).isTrue();
    assertThat(at.apply(1e-9).agreesWith(at.apply(1e-13), 2e-6)).isFalse();
  }

  @Test
  void thePaperGivesItsTablesAndAFigure() throws Exception {
    Path plot = folder.resolve("plot.svg");
    assertThat(run("paper", "--columns=5", "--steps=2000", "--plot=" + plot))
        .contains("### Table 4", "### Table 5", "### Table 6", "| 5 | 1.01^k |", "| cap |")
        .doesNotContain("NaN");
    var svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(plot.toFile());
    assertThat(svg.getElementsByTagName("g").getLength()).isEqualTo(2);
    assertThat(plot).content().contains("N-AL", "adaptive").doesNotContain("NaN", "Infinity");
  }

  @Test
  void eachRunOfTable4CanBeTimed() {
    assertThat(run("paper", "--timed", "--columns=5", "--steps=100").lines())
        .filteredOn(line -> line.startsWith("| 5 |"))
        .hasSize(4)
        .allMatch(line -> line.matches(".* (Sm|N)-AL \\|.*\\| cap \\| \\d+ \\|"));
  }

  @Test
  void theResidualsAreThoseOfTheSolversOwnEpochs() {
    FusedLasso problem = FusedLasso.of(5);
    PaperSchedule schedule =
        Schedule.constant().withRho(0.1).withEpochs(30).withTermination(Gamma.ETA, 1);
    Solution solution =
        problem
            .solve(Solver.defaults().withInnerSolver(InnerSolver.AG).withSchedule(schedule))
            .solution();
    List<Residuals.Epoch> epochs =
        Residuals.of(problem.instance(), new Paper.GammaChoice("", Gamma.ETA, 1).rules(), 2000);
    assertThat(solution.epochs()).isEqualTo(30);
    assertThat(epochs.get(29).objective()).isCloseTo(solution.objective(), withinPercentage(1e-8));
  }
}
