package io.smal.bench;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Hands its arguments to JMH. */
@Command(name = "jmh", description = "Runs the JMH benchmarks of kernels and whole solves.")
final class Jmh implements Callable<Integer> {
  @Parameters(paramLabel = "ARGUMENT", description = "For JMH, such as: Kernel -p scale=0.1")
  private String[] arguments = {};

  @Override
  public Integer call() throws IOException {
    org.openjdk.jmh.Main.main(arguments);
    return 0;
  }
}
