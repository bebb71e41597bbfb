package io.smal.cli.text;

import java.util.Objects;

/** The version that the jar's manifest states. */
public final class Version {
  private Version() {}

  /** Returns text such as "smal 1.2.3". */
  public static String text() {
    return "smal "
        + Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "dev");
  }
}
