package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.Status;
import io.smal.cli.findings.Certificates;
import io.smal.cli.findings.Findings;
import io.smal.cli.report.HtmlReport;
import io.smal.cli.report.TextSummary;
import io.smal.cli.text.JsonText;
import io.smal.model.Summary;
import io.smal.model.Work;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CertificatesTest extends CommandTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit ~/plane.csv --target y --budget l1=1",
        "np ~/classes.csv --target kind --protect no --alpha 0.4 --budget l1=0.25",
        "mkl ~/classes.csv --target kind --kernel linear rbf:1",
        "cvar ~/plane.csv --level 0.5 --limit 0.5 --upper 0.4"
      })
  void anOptimumIsProven(String command) throws IOException {
    Outcome outcome = run(command + " --json --out ~/model.json").exits(0);
    assertThat(outcome.at("proof")).isEqualTo("proven");
    assertThat(outcome.number("lower_bound")).isLessThanOrEqualTo(outcome.number("objective"));
    assertThat(new Outcome(0, read("model.json"), "").at("fit", "proof")).isEqualTo("proven");
  }

  @Test
  void aSweepHasAProofOverallAndAtEachPoint() {
    Outcome path = run("path ~/plane.csv --target y --points 3 --json").exits(0);
    Outcome search = run("cv ~/plane.csv --target y --points 3 --json").exits(0);
    assertThat(
            List.of(
                path.at("proof"),
                path.at("points", 2, "proof"),
                search.at("proof"),
                search.at("candidates", 2, "proof")))
        .containsOnly("proven");
    assertThat(search.at("best", "status")).isEqualTo("optimal");
  }

  @Test
  void aSolveThatStopsShortHasNone() {
    Outcome outcome = run("fit " + TECATOR + " --budget l1=800 --max-steps 1 --json").exits(4);
    assertThat(outcome.at("proof")).isNull();
  }

  @Test
  void anOptimumWithoutABoundIsCalledEstimated() throws IOException {
    Work work = new Work(1, 1, 1, 1, "cpu", List.of());
    Summary summary =
        new Summary(Status.OPTIMAL, 2, OptionalDouble.empty(), 1e-9, 0, Map.of(), List.of(), work);
    Findings findings = Certificates.of("Problem", "", summary);
    StringWriter text = new StringWriter();
    StringWriter json = new StringWriter();
    StringWriter page = new StringWriter();
    new TextSummary(text, false).write(findings);
    JsonText.write(findings.json, json);
    new HtmlReport(page).write(findings, List.of());
    assertThat(text.toString())
        .contains("optimal (estimated)", "1e-9, estimated")
        .doesNotContain("at least");
    assertThat(json.toString()).contains("\"status\":\"optimal\",\"proof\":\"estimated\"");
    assertThat(page.toString()).contains(">optimal (estimated)</span>");
  }

  @Test
  void theGapOfAnEpochIsCalledEstimated() throws IOException {
    Outcome outcome =
        run("fit ~/plane.csv --target y --budget l1=1 --verbose --report ~/page.html").exits(0);
    assertThat(outcome.error()).containsPattern("epoch \\d+, gap \\S+ \\(estimated\\)");
    assertThat(read("page.html")).contains("\"name\":\"estimated gap\"");
  }
}
