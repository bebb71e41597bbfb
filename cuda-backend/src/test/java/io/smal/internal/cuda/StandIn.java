package io.smal.internal.cuda;

import io.smal.internal.kernels.KernelSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Builds and steers the driver and cuBLAS of src/test/cpp. */
final class StandIn {
  static final Path FOLDER = Path.of("target", "stand-in").toAbsolutePath();
  static final Path DRIVER = FOLDER.resolve("driver/libcuda.so.1");
  static final Path CUBLAS = FOLDER.resolve("toolkit/lib64/libcublas.so.12");

  /** The settings and counters, each with the value that a test starts from. */
  enum Register {
    DEVICES(1),
    DRIVER_VERSION(12_060),
    ARCHITECTURE(86),
    PROCESSORS(2),
    THREADS_PER_BLOCK(1024),
    TOTAL_BYTES(1L << 40),
    /** Less than the total, as when another process takes memory after the probe. */
    BYTES_GRANTED(1L << 40),
    /** Runs the blocks of a grid and the threads of a block from last to first. */
    BACKWARDS(0),
    /** The call that counts this down to zero fails. */
    CALLS_UNTIL_FAILURE(0),
    /** The launch that counts this down to zero succeeds, and every later call fails. */
    LAUNCHES_UNTIL_FAULT(0),
    /** What every call returns once a launch has failed. */
    FAULT(0),
    /** Added to every entry of cuBLAS's product with a vector. */
    GEMV_ERROR(0),
    /** Kernels do nothing, and report no error. */
    SKIPS_KERNELS(0),
    /** The device whose context was last retained. */
    CARD(0),
    /** How often a context has lost its last reference, and with it all its state. */
    RESETS(0),
    LIVE_BYTES(0),
    PEAK_BYTES(0),
    /** Contexts, modules, events, pinned buffers and cuBLAS handles. */
    LIVE_HANDLES(0),
    ALLOCATIONS(0),
    LAUNCHES(0),
    /** The AG steps that were attempted on the device. */
    STEPS(0),
    WAITS(0),
    BYTES_UP(0),
    BYTES_DOWN(0),
    MISUSES(0);

    private final long initial;

    Register(long initial) {
      this.initial = initial;
    }

    @SuppressWarnings("EnumOrdinal")
    long get() {
      return read(ordinal());
    }

    @SuppressWarnings("EnumOrdinal")
    void set(long value) {
      write(ordinal(), value);
    }

    void reset() {
      set(initial);
    }
  }

  private StandIn() {}

  private static native long read(int register);

  private static native void write(int register, long value);

  static List<String> kernelNames() {
    return Pattern.compile("(?m)^KERNEL (\\w+)")
        .matcher(KernelSource.text())
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  /** Builds both libraries and loads the driver, which JCuda then takes for the system's. */
  static void install() throws IOException {
    Files.createDirectories(DRIVER.getParent());
    Files.createDirectories(CUBLAS.getParent());
    Files.writeString(FOLDER.resolve("kernels.cu"), KernelSource.text());
    Files.writeString(
        FOLDER.resolve("entries.inc"),
        kernelNames().stream().map(name -> "ENTRY(" + name + ")\n").collect(Collectors.joining()));
    link(DRIVER, "src/test/cpp/driver.cpp", "src/test/cpp/threads.cpp");
    // JCublas asks for symbols whose version is the library's name.
    link(CUBLAS, "src/test/cpp/cublas.cpp", DRIVER.toString(), "-Wl,--default-symver");
    System.load(DRIVER.toString());
  }

  private static void link(Path library, String... inputs) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of("g++", "-std=c++17", "-O2", "-Wall", "-Werror", "-shared", "-fPIC"));
    // A fiber's stack is not one that control-flow protection knows.
    command.addAll(List.of("-fcf-protection=none", "-I" + FOLDER));
    // A kernel's name may also be that of a function in the C library, as "advance" is.
    command.addAll(List.of("-fno-semantic-interposition", "-Wl,-Bsymbolic-functions"));
    command.addAll(List.of("-Wl,-soname," + library.getFileName(), "-o", library.toString()));
    command.addAll(List.of(inputs));
    Rig.run(new ProcessBuilder(command));
  }
}
