package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.io.ModelFile;
import io.smal.model.LinearModel;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class PredictTest extends CommandTest {
  @Test
  void columnsAreMatchedByName() throws IOException {
    ModelFile.write(
        folder.resolve("model.json"), LinearModel.of(List.of("a", "b"), new double[] {2, -1}, 0));
    write("new.csv", "b,note,a\n1,text,10\n");
    assertThat(run("predict ~/model.json ~/new.csv"))
        .isEqualTo(new Outcome(0, "prediction\n19\n", ""));
    assertThat(run("predict ~/model.json ~/new.csv --out ~/out.csv").out()).isEmpty();
    assertThat(read("out.csv")).isEqualTo("prediction\n19\n");
    write("new.csv", "a,c\n1,2\n");
    run("predict ~/model.json ~/new.csv").isRefused("'b'");
    run("predict ~/new.csv ~/new.csv").isRefused("new.csv");
  }

  @Test
  void aLogisticModelGivesLabelsScoresProbabilitiesAndMetrics() throws IOException {
    write("formula.csv", "x,kind\n-1,=no()\n1,yes\n");
    solved(
        "fit ~/formula.csv --target kind --loss logistic --positive yes --budget l1=1 --out ~/model.json");
    Outcome predicted = run("predict ~/model.json ~/formula.csv").exits(0);
    assertThat(predicted.lines().get(0)).isEqualTo("prediction,score,probability");
    String[] cells = predicted.lines().get(1).split(",", -1);
    assertThat(cells[0]).isEqualTo("'=no()");
    assertNear(Double.parseDouble(cells[1]), -1);
    assertNear(Double.parseDouble(cells[2]), 1 / (1 + Math.E));
    assertThat(predicted.error()).contains("accuracy 1", "auc 1");
    assertThat(run("predict ~/model.json ~/formula.csv --quiet").error()).isEmpty();
    assertThat(run("predict ~/model.json ~/formula.csv --json").at("prediction", 0))
        .isEqualTo("=no()");
  }

  @Test
  void anUnknownLabelSpoilsOnlyTheMetrics() throws IOException {
    solved("fit ~/classes.csv --target kind --loss hinge --budget l1=1 --out ~/model.json");
    write("new.csv", "x,kind\n5,maybe\n");
    Outcome predicted = run("predict ~/model.json ~/new.csv").exits(0);
    assertThat(predicted.lines().get(1)).startsWith("yes,");
    assertThat(predicted.error()).contains("no metrics", "'maybe'");
  }

  @Test
  void encodedColumnsAreRemembered() throws IOException {
    write("towns.csv", "town,y\nAyr,1\nEly,5\n");
    solved(
        "fit ~/towns.csv --target y --encode town --no-intercept --penalty l1=9 --exempt town --out ~/model.json");
    write("new.csv", "town\nEly\nRye\n");
    run("predict ~/model.json ~/new.csv").isRefused("Rye", "--allow-new-levels");
    Outcome predicted = run("predict ~/model.json ~/new.csv --allow-new-levels --json").exits(0);
    assertNear(predicted.number("prediction", 0), 5);
    assertNear(predicted.number("prediction", 1), 0);
  }

  @Test
  void rowsCanBeJoinedBackAfterSomeAreDropped() throws IOException {
    ModelFile.write(
        folder.resolve("model.json"), LinearModel.of(List.of("a", "b"), new double[] {2, 0}, 0));
    write("new.csv", "id,a,b\n007,1,\n008,,1\nNA,3,text\n9007199254740993,4,1\n");
    String command = "predict ~/model.json ~/new.csv --drop-missing";
    assertThat(run(command).exits(0).error()).contains("--keep", "--row-numbers");
    Outcome joined = run(command + " --keep id a --row-numbers").exits(0);
    assertThat(joined.lines())
        .containsExactly("row,id,a,prediction", "1,007,1,2", "3,NA,3,6", "4,9007199254740993,4,8");
    assertThat(joined.error()).doesNotContain("--keep");
    write("y.csv", "y\nNA\n1\n1\n1\n");
    Outcome json = run(command + " --keep id --row-numbers --response ~/y.csv --json").exits(0);
    assertThat(json.at("row")).isEqualTo(List.of(3.0, 4.0));
    assertThat(json.at("kept", "id", 0)).isEqualTo("NA");
    assertThat((String) json.at("notes", 0, "text")).contains("dropped 1 row");
    run(command + " --keep key").isRefused("'key'", "--keep");
    write("new.csv", "a,prediction\n1,2\n");
    run(command + " --keep prediction").isRefused("--keep prediction");
  }

  @Test
  void onlyTheColumnsInUseAreNeeded() throws IOException {
    write("towns.csv", "a,town,b,y\n1,Ayr,1,2\n-1,Ayr,1,-2\n1,Ely,0,2\n-1,Ely,0,-2\n");
    solved("fit ~/towns.csv --target y --encode town --penalty l1=1 --out ~/model.json");
    for (String table : List.of("a\n3\n", "town,b,a\nRye,?,3\n")) {
      write("new.csv", table);
      assertNear(run("predict ~/model.json ~/new.csv --json").exits(0).number("prediction", 0), 3);
    }
    write("new.csv", "b,town\n1,Ayr\n");
    run("predict ~/model.json ~/new.csv").isRefused("the column 'a';");
    solved("mkl ~/towns.csv --target y --ignore town --kernel linear@a --out ~/model.json");
    write("new.csv", "a\n3\n-3\n");
    assertThat(run("predict ~/model.json ~/new.csv --json").at("prediction"))
        .isEqualTo(List.of("2", "-2"));
  }

  @Test
  void anApostropheIsExplained() throws IOException {
    write("signs.csv", "x,kind\n-1,-\n1,+\n");
    solved("fit ~/signs.csv --target kind --loss hinge --budget l1=1 --out ~/model.json");
    assertThat(run("predict ~/model.json ~/signs.csv").error())
        .containsOnlyOnce("apostrophe")
        .contains("'prediction'", "--json");
    assertThat(run("predict ~/model.json ~/signs.csv --json").error()).isEmpty();
  }
}
