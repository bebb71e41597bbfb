package io.smal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smal.cli.command.Smal;
import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.ExitCode;
import io.smal.cli.terminal.Interruption;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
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
    Console console = new Console(utf8(new StandardOutput()), utf8(System.err), errorIsTerminal());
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

  /** Runs one command in a JVM that goes on, deaf to signals, and returns its exit code. */
  public static int run(Writer out, Writer error, String... arguments) {
    return Smal.run(new Console(out, error, false), new Interruption(), arguments);
  }

  private static Writer utf8(OutputStream stream) {
    return new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
  }

  /** Unlike System.out, it reports a failure, such as a full disk. */
  private static final class StandardOutput extends FileOutputStream {
    StandardOutput() {
      super(FileDescriptor.out);
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      try {
        super.write(bytes, start, length);
      } catch (IOException e) {
        throw new IOException("cannot write standard output: " + e.getMessage(), e);
      }
    }
  }

  /** Java cannot ask this of standard error alone, so the Unix launcher does. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean errorIsTerminal() {
    String told = System.getProperty("smal.terminal");
    return told == null ? System.console() != null : Boolean.parseBoolean(told);
  }
}
