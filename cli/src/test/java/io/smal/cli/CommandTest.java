package io.smal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.cli.command.Smal;
import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.Interruption;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs the command line in this process, on files in a folder of its own. */
abstract class CommandTest {
  static final String TECATOR = "../examples/tecator.csv --target fat";

  @TempDir Path folder;

  Interruption interruption = new Interruption();

  @BeforeEach
  void writeData() throws IOException {
    // Orthogonal, centred columns: the mean loss is |beta - (3, -1)|^2 / 2, with an intercept of
    // 10.
    write("plane.csv", "a,b,y\n1,1,12\n1,-1,14\n-1,1,6\n-1,-1,8\n");
    write("classes.csv", "x,kind\n-3,no\n-1,no\n1,yes\n3,yes\n");
  }

  void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  /** Runs a line of words, in which {@code ~/} stands for the folder. */
  Outcome run(String line) {
    StringWriter out = new StringWriter();
    StringWriter error = new StringWriter();
    int code = Smal.run(new Console(out, error, false), interruption, words(line));
    return new Outcome(code, out.toString(), error.toString());
  }

  String[] words(String line) {
    return Pattern.compile(" ")
        .splitAsStream(line)
        .filter(word -> !word.isEmpty())
        .map(word -> word.replace("~/", folder + File.separator))
        .toArray(String[]::new);
  }

  /** Runs a command that must be solved, to a gap that puts its point within 1e-4. */
  Outcome solved(String line) {
    return run(line + " --tol 1e-10 --json --quiet").exits(0);
  }

  static void assertNear(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-4));
  }

  /** Presses Ctrl-C just as the solver asks about it for the given time. */
  void interruptAt(int question) {
    AtomicInteger asked = new AtomicInteger();
    interruption =
        new Interruption() {
          @Override
          public boolean requested() {
            return asked.incrementAndGet() >= question;
          }
        };
  }
}
