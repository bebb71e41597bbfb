package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class KernelCacheTest {
  @TempDir Path root;
  private byte compilations;

  private byte[] image(Object folder, String inputs) {
    return new KernelCache(folder.toString()).image(inputs, () -> new byte[] {7, ++compilations});
  }

  @Test
  void compilesEachInputOnce() {
    Path folder = root.resolve("not/yet");
    assertThat(image(folder, "a")).containsExactly(7, 1);
    assertThat(image(folder, "b")).containsExactly(7, 2);
    assertThat(image(folder, "a")).containsExactly(7, 1);
  }

  @Test
  void replacesADamagedFile() throws IOException {
    image(root, "a");
    Path file;
    try (Stream<Path> files = Files.list(root)) {
      file = files.findFirst().orElseThrow();
    }
    byte[] whole = Files.readAllBytes(file);
    byte[] changed = whole.clone();
    changed[changed.length - 1]++;
    for (byte[] damaged : List.of(new byte[0], Arrays.copyOf(whole, whole.length - 1), changed)) {
      Files.write(file, damaged);
      int next = compilations + 1;
      assertThat(image(root, "a")).containsExactly(7, next);
      assertThat(image(root, "a")).containsExactly(7, next);
    }
  }

  @Test
  void neverLooksUnderTheWorkingDirectory() {
    Map<String, String> relative = Map.of("XDG_CACHE_HOME", "cache", "LOCALAPPDATA", "");
    assertThat(KernelCache.locate(relative, "?").folder()).isEmpty();
    assertThat(KernelCache.locate(relative, root.toString()).folder())
        .isEqualTo(root + "/.cache/smal/kernels");
    assertThat(KernelCache.locate(Map.of("XDG_CACHE_HOME", root.toString()), "?").folder())
        .isEqualTo(root + "/smal/kernels");
  }

  @Test
  void doesWithoutAFolder() throws IOException {
    Path file = Files.createFile(root.resolve("file"));
    for (Object folder : List.of("", file, "\0")) {
      int next = compilations + 1;
      assertThat(image(folder, "a")).containsExactly(7, next);
      assertThat(image(folder, "a")).containsExactly(7, next + 1);
    }
  }
}
