package io.smal.cli.command;

import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.Interruption;
import java.io.IOException;

/** A command whose options have been filled in. */
interface Action {
  /** Does the work, and returns the exit code. */
  int run(Console console, Interruption interruption) throws IOException;
}
