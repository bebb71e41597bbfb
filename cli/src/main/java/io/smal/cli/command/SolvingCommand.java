package io.smal.cli.command;

import static java.util.Objects.requireNonNull;

import io.smal.Solver;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.FitCharts;
import io.smal.cli.option.FormatOptions;
import io.smal.cli.option.HelpLayout;
import io.smal.cli.option.OutputOptions;
import io.smal.cli.option.ScheduleOptions;
import io.smal.cli.option.SolverOptions;
import io.smal.cli.report.HtmlReport;
import io.smal.cli.report.TextSummary;
import io.smal.cli.terminal.Console;
import io.smal.cli.terminal.DeviceStart;
import io.smal.cli.terminal.ExitCode;
import io.smal.cli.terminal.Interruption;
import io.smal.cli.terminal.Job;
import io.smal.cli.text.Flags;
import io.smal.cli.text.JsonText;
import io.smal.cli.text.Words;
import io.smal.io.OutputFiles;
import io.smal.model.Work;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The course of every command that solves: check the outputs, read, solve, print and save. */
abstract class SolvingCommand implements Action {
  @Mixin(name = HelpLayout.FORMAT)
  FormatOptions format = new FormatOptions();

  @Mixin(name = HelpLayout.SOLVER)
  SolverOptions solving = new SolverOptions();

  @Mixin(name = HelpLayout.SCHEDULE)
  ScheduleOptions schedule = new ScheduleOptions();

  @Mixin(name = HelpLayout.OUTPUT)
  OutputOptions output = new OutputOptions();

  @Spec @Nullable CommandSpec spec;

  /** Reads the input and solves. */
  abstract Findings solve(Job job, Solver solver);

  @Override
  public final int run(Console console, Interruption interruption) throws IOException {
    Solver solver = solving.solver().withSchedule(schedule.schedule());
    OutputFiles.check(output.files(), inputs());
    Findings findings;
    Job job = new Job(console, interruption, output.quiet, output.verbose, solving.seconds);
    try (job) {
      job.expectReading(inputs());
      DeviceStart.during(inputs(), solver);
      findings = solve(job, solver);
    }
    job.notes.addAll(findings.notes);
    findings.put("notes", job.notes.json());
    if (!job.history().isEmpty()) {
      findings.plot(() -> FitCharts.convergence(job.history()));
    }
    Work work = findings.work;
    boolean slow = work.backend().equals("scalar") && !solving.backend.equals("scalar");
    for (String reason : work.backendNotes()) {
      if (reason.contains("failed in mid-solve")) {
        job.remark(Flags.advise(reason));
      } else if (output.verbose || slow) {
        job.remark("passed over " + Flags.advise(reason));
      }
    }
    // Each destination is tried, so that a failure of one does not lose the result.
    try {
      print(findings, job, console.out);
      console.out.flush();
    } finally {
      save(findings, job);
    }
    return ExitCode.of(findings.status);
  }

  /** Returns every file that the arguments name, but for the outputs. */
  private List<Path> inputs() {
    List<Path> files = new ArrayList<>();
    for (ArgSpec argument : requireNonNull(spec).args()) {
      argument.typedValues().stream()
          .filter(Path.class::isInstance)
          .forEach(file -> files.add((Path) file));
    }
    output.files().forEach(files::remove);
    return files;
  }

  void print(Findings findings, Job job, Writer out) throws IOException {
    if (output.json) {
      JsonText.write(findings.json, out);
    } else {
      new TextSummary(out, output.verbose).write(findings);
    }
  }

  private void save(Findings findings, Job job) throws IOException {
    if (output.out != null && findings.hasPoint()) {
      findings.saver.saveTo(output.out);
    } else if (output.out != null) {
      job.remark(output.out + " was not written: the problem is " + Words.of(findings.status));
    }
    if (output.report != null) {
      OutputFiles.write(
          output.report, writer -> new HtmlReport(writer).write(findings, job.notes.texts()));
    }
  }

  static String nameOf(Path input) {
    return input.toString().equals("-") ? "standard input" : String.valueOf(input.getFileName());
  }
}
