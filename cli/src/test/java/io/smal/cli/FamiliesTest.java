package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class FamiliesTest extends CommandTest {
  @Test
  void aPoissonModelRemembersItsOffset() throws IOException {
    write("claims.csv", "young,log_years,claims\n0,0,1\n0,0,3\n1,1,8\n1,,5\n");
    String fit = "fit ~/claims.csv --target claims --loss poisson --offset log_years";
    run(fit).isRefused("line 5", "'log_years'");
    Outcome fitted = solved(fit + " --drop-missing --out ~/model.json --report ~/report.html");
    assertNear(fitted.number("intercept"), Math.log(2));
    assertNear(fitted.number("coefficients", "young"), Math.log(4) - 1);
    assertThat(read("model.json")).contains("\"version\" : 2", "\"offset\" : \"log_years\"");

    write("new.csv", "LOG_YEARS,young,other\n1,0,0\n");
    assertThat(run("predict ~/model.json ~/new.csv").lines().get(0)).isEqualTo("prediction,score");
    assertNear(run("predict ~/model.json ~/new.csv --json").number("prediction", 0), 2 * Math.E);
    assertNear(
        run("predict ~/model.json ~/new.csv --json --offset other").number("prediction", 0), 2);
    write("new.csv", "young\n0\n");
    run("predict ~/model.json ~/new.csv").isRefused("offset", "'log_years'");
  }

  @Test
  void aModelOfTheFirstKindsIsStillVersionOne() throws IOException {
    solved("fit ~/plane.csv --target y --loss huber:2 --out ~/model.json");
    assertThat(read("model.json")).contains("\"version\" : 1");
    run("fit ~/plane.csv --target y --offset y").isRefused("both --target and --offset");
  }
}
