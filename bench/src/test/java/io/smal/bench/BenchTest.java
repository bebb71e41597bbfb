package io.smal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.Solver;
import io.smal.Status;
import io.smal.bench.BackendComparison.Outcome;
import io.smal.data.DataSet;
import io.smal.io.DataFiles;
import io.smal.io.ReadOptions;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.DoubleFunction;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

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

  @Test
  void theBackendsAgree() {
    assertThat(run("backends", "--scale=0.01", "--seconds=0"))
        .contains("| gradient, sparse | cpu |", "| fused-wide, --inner ag | nd4j |")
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
                new Answer(Status.OPTIMAL, objective, 1, "cpu", Map.of(), 0, () -> new double[0]),
                data);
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
}
