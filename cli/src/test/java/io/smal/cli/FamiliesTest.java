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
  void aMultinomialModelGivesEachClassItsProbability() throws IOException {
    write("pets.csv", "big,pet,count\n0,cat,5\n0,dog,2\n0,eel,1\n1,cat,1\n1,dog,6\n1,eel,3\n");
    String fit = "fit ~/pets.csv --target pet --weights count --loss multinomial";
    Outcome fitted = solved(fit + " --tol 1e-10 --out ~/model.json --report ~/report.html");
    assertNear(fitted.number("intercept", "cat") - fitted.number("intercept", "eel"), Math.log(5));
    assertThat(read("model.json")).contains("\"version\" : 2");
    assertThat(read("report.html")).contains("Coefficients for eel");

    String predict = "predict ~/model.json ~/pets.csv";
    assertThat(run(predict).lines().get(0))
        .isEqualTo(
            "prediction,score:cat,score:dog,score:eel,probability:cat,probability:dog,probability:eel");
    assertThat(run(predict).lines().get(4)).startsWith("dog,");
    assertNear(run(predict + " --json").number("probability", "eel", 3), 0.3);
    run(fit + " --penalty ridge=1 --joint").isRefused("--joint needs an l1");
    run("fit ~/plane.csv --target y --penalty l1=1 --joint").isRefused("several --targets");
  }

  @Test
  void aSavedPathOfSeveralTargetsPredictsBetweenItsPoints() throws IOException {
    write("two.csv", "x,a,b\n1,4,4\n-1,-2,-4\n");
    String path = "path ~/two.csv --targets a b --penalty l1=1,3 --joint --tol 1e-10";
    assertThat(run(path + " --csv").lines().get(0))
        .endsWith("nonzeros,intercept:a,beta:a:x,intercept:b,beta:b:x");
    solved(path + " --out ~/path.json --report ~/report.html");
    // The slopes 3 and 4 shrink together, from a norm of 5.
    Outcome predicted = run("predict ~/path.json ~/two.csv --at 2.5 --json");
    assertNear(predicted.number("prediction", "a", 0), 2.5);
    assertNear(predicted.number("prediction", "b", 1), -2);
    assertNear(predicted.number("metrics", "mae"), 1.75);
    run("predict ~/path.json ~/two.csv").isRefused("--at");
    run("predict ~/path.json ~/two.csv --at 4").isRefused("from 1 to 3");
    run("fit ~/two.csv --targets a b --loss logistic").isRefused("several targets must be numbers");
    solved("fit ~/two.csv --targets a b --out ~/model.json");
    run("predict ~/model.json ~/two.csv --at 1").isRefused("no path");
  }

  @Test
  void aCoxModelGivesRelativeHazards() throws IOException {
    write("lives.csv", "x,time,died\n1,1,1\n0,2,1\n1,3,0\n");
    String fit = "fit ~/lives.csv --target time --loss cox";
    run(fit).isRefused("--event");
    Outcome fitted =
        solved(fit + " --event died --tol 1e-10 --out ~/model.json --report ~/report.html");
    assertNear(fitted.number("metrics", "concordance"), 0.5);
    assertThat(read("report.html")).contains("Survival by risk");
    write("new.csv", "x\n2\n");
    assertNear(run("predict ~/model.json ~/new.csv --json").number("prediction", 0), 0.5);
  }

  @Test
  void aModelOfTheFirstKindsIsStillVersionOne() throws IOException {
    solved("fit ~/plane.csv --target y --loss huber:2 --out ~/model.json");
    assertThat(read("model.json")).contains("\"version\" : 1");
    run("fit ~/plane.csv --target y --offset y").isRefused("both --target and --offset");
  }
}
