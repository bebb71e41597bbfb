package io.smal.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest extends CommandTest {
  private static final Pattern DATA = Pattern.compile("<script type=\"application/json\">(.*)");

  private String page(String command) throws IOException {
    run(command + " --report ~/page.html").exits(0);
    return read("page.html");
  }

  private static List<Outcome> charts(String page) {
    return DATA.matcher(page).results().map(match -> new Outcome(0, match.group(1), "")).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fit ~/plane.csv --target y --budget l1=1                 | Coefficients/Observed against fitted/Convergence
          np ~/classes.csv --target kind --protect no --alpha 0.4 --budget l1=0.25 | Coefficients/Scores by class/ROC curve/Convergence
          mkl ~/classes.csv --target kind --kernel linear rbf:1    | Kernel weights/Scores by class/ROC curve/Convergence
          cvar ~/plane.csv --level 0.5 --limit 0.5 --upper 0.4     | Holdings/The portfolio's losses/Convergence
          solve ../examples/problems/minimax-fit.json              | Variables/Convergence
          path ~/plane.csv --target y --points 5                   | Coefficient paths/Objective/Nonzero coefficients
          cv ~/plane.csv --target y --points 5                     | Cross-validation/Coefficient paths/Coefficients/Observed against fitted
          cv ~/plane.csv --target y --points 3 --budget l1 tv      | Cross-validation/Coefficients/Observed against fitted
          """)
  void eachCommandHasItsPlotsOnAPageThatLoadsNothing(String command, String titles)
      throws IOException {
    String page = page(command);
    Stream<String> shown =
        Pattern.compile("<figure.*\n<h2>(.*?)</h2>")
            .matcher(page)
            .results()
            .map(match -> match.group(1));
    assertThat(shown.collect(joining("/"))).isEqualTo(titles);
    assertThat(charts(page)).isNotEmpty().allMatch(chart -> chart.size("layers", 0, "points") > 0);
    assertThat(page)
        .contains("default-src 'none'", "d3js.org")
        .doesNotContainPattern("<(script src|link|img)|@import");
  }

  @Test
  void plotsHoldTheResult() throws IOException {
    List<Outcome> fit = charts(page("fit ~/plane.csv --target y --penalty l1=0.5 --tol 1e-10"));
    assertNear(fit.get(0).number("layers", 0, "points", 0, 1), 2.5);
    assertNear(fit.get(0).number("layers", 1, "points", 0, 1), -0.5);

    Outcome scores =
        charts(page("fit ~/classes.csv --target kind --loss hinge --budget l1=1")).get(1);
    assertThat(scores.at("layers", 0, "name")).isEqualTo("yes");
    assertThat(scores.number("layers", 0, "points", 39, 1)).isEqualTo(1);
    assertThat(scores.number("layers", 0, "points", 0, 1)).isZero();
  }

  @Test
  void namesStayText() throws IOException {
    write("marked.csv", "<b>a&b</b>,</script><!--,<i>y\n1,1,12\n1,-1,14\n-1,1,6\n-1,-1,8\n");
    String page = page("fit ~/marked.csv --target <i>y");
    assertThat(page)
        .contains("<td>&lt;b&gt;a&amp;b&lt;/b&gt;</td>")
        .doesNotContain("<b>", "<i>", "<!--");
    assertThat(charts(page).get(0).at("x", "names"))
        .isEqualTo(List.of("<b>a&b</b>", "</script><!--"));
  }
}
