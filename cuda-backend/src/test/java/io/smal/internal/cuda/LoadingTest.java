package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.smal.Solver;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.Specimen.Storage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A JVM loads a library once, so each of these machines is a JVM of its own. */
@ExtendWith(Rig.class)
final class LoadingTest {
  private static final Map<String, Path> DRIVER_ONLY =
      Map.of("LD_LIBRARY_PATH", StandIn.DRIVER.getParent());
  private static final Map<String, Path> DRIVER_AND_CUBLAS =
      Map.of(
          "LD_LIBRARY_PATH",
          StandIn.DRIVER.getParent(),
          "CUDA_HOME",
          StandIn.FOLDER.resolve("toolkit"));

  private static final String PIP = "run 'pip install nvidia-cublas-cu12 nvidia-cuda-nvrtc-cu12'";

  @TempDir Path temporary;

  /** Prints what keeps the card from a solve, or with an argument the notes of a small one. */
  static final class Probe {
    public static void main(String[] arguments) {
      if (arguments.length > 0) {
        System.out.print(
            Solver.defaults().solve(Problems.fusedLasso(Storage.DOUBLE)).backendNotes());
      } else {
        System.out.print(
            new CudaProvider().obstacle(new Request(1, 0, 100, 1000)).orElse("usable"));
      }
    }
  }

  @BeforeEach
  void needsStandIn() {
    Rig.needsStandIn();
  }

  @Test
  void aSmallProblemLoadsNothingOfJCuda() throws IOException {
    assertThat(probe(List.of("solve"), Map.of(), "-verbose:class", "-D" + Toolkit.PROPERTY + "=."))
        .contains("too little work to gain", CudaProvider.class.getName())
        .doesNotContain(" jcuda.");
  }

  @Test
  void autoNeedsNoLibraryToSeeThatThereIsNoDriver() throws IOException {
    assumeFalse(new File("/dev/nvidiactl").exists() || new File("/dev/dxg").exists());
    assertThat(probe(List.of("solve"), Map.of(), "-verbose:class"))
        .contains("[cuda: this machine shows no NVIDIA driver")
        .doesNotContain(" jcuda.");
  }

  @Test
  void findsTheWheelsOfAPythonOnThePath() throws IOException {
    Path wheels = Files.createDirectories(temporary.resolve("lib/python3.12/site-packages/nvidia"));
    Files.createSymbolicLink(
        Files.createDirectory(wheels.resolve("cublas")).resolve("lib"), StandIn.CUBLAS.getParent());
    Files.createSymbolicLink(
        Files.createDirectory(wheels.resolve("cuda_nvrtc")).resolve("lib"), Rig.NVRTC);
    Path driver = StandIn.DRIVER.getParent();
    assertThat(probe(Map.of("LD_LIBRARY_PATH", driver, "PATH", temporary.resolve("bin"))))
        .isEqualTo("usable");
  }

  @Test
  void namesAMissingDriver() throws IOException {
    assertMissing(probe(Map.of()), "libcuda.so.1", "the NVIDIA driver", "install version 525");
  }

  @Test
  void namesAMissingCublas() throws IOException {
    assertMissing(probe(DRIVER_ONLY), "libcublas.so.12", "cuBLAS 12", PIP);
  }

  @Test
  void namesAMissingNvrtc() throws IOException {
    assertMissing(probe(DRIVER_AND_CUBLAS), "libnvrtc.so.12", "NVRTC 12", PIP);
  }

  private static void assertMissing(String output, String file, String title, String remedy)
      throws IOException {
    boolean inToolkit = !Toolkit.search("", Map.of(), false).find(file, file).isEmpty();
    boolean inSystem = Rig.run(new ProcessBuilder("/sbin/ldconfig", "-p")).contains(file + " ");
    assumeFalse(inToolkit || inSystem, "this machine has " + file);
    assertThat(output)
        .startsWith(title + " (" + file + ") was not found: " + remedy)
        .hasLineCount(1);
  }

  @Test
  void namesADamagedLibrary() throws IOException {
    Files.writeString(temporary.resolve("libcublas.so.12"), "cut short");
    // Without this option the JVM warns about the stack of a library whose headers it cannot read.
    assertThat(probe(DRIVER_ONLY, "-XX:-PrintWarnings", "-D" + Toolkit.PROPERTY + "=" + temporary))
        .matches("cuBLAS 12 could not be loaded \\(.*file too short\\): run 'pip install.*");
  }

  @Test
  void namesAnUnsupportedPlatform() throws IOException {
    assertThat(probe(Map.of(), "-Dos.arch=aarch64"))
        .isEqualTo(
            "CUDA needs Linux or Windows on x86-64, and this is Linux on aarch64: use Solver.withBackend(\"cpu\")");
  }

  @Test
  void replacesABindingThatWasLeftHalfUnpacked() throws IOException {
    String name = "libJCudaDriver-" + jcuda.JCudaVersion.get() + "-linux-x86_64.so";
    Files.writeString(temporary.resolve(name), "cut short");
    assertThat(probe(DRIVER_AND_CUBLAS, "-D" + Toolkit.PROPERTY + "=" + Rig.NVRTC))
        .isEqualTo("usable");
  }

  private String probe(Map<String, Path> environment, String... options) throws IOException {
    return probe(List.of(), environment, options);
  }

  private String probe(List<String> arguments, Map<String, Path> environment, String... options)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(options));
    command.add("-D" + KernelCache.PROPERTY + "=" + temporary);
    command.add(0, System.getProperty("java.home") + File.separator + "bin/java");
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Djava.io.tmpdir=" + temporary));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Probe.class.getName()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().clear();
    environment.forEach((name, path) -> builder.environment().put(name, path.toString()));
    return Rig.run(builder);
  }
}
