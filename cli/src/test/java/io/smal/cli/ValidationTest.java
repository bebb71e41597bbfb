package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ValidationTest extends CommandTest {
  private static final String LABELS =
      "src/test/resources/release-0.1.0/inputs/labels.csv --target kind ";

  /** With no budget to spend, a model predicts the mean of its training rows. */
  private static final String MEANS = "cv ~/series.csv --target y --budget l1=0,0 --metric mae ";

  @Test
  void foldsInOrderFitOnlyThePast() throws IOException {
    write("series.csv", "x,y\n1,0\n2,2\n3,7\n");
    assertNear(solved(MEANS + "--in-order").number("best", "score"), (2 + 6) / 2.0);
    run(MEANS + "--in-order --gap 1").isRefused("a gap of 1");
    run(MEANS + "--gap 1").isRefused("--gap needs");
  }

  @Test
  void foldsFollowAColumnThatIsNoFeature() throws IOException {
    write("series.csv", "who,x,y\nann,1,0\nbo,2,10\ncy,,5\nann,3,2\nbo,4,12\n");
    for (String flag : List.of("--fold-column", "--group-column")) {
      // Each subject is predicted by the other's mean, which is 10 from its own.
      Outcome search = run(MEANS + "--json --drop-missing " + flag + " who").exits(0);
      assertNear(search.number("best", "score"), 10);
      assertNear(search.number("folds"), 2);
    }
    run(MEANS + "--fold-column whom").isRefused("'whom'", "--fold-column");
    run(MEANS + "--fold-column who --in-order").isRefused("only one of");
    write("series.csv", "who,x,y\nann,1,0\n,2,10\nbo,3,1\n");
    run(MEANS + "--group-column who").isRefused("'who'", "data row 2");
  }

  @Test
  void foldsFollowDatesInAnyOrder() throws IOException {
    write("series.csv", "x,day,y\n3,2024-03-01,7\n1,2023-12-31,0\n2,2024-01-15,2\n");
    assertNear(solved(MEANS + "--time-column day").number("best", "score"), (2 + 6) / 2.0);
    run(MEANS + "--time-column day --gap 1").isRefused("a gap of 1");
  }

  @Test
  void neymanPearsonChoosesItsBudget() throws IOException {
    String np = "np " + LABELS + "--protect no --alpha 0.3 ";
    Outcome search = solved(np + "--budget l1=0,3 --folds 3 --report ~/page.html");
    assertThat(search.at("metric")).isEqualTo("np_error");
    // With no coefficients, every row is called protected.
    assertNear(search.number("candidates", 0, "score"), 1);
    assertThat(search.at("best", "values")).isEqualTo(List.of(3.0));
    assertNear(search.number("objective"), solved(np + "--budget l1=3").number("objective"));
    assertThat(read("page.html")).contains("held-out np_error");
    assertNear(
        solved(np + "--budget l1=3 --folds 3").number("best", "score"),
        search.number("best", "score"));
    assertThat(run(np + "--penalty l1 --points 3 --folds 2 --json").exits(0).size("candidates"))
        .isEqualTo(3);
  }

  @Test
  void kernelsChooseTheirCost() {
    String mkl = "mkl " + LABELS + "--kernel linear --json ";
    Outcome search = run(mkl + "--C 1e-4,1 --folds 3 --metric loss --out ~/model.json").exits(0);
    assertThat(search.at("best", "values")).isEqualTo(List.of(1.0, 1.0));
    assertNear(search.number("objective"), run(mkl).number("objective"));
    assertThat(run("predict ~/model.json " + LABELS + "--json").at("metrics"))
        .isEqualTo(search.at("metrics"));
    run(mkl + "--C 1,-1").isRefused("C must be");
    run(mkl + "--p 1,two").isRefused("--p 1,two");
  }
}
