package io.smal.cli;

import java.util.Objects;

/** The version that the jar's manifest states. */
final class Version {
  private Version() {}

  /** Returns text such as "smal 1.2.3". */
  static String text() {
    return "smal "
        + Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "dev");
  }
}
