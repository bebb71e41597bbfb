package io.smal.bench;

import java.io.PrintWriter;
import java.util.Collections;
import java.util.Locale;

/** A Markdown table, printed as its rows arrive. */
final class Table {
  private final PrintWriter out;

  Table(PrintWriter out, String... header) {
    this.out = out;
    out.println();
    row(String.join(" | ", header));
    row(String.join(" | ", Collections.nCopies(header.length, "---")));
  }

  /** Prints cells that the format separates by bars. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  void row(String format, Object... values) {
    out.printf(Locale.ROOT, "| " + format + " |%n", values);
    out.flush();
  }
}
