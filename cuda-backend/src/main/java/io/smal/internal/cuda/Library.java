package io.smal.internal.cuda;

import io.smal.internal.backend.BackendException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Set;
import java.util.UUID;
import jcuda.JCudaVersion;
import jcuda.LibUtils;
import org.jspecify.annotations.Nullable;

/** One of NVIDIA's libraries and its JCuda binding. A JVM gets one attempt to load each. */
final class Library {
  private static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");
  private static final String INSTALL_TOOLKIT =
      "run 'pip install nvidia-cublas-cu12 nvidia-cuda-nvrtc-cu12', which serves beside CUDA 13"
          + " too, or set CUDA_HOME to a CUDA 12 toolkit";

  static final Library DRIVER =
      new Library(
          "the NVIDIA driver",
          "jcuda.driver.JCudaDriver",
          WINDOWS ? "nvcuda.dll" : "libcuda.so.1",
          null,
          "install version 525 or later on a machine with an NVIDIA GPU");
  static final Library CUBLAS =
      new Library(
          "cuBLAS 12",
          "jcuda.jcublas.JCublas2",
          WINDOWS ? "cublas64_12.dll" : "libcublas.so.12",
          WINDOWS ? "cublasLt64_12" : "libcublasLt.so.12",
          INSTALL_TOOLKIT);
  static final Library NVRTC =
      new Library(
          "NVRTC 12",
          "jcuda.nvrtc.JNvrtc",
          WINDOWS ? "nvrtc64_120_0.dll" : "libnvrtc.so.12",
          WINDOWS ? "nvrtc-builtins64_12" : "libnvrtc-builtins.so.12",
          INSTALL_TOOLKIT);

  private final String title;
  private final String binding;
  private final String file;
  private final @Nullable String companion;
  private final String remedy;
  private boolean tried;
  private @Nullable String failure;

  /** A library with a companion belongs to the toolkit. The system alone finds the driver. */
  private Library(
      String title, String binding, String file, @Nullable String companion, String remedy) {
    this.title = title;
    this.binding = binding;
    this.file = file;
    this.companion = companion;
    this.remedy = remedy;
  }

  /** Loads the library, or says what is missing and what to do. */
  synchronized void require() {
    if (!tried) {
      failure = load();
      tried = true;
    }
    if (failure != null) {
      throw new BackendException(failure);
    }
  }

  private @Nullable String load() {
    String system = System.getProperty("os.name");
    String processor = System.getProperty("os.arch");
    if (!(WINDOWS || system.equals("Linux")) || !Set.of("amd64", "x86_64").contains(processor)) {
      return "CUDA needs Linux or Windows on x86-64, and this is %s on %s: use Solver.withBackend(\"cpu\")"
          .formatted(system, processor);
    }
    try {
      unpackBinding();
      if (companion != null) {
        // The binding's dependencies are not sought on java.library.path, but loaded ones serve.
        Toolkit toolkit =
            Toolkit.search(System.getProperty(Toolkit.PROPERTY, ""), System.getenv(), WINDOWS);
        for (File found : toolkit.find(file, companion)) {
          System.load(found.getAbsolutePath());
        }
      }
      Class.forName(binding);
      return null;
    } catch (IOException e) {
      return "JCuda cannot be unpacked (" + e + "): set java.io.tmpdir to a folder of your own";
    } catch (ClassNotFoundException | LinkageError e) {
      return explain(String.valueOf(e.getMessage()));
    }
  }

  /** JCuda's message is two stack traces. The last error in them has the loader's own words. */
  private String explain(String message) {
    String marker = "UnsatisfiedLinkError: ";
    String cause =
        message
            .lines()
            .filter(line -> line.contains(marker))
            .map(line -> line.substring(line.indexOf(marker) + marker.length()))
            .reduce((first, second) -> second)
            .orElse(message.lines().findFirst().orElse(""));
    if (cause.contains(file + ": cannot open") || cause.contains("find dependent libraries")) {
      return title + " (" + file + ") was not found: " + remedy;
    }
    boolean noExec = cause.contains("failed to map segment");
    String advice = noExec ? "set java.io.tmpdir to a folder that allows execution" : remedy;
    return title + " could not be loaded (" + cause + "): " + advice;
  }

  /**
   * JCuda loads whatever has its library's name in the temporary folder, even a file that another
   * process left half written. So a whole copy is put there first, in one move.
   */
  private void unpackBinding() throws IOException {
    String base = binding.substring(binding.lastIndexOf('.') + 1) + "-" + JCudaVersion.get();
    String name = LibUtils.createLibraryFileName(LibUtils.createPlatformLibraryName(base));
    byte[] bytes;
    try (InputStream in = LibUtils.class.getResourceAsStream("/lib/" + name)) {
      if (in == null) {
        throw new UnsatisfiedLinkError(name + " is not on the class path");
      }
      bytes = in.readAllBytes();
    }
    Path target = Path.of(System.getProperty("java.io.tmpdir"), name);
    if (Files.isReadable(target) && Arrays.equals(bytes, Files.readAllBytes(target))) {
      return;
    }
    Path draft = target.resolveSibling(name + "." + UUID.randomUUID());
    try {
      Files.move(Files.write(draft, bytes), target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
