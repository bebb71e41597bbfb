package io.smal.cli.command;

import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.ExitCode;
import io.smal.cli.terminal.Interruption;
import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code smal completion}. */
@Command(
    name = "completion",
    header = "Print a script that completes commands and options in bash and zsh.",
    footer = {"%nExample:", "  smal completion > ~/.local/share/bash-completion/completions/smal"})
final class CompletionCommand implements Action {
  @Override
  public int run(Console console, Interruption interruption) throws IOException {
    console.out.write(AutoComplete.bash("smal", Smal.parser("")));
    return ExitCode.SUCCESS;
  }
}
