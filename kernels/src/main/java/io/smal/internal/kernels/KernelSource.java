package io.smal.internal.kernels;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The kernels as one translation unit that includes no header, since NVRTC has none. */
public final class KernelSource {
  /** Each file builds on those before it. */
  private static final List<String> FILES =
      List.of(
          "reductions.cu",
          "dense.cu",
          "sparse.cu",
          "triangles.cu",
          "screen.cu",
          "pairs.cu",
          "atoms.cu",
          "step.cu");

  private KernelSource() {}

  /** Returns the source, marked so that a compiler's messages name the file and its line. */
  public static String text() {
    StringBuilder text = new StringBuilder();
    for (String file : FILES) {
      try (InputStream in = requireNonNull(KernelSource.class.getResourceAsStream(file), file)) {
        text.append("#line 1 \"" + file + "\"\n").append(new String(in.readAllBytes(), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return text.toString();
  }
}
