package io.smal.internal.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.BackendException;
import io.smal.internal.cuda.StandIn.Register;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Gives a test a device: the stand-in, or a GPU under -Dsmal.cuda.real. Without the stand-in's
 * tools the test is skipped, or fails under -Dsmal.cuda.required. No test may leak or misuse
 * anything.
 */
public final class Rig implements BeforeEachCallback, AfterEachCallback {
  static final boolean REAL = Boolean.getBoolean("smal.cuda.real");

  /** Where .ci/cuda-tools puts NVRTC. */
  static final Path NVRTC = Path.of(System.getProperty("user.home"), ".cache", "smal", "nvrtc");

  /** So small that a matrix of a few rows spans several blocks, rounds, copies and panels. */
  static final Tuning TINY = new Tuning(8, 2, 200, 4000, 7, 5);

  private static final boolean REQUIRED = REAL || Boolean.getBoolean("smal.cuda.required");
  private static boolean prepared;
  private static String lack = "";
  private static boolean started;

  static Accelerator open(Tuning tuning) {
    return new CudaBackend(Device.open(0, tuning));
  }

  /** Gives the stand-in's blocks few threads, and so few fibers to switch, for long solves. */
  public static void hurry() {
    if (!REAL) {
      Register.THREADS_PER_BLOCK.set(4);
    }
  }

  static void needsStandIn() {
    assumeTrue(!REAL, "only the stand-in counts calls and injects faults");
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    started = false;
    if (!prepared) {
      lack = REAL ? "" : prepare();
      prepared = true;
    }
    if (REQUIRED) {
      assertThat(lack).as("what the CUDA tests lack").isEmpty();
    }
    assumeTrue(lack.isEmpty(), lack);
    if (!REAL) {
      Stream.of(Register.values()).forEach(Register::reset);
      started = true;
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (started) {
      assertNothingIsLeft();
    }
  }

  static void assertNothingIsLeft() {
    for (Register register :
        List.of(Register.LIVE_BYTES, Register.LIVE_HANDLES, Register.MISUSES)) {
      assertThat(register.get()).as(register.name()).isZero();
    }
  }

  private static String prepare() throws IOException {
    System.setProperty(Toolkit.PROPERTY, StandIn.CUBLAS.getParent() + File.pathSeparator + NVRTC);
    System.setProperty(KernelCache.PROPERTY, "");
    String missing = findLack();
    if (missing.isEmpty()) {
      StandIn.install();
      // The first backend leaves the context retained, which no test should count as its leak.
      open(TINY).close();
    } else {
      System.err.println("The CUDA tests cannot run: " + missing);
    }
    return missing;
  }

  private static String findLack() {
    if (!System.getProperty("os.name").equals("Linux")
        || !System.getProperty("os.arch").equals("amd64")) {
      return "the stand-in for a GPU needs Linux on x86-64";
    }
    try {
      run(new ProcessBuilder("g++", "--version"));
      Library.NVRTC.require();
      return "";
    } catch (IOException e) {
      return "g++ is missing, which .ci/cuda-tools installs";
    } catch (BackendException e) {
      return "NVRTC is missing, which .ci/cuda-tools fetches. " + e.getMessage();
    }
  }

  /** Returns what a command prints, and fails if it does. */
  static String run(ProcessBuilder command) throws IOException {
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue())
        .as("%s%n%s", command.command(), output)
        .isZero();
    return output;
  }
}
