package io.smal.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NotesTest extends CommandTest {
  @BeforeEach
  void writeTwins() throws IOException {
    write(
        "twins.csv",
        IntStream.range(0, 24)
            .mapToObj(
                i ->
                    (i % 7 - 3)
                        + ","
                        + (2 * (i % 7) - 6)
                        + ","
                        + (i % 5 - 2)
                        + ","
                        + (i * i % 11 % 2))
            .collect(joining("\n", "a,<b>twice,c,y\n", "\n")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit ~/twins.csv --target y",
        "np ~/twins.csv --target y --protect 0 --alpha 0.6 --loss logistic",
        "path ~/twins.csv --target y --points 3 --exempt a <b>twice",
        "cv ~/twins.csv --target y --penalty l1=0.1,0.01 --folds 3 --exempt a <b>twice"
      })
  void aNoteReachesEveryOutputOnce(String command) throws IOException {
    Outcome outcome = run(command + " --json --report ~/page.html").exits(0);
    assertThat(outcome.error()).containsOnlyOnce("column '<b>twice'").contains("--ignore");
    List<?> notes = (List<?>) outcome.at("notes");
    assertThat(outcome.at("notes", notes.size() - 1, "columns")).isEqualTo(List.of("<b>twice"));
    assertThat(outcome.error()).contains("note: " + outcome.at("notes", notes.size() - 1, "text"));
    assertThat(read("page.html")).containsOnlyOnce("column '&lt;b&gt;twice'").doesNotContain("<b>");
  }

  @Test
  void aProblemsNoteNamesItsVariables() throws IOException {
    write(
        "problem.json",
        """
        {"format": "smal-problem", "version": 1, "variables": 2,
         "minimize": {"function": "l1", "of": {"operator": "matrix", "matrix": [[1, 2], [2, 4], [3, 6]], "minus": [1, -1, 2]}}}
        """);
    Outcome outcome = run("solve ~/problem.json --json").exits(0);
    assertThat(outcome.error()).contains("variable 'x1'");
    assertThat(outcome.at("notes", 0, "columns")).isEqualTo(List.of("x1"));
  }

  @Test
  void quietKeepsTheNotesInTheResult() throws IOException {
    write("gaps.csv", "x,y\n1,2\n2,\n3,5\n4,4\n");
    Outcome outcome = run("fit ~/gaps.csv --target y --drop-missing --json --quiet").exits(0);
    assertThat(outcome.error()).isEmpty();
    assertThat((String) outcome.at("notes", 0, "text")).contains("dropped 1 row");
  }

  @Test
  void cleanDataGetNone() throws IOException {
    Outcome outcome = run("fit ~/plane.csv --target y --json --report ~/page.html").exits(0);
    assertThat(outcome.error()).isEmpty();
    assertThat(outcome.size("notes")).isZero();
    assertThat(read("page.html")).doesNotContain("<h2>Notes");
  }
}
