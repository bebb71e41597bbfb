package io.smal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Locale;

/** Joins the commands to the process: its streams, its signals and its exit code. */
public final class Main {
  private Main() {}

  /** Runs one command, and exits with its code. */
  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    VectorApi.enable();
    Console console =
        new Console(utf8(FileDescriptor.out), utf8(FileDescriptor.err), errorIsTerminal());
    Interruption interruption = new Interruption();
    interruption.catchSignals(console);
    int code = ExitCode.FAILURE;
    try {
      code = Smal.run(console, interruption, arguments);
    } finally {
      interruption.finish(code);
    }
    System.exit(code);
  }

  /** Unlike System.out, this writer reports a full disk, and ignores the locale. */
  private static Writer utf8(FileDescriptor stream) {
    return new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8));
  }

  /** Java cannot ask this of standard error alone, so the Unix launcher does. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean errorIsTerminal() {
    String told = System.getProperty("smal.terminal");
    return told == null ? System.console() != null : Boolean.parseBoolean(told);
  }
}
