package io.smal.cli.terminal;

import io.smal.cli.text.Flags;
import java.io.PrintWriter;
import java.io.Writer;

/** Standard output for the result; standard error for messages, above one line of progress. */
public final class Console {
  public final Writer out;
  final boolean errorIsTerminal;

  private final PrintWriter error;
  private int statusWidth;

  public Console(Writer out, Writer error, boolean errorIsTerminal) {
    this.out = out;
    this.error = new PrintWriter(error);
    this.errorIsTerminal = errorIsTerminal;
  }

  public void error(String message) {
    log("smal: " + Flags.advise(message));
  }

  public synchronized void log(String line) {
    status("");
    error.print(printable(line) + "\n");
    error.flush();
  }

  /** Overwrites the last line of a terminal. It uses no escape code, which some consoles lack. */
  synchronized void status(String line) {
    if (line.length() < statusWidth) {
      error.print("\r" + " ".repeat(statusWidth) + "\r");
    } else if (statusWidth > 0) {
      error.print("\r");
    }
    error.print(line);
    error.flush();
    statusWidth = line.length();
  }

  /** Keeps text from a file from moving the cursor or breaking a line. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      safe.append(Character.isISOControl(c) ? String.format("\\x%02x", (int) c) : c);
    }
    return safe.toString();
  }
}
