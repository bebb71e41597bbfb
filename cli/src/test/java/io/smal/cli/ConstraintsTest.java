package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstraintsTest extends CommandTest {
  private static final String FIT = "fit ~/plane.csv --target y ";

  /** A share w of the risky asset has the mean return 2 w, and the CVaR 2 w. */
  private static final String CVAR = "cvar ~/returns.csv --level 0.5 ";

  @BeforeEach
  void writeReturns() throws IOException {
    write("returns.csv", "risky,cash\n6,0\n-2,0\n");
    write("held.csv", "asset,holding\nrisky,0.5\ncash,0.5\n");
  }

  @Test
  void aBoundCanNameItsCoefficient() {
    Outcome fit = solved(FIT + "--lower 0 b=-0.5 --upper a=2");
    assertThat(fit.number("coefficients", "a")).isEqualTo(2);
    assertThat(fit.number("coefficients", "b")).isEqualTo(-0.5);
    assertNear(solved(FIT + "--lower 0 --lower -inf").number("coefficients", "b"), -1);
    run(FIT + "--lower c=0").isRefused("--lower c=0", "no feature is named 'c'");
    run(FIT + "--upper a=x").isRefused("--upper a=x", "not a number");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name,lower,upper,a,b/gap,,2,1,-1/floor,-9,,,1",
        "Upper;Name;beta:b;A;Lower/2,0;gap;-1;1;-inf/Inf;floor;0,5;0;-4,5"
      })
  void aTableGivesEachRowItsMultiplier(String table) throws IOException {
    write("rows.csv", table.replace('/', '\n'));
    Outcome fit = solved(FIT + "--constraints ~/rows.csv");
    assertNear(fit.number("coefficients", "a"), 2);
    assertNear(fit.number("multipliers", "gap"), 1);
    assertNear(fit.number("constraints", 0, "value"), 2);
    assertThat(fit.at("constraints", 0, "binds")).isEqualTo(true);
    assertThat(fit.at("constraints", 1, "binds")).isEqualTo(false);
    assertThat(run(FIT + "--constraints ~/rows.csv --tol 1e-12").lines())
        .contains("gap 2 2 upper 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name,a/r,1 | expected the columns",
        "name,lower,c/r,1,1 | no feature 'c'",
        "name,lower,a,beta:a/r,1,1,1 | two columns",
        "name,lower,a/r,1,1/r,2,1 | line 3, column 'name'",
        "name,lower,a/r,low,1 | 'low' is not a number",
        "name,lower,upper,a/r,2,1,1 | no value lies between",
        "name,lower,a/r,1,0 | line 2",
        "name,lower,a/alpha,1,1 | 'alpha' is taken"
      })
  void aFaultInTheTableIsNamed(String table, String message) throws IOException {
    write("rows.csv", table.replace('/', '\n'));
    run(FIT + "--constraints ~/rows.csv").isRefused(message);
  }

  @ParameterizedTest
  @CsvSource({"fit", "path", "cv"})
  void aConflictIsNamed(String command) throws IOException {
    write("rows.csv", "name,lower,upper,a,b\nsum,1,,1,1\nwide,-9,9,1,-1\ncap,,0,1,\n");
    String line = command + " ~/plane.csv --target y --constraints ~/rows.csv --upper b=0";
    assertThat(run(line + " --json").exits(3).at("conflict"))
        .isEqualTo(List.of("upper bound of b", "sum", "cap"));
  }

  @Test
  void theLeastCvarForAReturn() {
    Outcome fit = solved(CVAR + "--min-return 0.5");
    assertNear(fit.number("coefficients", "risky"), 0.25);
    assertNear(fit.number("objective"), 0.5);
    assertNear(fit.number("multipliers", "return"), 1);
    assertNear(run(CVAR + "--min-return 3 --json").exits(3).number("greatest_return"), 2);
  }

  @Test
  void turnoverCountsPurchasesAndSales() {
    String trade = CVAR + "--turnover 0.2 --holdings ";
    Outcome fit = solved(trade + "~/held.csv --limit 9 --out ~/next.json");
    assertNear(fit.number("coefficients", "risky"), 0.6);
    assertNear(fit.number("turnover"), 0.2);
    assertNear(fit.number("multipliers", "turnover"), 1);
    assertNear(solved(trade + "~/next.json --limit 9 --standardize").number("mean_return"), 1.4);
    Outcome stuck = run(trade + "~/held.csv --limit 0.1 --json").exits(3);
    assertNear(stuck.number("least_cvar"), 0.8);
    assertThat(stuck.at("conflict")).isEqualTo(List.of("limit", "turnover"));
    run(CVAR + "--turnover 1").isRefused("--holdings");
  }

  @Test
  void aFrontierRunsFromTheSafestToTheRichest() throws IOException {
    Outcome all = solved(CVAR + "--frontier 5 --out ~/points.csv --report ~/page.html");
    for (int k = 0; k < 5; k++) {
      assertNear(all.number("points", k, "mean_return"), k / 2.0);
      assertNear(all.number("points", k, "cvar"), k / 2.0);
      assertThat(all.at("points", k, "proof")).isEqualTo("proven");
    }
    assertThat(read("points.csv"))
        .startsWith("mean_return,cvar,status,gap,beta:risky")
        .hasLineCount(6);
    assertThat(read("page.html")).contains("Efficient frontier");
    Outcome part = solved(CVAR + "--frontier 2 --min-return 0.5 --limit 1");
    assertNear(part.number("points", 0, "cvar"), 0.5);
    assertNear(part.number("points", 1, "cvar"), 1);
    assertThat(solved(CVAR + "--frontier 5 --upper 0.5").size("points")).isEqualTo(1);
    run(CVAR + "--frontier 5 --min-return 3").exits(3);
  }
}
