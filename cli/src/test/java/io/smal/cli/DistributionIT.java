package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.io.ModelFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Uses the packaged archives as a user would: unpacked elsewhere, through a symbolic link. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
class DistributionIT {
  private static final String NAME = System.getProperty("distribution");

  @TempDir static Path folder;

  @BeforeAll
  static void unpack() throws Exception {
    Files.copy(Path.of("target", NAME + ".tar.gz"), folder.resolve("smal.tar.gz"));
    run("""
        mkdir 'my tools' links
        tar -xzf smal.tar.gz -C 'my tools'
        cp my*/smal-*/examples/tecator.csv .
        cd links && ln -s ../my*/smal-*/bin/smal first && ln -s links/first ../smal
        """)
        .exits(0);
  }

  private static Outcome run(String script) throws Exception {
    return Script.start(folder, script).await();
  }

  @Test
  void runsTheExampleOnVectorsWithNoWarning() throws Exception {
    Outcome fit =
        run(
            "./smal fit - --target fat --budget l1=800 --budget tv=200 --json --quiet <tecator.csv");
    assertThat(fit.exits(0).error()).isEmpty();
    assertThat(fit.at("backend")).isEqualTo("cpu");
    assertThat(fit.number("objective")).isCloseTo(3.9351025, within(1e-5));
  }

  @Test
  void startsFromItsArchiveOfClasses() throws Exception {
    // Java 17 archives no class from a path with a space.
    run("tar -xzf smal.tar.gz; SMAL_OPTS=-Xlog:class+load:file=loaded smal-*/bin/smal --version")
        .exits(0);
    assertThat(Files.readString(folder.resolve("loaded")))
        .contains("io.smal.cli.Main source: shared");
  }

  @Test
  void takesTheUsersCollectorAndHeap() throws Exception {
    Outcome version = run("SMAL_OPTS='-XX:+UseG1GC -Xmx64m' ./smal --version");
    assertThat(version).isEqualTo(new Outcome(0, NAME.replaceFirst("-", " ") + "\n", ""));
  }

  /** On one CPU the JVM has no other collector to fall back on. */
  @ParameterizedTest
  @CsvSource({
    "JAVA_TOOL_OPTIONS, -XX:+UseContainerSupport -XX:MaxGCPauseMillis=200, Serial",
    "JAVA_TOOL_OPTIONS, -XX:+UseSerialGC, Serial",
    "JAVA_TOOL_OPTIONS, \"-XX:+UseParallelGC\", Parallel",
    "_JAVA_OPTIONS, -XX:+UseG1GC, G1",
    "JDK_JAVA_OPTIONS, @collector, G1",
    "SMAL_OPTS, -XX:VMOptionsFile=collector, G1"
  })
  void startsWithOneCollector(String variable, String options, String collector) throws Exception {
    Files.writeString(folder.resolve("collector"), "-XX:+UseG1GC\n");
    run("""
        export SMAL_OPTS= %s='%s'
        SMAL_OPTS="$SMAL_OPTS -XX:ActiveProcessorCount=1 -Xlog:gc:file=gc::filecount=0" ./smal --version
        """
            .formatted(variable, options))
        .exits(0);
    assertThat(Files.readString(folder.resolve("gc"))).contains("Using " + collector);
  }

  @Test
  void probesForCuda() throws Exception {
    Outcome backends = run("./smal backends").exits(0);
    assertThat(backends.error()).isEmpty();
    assertThat(backends.lines())
        .anyMatch(line -> line.matches("cuda (usable|unusable .*(NVIDIA|CUDA|x86)).*"));
  }

  @Test
  void outputDoesNotDependOnTheLocale() throws Exception {
    Files.writeString(folder.resolve("umlaut.csv"), "x,gr\u00f6\u00dfe\n0,0\n2,3\n");
    Outcome fit =
        run(
            """
            export LC_ALL=C SMAL_OPTS='-Duser.language=de -Duser.country=DE'
            ./smal fit umlaut.csv --target "$(head -1 umlaut.csv | cut -d, -f2)"
            """);
    assertThat(fit.exits(0).lines())
        .contains("gr\u00f6\u00dfe in umlaut.csv: 2 rows, 1 feature", "x 1.5");
  }

  @Test
  void aSignalEndsTheWorkWithItsBestResult() throws Exception {
    Script search =
        Script.start(
            folder,
            "exec ./smal cv tecator.csv --target fat --folds 200 --verbose --json --out model.json");
    while (search.process().isAlive() && !Files.readString(search.error()).contains("fit 2 of")) {
      Thread.sleep(20);
    }
    search.process().toHandle().destroy();
    assertThat(search.await().exits(4).at("status")).isEqualTo("interrupted");
    assertThat(ModelFile.read(folder.resolve("model.json")).schema().width()).isEqualTo(100);
  }

  @Test
  void theZipHasBothLaunchersAndCompletionButNoOptionalEngine() throws IOException {
    try (ZipFile zip = new ZipFile("target/" + NAME + ".zip")) {
      assertThat(zip.stream().map(entry -> entry.getName().substring(NAME.length() + 1)))
          .contains(
              "bin/smal",
              "bin/smal.cmd",
              "completion/smal.bash",
              "LICENSE",
              "examples/tecator-permission.txt")
          .anyMatch(name -> name.matches("lib/jcuda-natives.*linux.*"))
          .anyMatch(name -> name.matches("lib/jcuda-natives.*windows.*"))
          .noneMatch(name -> name.matches("lib/.*(nd4j|spark|junit).*"));
    }
  }
}
