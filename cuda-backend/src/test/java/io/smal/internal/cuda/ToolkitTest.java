package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ToolkitTest {
  @TempDir Path root;

  @Test
  void prefersThePropertyThenCudaHomeThenCudaPath() throws IOException {
    Map<String, String> environment =
        Map.of(
            "CUDA_HOME",
            root.resolve("home").toString(),
            "CUDA_PATH",
            root.resolve("path").toString());
    Toolkit toolkit = Toolkit.search(File.pathSeparator + root.resolve("own"), environment, false);
    assertThat(toolkit.find("main.so", "helper")).isEmpty();
    for (String folder : List.of("path/lib", "home/lib64", "own")) {
      File library = create(folder + "/main.so");
      assertThat(toolkit.find("main.so", "helper")).containsExactly(library);
    }
  }

  @Test
  void passesOverCuda13ForTheNewestCuda12OnWindows() throws IOException {
    String parent = "NVIDIA GPU Computing Toolkit/CUDA/";
    create(parent + "v13.0/bin/nvrtc64_130_0.dll");
    create(parent + "v12.9/bin/nvrtc64_120_0.dll");
    File library = create(parent + "v12.10/bin/nvrtc64_120_0.dll");
    File companion = create(parent + "v12.10/bin/nvrtc-builtins64_1210.dll");
    Map<String, String> environment =
        Map.of(
            "ProgramFiles",
            root.toString(),
            "CUDA_PATH",
            root.resolve(parent + "v13.0").toString());
    assertThat(
            Toolkit.search("", environment, true).find("nvrtc64_120_0.dll", "nvrtc-builtins64_12"))
        .containsExactly(companion, library);
  }

  private File create(String name) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.createFile(file).toFile();
  }
}
