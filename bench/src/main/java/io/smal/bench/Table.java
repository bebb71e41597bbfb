package io.smal.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.io.PrintWriter;
import java.util.Locale;

/** A Markdown table, printed as its rows arrive. Bars separate the cells. */
final class Table {
  private final PrintWriter out;

  Table(PrintWriter out, String header) {
    this.out = out;
    out.println();
    row("%s", header);
    row("%s", header.replaceAll("[^|]+", " --- ").strip());
  }

  @FormatMethod
  void row(String format, Object... values) {
    out.printf(Locale.ROOT, "| " + format + " |%n", values);
    out.flush();
  }
}
