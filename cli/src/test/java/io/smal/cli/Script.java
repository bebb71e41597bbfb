package io.smal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** A running shell script. */
record Script(Process process, Path out, Path error) {
  /** Starts a script in a folder, with this JVM's Java and otherwise the user's environment. */
  static Script start(Path folder, String script) throws IOException {
    Path out = Files.createTempFile(folder, "out", "");
    Path error = Files.createTempFile(folder, "error", "");
    ProcessBuilder builder = new ProcessBuilder("sh", "-ec", script).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "SMAL_OPTS", "SMAL_CLASSPATH"));
    return new Script(
        builder.redirectOutput(out.toFile()).redirectError(error.toFile()).start(), out, error);
  }

  Outcome await() throws IOException, InterruptedException {
    try {
      return new Outcome(process.waitFor(), Files.readString(out), Files.readString(error));
    } finally {
      process.destroyForcibly();
    }
  }
}
