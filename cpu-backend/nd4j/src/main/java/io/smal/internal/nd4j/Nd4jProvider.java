package io.smal.internal.nd4j;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider;
import java.util.Optional;

/** Offers the backend named {@code nd4j}, which the automatic choice never takes. */
public final class Nd4jProvider implements BackendProvider {
  static final String NAME = "nd4j";

  /** 128 MB, far inside the 32-bit sizes of BLAS. */
  private static final int PANEL_ENTRIES = 1 << 24;

  /** For the service loader. */
  public Nd4jProvider() {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int priority() {
    return -1;
  }

  @Override
  public String describe(Request request) {
    return "ND4J with OpenBLAS on one thread";
  }

  @Override
  public Optional<String> obstacle(Request request) {
    try {
      Nd4jBackend.probe();
      return Optional.empty();
    } catch (LinkageError | RuntimeException failure) {
      Throwable cause = failure;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      return Optional.of(
          "ND4J did not load ("
              + cause.toString().lines().findFirst().orElse("")
              + "): put its jars and this platform's natives on the class path,"
              + " or use the cpu backend");
    }
  }

  @Override
  public Backend open(Request request) {
    return new Nd4jBackend(PANEL_ENTRIES);
  }
}
