package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.smal.io.ModelFile;
import io.smal.model.Loss;
import io.smal.model.MeasureKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The command line, its help, model files and the manual know every loss and measure. */
class DeclarationTest extends CommandTest {
  private static final String FIT = "fit ~/all.csv --target y --out ~/model.json ";

  @BeforeEach
  void writeFiles() throws IOException {
    write("all.csv", "a,b,c,y\n1,1,0,1\n1,-1,1,2\n-1,1,1,1\n-1,-1,0,2\n2,0,1,2\n0,1,1,1\n");
    write("groups.csv", "feature,group\na,1\nb,1\nc,2\n");
    write("edges.csv", "from,to\na,b\nb,c\n");
  }

  @ParameterizedTest
  @MethodSource("io.smal.model.MeasureKind#all")
  void aMeasureIsFittedSavedAndListed(MeasureKind kind) throws IOException {
    String argument =
        switch (kind.argument()) {
          case NONE -> "";
          case MIX -> " --mix 0.3";
          case L1_RATIO -> " --l1-ratio 0.3";
          case GROUPS -> " --groups ~/groups.csv";
          case EDGES -> " --edges ~/edges.csv";
        };
    Outcome fit = run(FIT + "--json --penalty " + kind + "=0.1" + argument).exits(0);
    assertThat(fit.at("measures", 0, "name")).isEqualTo(kind.name());
    assertThat(read("model.json")).contains('"' + kind.name() + '"');
    assertListed(kind.name(), "--budget=");
  }

  @ParameterizedTest
  @MethodSource("io.smal.model.Loss#names")
  void aLossIsFittedSavedAndListed(String usage) throws IOException {
    String name = usage.replaceAll("[A-Z]$", "0.5");
    String events = Loss.parse(name).hasIntercept() ? "" : " --event c";
    run(FIT + "--penalty ridge=0.1 --loss " + name + events).exits(0);
    assertThat(ModelFile.read(folder.resolve("model.json")).loss()).contains(Loss.parse(name));
    assertListed(usage, "--loss=");
  }

  private void assertListed(String name, String option) throws IOException {
    String help = run("fit --help").out();
    String entry = help.substring(help.indexOf(option)).split("\n +--", 2)[0];
    assertThat(entry.replaceAll("\\s", "")).containsPattern("(:|,|of)" + name + "[,.]");
    for (String page : List.of("commands.md", "models.md")) {
      assertThat(Files.readString(Path.of("../docs", page))).as(page).contains("`" + name + "`");
    }
  }
}
