package io.smal.cli;

/**
 * Enables the Vector API from within the JVM. The usual {@code --add-modules} prints a warning on
 * every run that no option silences. This is how the JVM itself loads the modules of its agents.
 */
final class VectorApi {
  private VectorApi() {}

  /** The Python package calls this too. */
  public static void enable() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException refused) {
      // The solver then uses the scalar backend, and says why.
    }
  }
}
