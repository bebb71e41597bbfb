package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs ./smal in a small checkout, with a Maven that only records its calls. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
class LauncherTest {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo "$*" >>../calls
      echo chatter
      [ ! -e ../broken ] || exit 1
      while [ -e ../paused ]; do sleep 0.1; done
      case $* in
        *nd4j*)
          mkdir -p cpu-backend/nd4j/target && cd cpu-backend/nd4j/target
          touch smal-nd4j.jar && echo nd4j.jar >classpath.txt ;;
        *)
          mkdir -p cli/target/unpacked/smal-0/bin && cd cli/target/unpacked/smal-0/bin
          printf '#!/bin/sh\\nprintf "%%s|" "$@" "${SMAL_CLASSPATH##*:}"' >smal && chmod +x smal ;;
      esac
      """;

  @TempDir Path folder;

  @BeforeEach
  void makeCheckout() throws Exception {
    Files.createDirectories(folder.resolve("my checkout/core/src/main"));
    Files.copy(Path.of("../smal"), folder.resolve("my checkout/smal"));
    Files.writeString(folder.resolve("mvn"), MAVEN);
    run("chmod +x mvn my*/smal; ln -s 'my checkout/smal' smal; touch calls 'my checkout/pom.xml'")
        .exits(0);
  }

  private Script start(String script) throws IOException {
    return Script.start(folder, "PATH=$PWD:$PATH; " + script);
  }

  private Outcome run(String script) throws Exception {
    return start(script).await();
  }

  private List<String> calls() throws IOException {
    return Files.readAllLines(folder.resolve("calls"));
  }

  @Test
  void buildsOnceAndAgainWhenASourceChanges() throws Exception {
    assertThat(run("smal fit 'a b' '*'").exits(0).out()).isEqualTo("fit|a b|*||");
    assertThat(run("smal")).isEqualTo(new Outcome(0, "|", ""));
    assertThat(calls()).singleElement().asString().contains("-pl cli -am");
    run("cd my*/core/src/main; echo 1 >A; smal; echo 2 >A; smal; mv A B; smal").exits(0);
    assertThat(calls()).hasSize(4);
  }

  @Test
  void buildsNd4jOnlyWhenItIsNamed() throws Exception {
    assertThat(run("smal backends").out()).isEqualTo("backends||");
    assertThat(calls()).noneMatch(call -> call.contains("nd4j"));
    assertThat(run("smal fit --backend nd4j").out()).endsWith("|nd4j.jar|");
    assertThat(run("smal fit --backend=nd4j; smal backends; smal fit").out())
        .isEqualTo("fit|--backend=nd4j|nd4j.jar|backends|nd4j.jar|fit||");
    assertThat(calls()).hasSize(2);
  }

  @Test
  void twoAtOnceShareOneBuild() throws Exception {
    run("touch paused");
    Script first = start("smal one");
    Script second = start("until [ -s calls ]; do sleep 0.1; done; smal two");
    while (!Files.readString(second.error()).contains("smal: ")) {
      Thread.sleep(20);
    }
    run("rm paused");
    assertThat(first.await().exits(0).out()).isEqualTo("one||");
    assertThat(second.await().exits(0).out()).isEqualTo("two||");
    assertThat(calls()).hasSize(1);
  }

  @Test
  void neitherAFailedBuildNorAKilledOneBlocksTheNext() throws Exception {
    Outcome failed = run("touch broken; smal fit").exits(1);
    assertThat(failed.out()).isEmpty();
    assertThat(failed.error()).contains("chatter", "the build failed");
    run("rm broken; sh -c 'echo $$' >'my checkout/cli/target/launcher/lock'");
    assertThat(run("smal fit").exits(0).out()).isEqualTo("fit||");
  }
}
