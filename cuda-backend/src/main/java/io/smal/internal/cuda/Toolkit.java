package io.smal.internal.cuda;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The folders that may hold a CUDA toolkit's libraries, most wanted first. */
record Toolkit(List<File> folders) {
  /** The system property that lists folders to search before any other. */
  static final String PROPERTY = "smal.cuda.path";

  private static final List<String> ROOT_VARIABLES =
      List.of("CUDA_HOME", "CUDA_PATH", "CONDA_PREFIX");
  private static final List<String> SUBFOLDERS =
      List.of("lib64", "lib", "targets/x86_64-linux/lib", "bin", "Library/bin");

  /** The folders of nvidia-cublas-cu12 and nvidia-cuda-nvrtc-cu12. */
  private static final List<String> WHEELS = List.of("cublas", "cuda_nvrtc");

  static Toolkit search(String property, Map<String, String> environment, boolean windows) {
    List<File> folders = new ArrayList<>(split(property));
    for (String variable : ROOT_VARIABLES) {
      split(environment.getOrDefault(variable, "")).forEach(root -> addRoot(root, folders));
    }
    if (windows) {
      // Windows searches PATH by itself, but a newer toolkit's installer may have taken its place.
      String programs = environment.getOrDefault("ProgramFiles", "C:/Program Files");
      File parent = new File(programs, "NVIDIA GPU Computing Toolkit/CUDA");
      newestFirst(parent, "v12.").forEach(root -> addRoot(root, folders));
    } else {
      folders.addAll(split(environment.getOrDefault("LD_LIBRARY_PATH", "")));
      addRoot(new File("/usr/local/cuda"), folders);
      newestFirst(new File("/usr/local"), "cuda-12").forEach(root -> addRoot(root, folders));
      addRoot(new File("/opt/cuda"), folders);
    }
    for (File packages : sitePackages(environment, windows)) {
      WHEELS.forEach(wheel -> addRoot(new File(packages, "nvidia/" + wheel), folders));
    }
    return new Toolkit(List.copyOf(folders));
  }

  /** Returns where pip installs: for the active environment, the user, and each Python on PATH. */
  private static List<File> sitePackages(Map<String, String> environment, boolean windows) {
    Function<String, List<File>> listed = name -> split(environment.getOrDefault(name, ""));
    List<File> prefixes = new ArrayList<>(listed.apply("VIRTUAL_ENV"));
    prefixes.addAll(listed.apply("CONDA_PREFIX"));
    listed.apply("HOME").forEach(home -> prefixes.add(new File(home, ".local")));
    List<File> path = listed.apply(environment.containsKey("Path") ? "Path" : "PATH");
    for (File programs : path) {
      // A relative folder would let the working directory supply native code.
      if (programs.isAbsolute() && programs.getParentFile() != null) {
        prefixes.add(programs.getParentFile());
        prefixes.addAll(windows ? List.of(programs) : List.of());
      }
    }
    List<File> found = new ArrayList<>();
    for (File prefix : new LinkedHashSet<>(prefixes)) {
      found.add(new File(prefix, "Lib/site-packages"));
      for (File python : newestFirst(new File(prefix, "lib"), "python3").toList()) {
        found.add(new File(python, "site-packages"));
        found.add(new File(python, "dist-packages"));
      }
    }
    for (File data : listed.apply("APPDATA")) {
      newestFirst(new File(data, "Python"), "Python3")
          .forEach(python -> found.add(new File(python, "site-packages")));
    }
    for (File home : listed.apply("HOME")) {
      // Only pyenv's shims are on PATH.
      for (File version : newestFirst(new File(home, ".pyenv/versions"), "3").toList()) {
        newestFirst(new File(version, "lib"), "python3")
            .forEach(python -> found.add(new File(python, "site-packages")));
      }
    }
    return found;
  }

  /**
   * Returns a library from the first folder that holds it, after the companion that it loads. The
   * list is empty if no folder does.
   *
   * @param companion how the companion's name starts
   */
  List<File> find(String library, String companion) {
    for (File folder : folders) {
      File file = new File(folder, library);
      if (file.isFile()) {
        return Stream.concat(newestFirst(folder, companion).limit(1), Stream.of(file)).toList();
      }
    }
    return List.of();
  }

  private static void addRoot(File root, List<File> folders) {
    SUBFOLDERS.forEach(subfolder -> folders.add(new File(root, subfolder)));
  }

  private static List<File> split(String list) {
    return Arrays.stream(list.split(File.pathSeparator))
        .filter(folder -> !folder.isBlank())
        .map(File::new)
        .toList();
  }

  /** Of two names that differ in a version number, the longer is the newer. */
  private static Stream<File> newestFirst(File folder, String prefix) {
    return Stream.ofNullable(folder.list())
        .flatMap(Arrays::stream)
        .filter(name -> name.startsWith(prefix))
        .sorted(Comparator.comparingInt(String::length).thenComparing(name -> name).reversed())
        .map(name -> new File(folder, name));
  }
}
