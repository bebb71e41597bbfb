package io.smal.cli.command;

import io.smal.Solution;
import io.smal.Solver;
import io.smal.cli.findings.Certificates;
import io.smal.cli.findings.Coefficients;
import io.smal.cli.findings.Effects;
import io.smal.cli.findings.Findings;
import io.smal.cli.findings.Table;
import io.smal.cli.option.Arguments;
import io.smal.cli.terminal.Job;
import io.smal.cli.text.Words;
import io.smal.io.OutputFiles;
import io.smal.io.ProblemFile;
import io.smal.model.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code smal solve}. */
@Command(
    name = "solve",
    header = "Solve a convex problem from a JSON file.",
    description =
        "The file states an objective, constraints and a domain, with its matrices inline or in"
            + " files beside it: see docs/formats.md. --out saves the result as JSON.",
    footer = {"%nExample:", "  smal solve examples/problems/dantzig-selector.json --json"})
final class SolveCommand extends SolvingCommand {
  @Parameters(paramLabel = "PROBLEM", description = "A problem file, or - for standard input.")
  Path file = Path.of("");

  @Override
  Findings solve(Job job, Solver solver) {
    Arguments.require(
        Stream.of(
                format.format,
                format.sheet,
                format.member,
                format.delimiter,
                format.skip,
                format.indexBase)
            .allMatch(Objects::isNull),
        "--format, --sheet, --member, --delimiter, --skip and --index-base do not apply to a problem's files");
    ProblemFile read = ProblemFile.read(file, format.readOptions(job::note));
    OutputFiles.check(output.files(), read.inputs());
    Solution solution = job.single(solver).solve(read.problem());

    List<String> constraints = read.constraintNames();
    String subject =
        (nameOf(file) + ": " + Words.count(read.variableNames().size(), "variable"))
            + (", " + Words.count(constraints.size(), "constraint"));
    Findings findings =
        Certificates.of("Convex problem", subject, Summary.of(solution, read.variableNames()));
    Map<String, Object> multipliers = new LinkedHashMap<>();
    List<List<String>> rows = new ArrayList<>();
    for (String name : constraints) {
      double[] each = solution.rowMultipliers(name);
      double largest = Arrays.stream(each).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
      multipliers.put(name, each.length == 1 ? largest : each);
      rows.add(List.of(name, Integer.toString(each.length), Words.number(largest)));
    }
    findings.put("multipliers", multipliers);
    findings.put("intercept", 0);
    findings.add(new Table("Constraints", List.of("", "rows", "largest multiplier"), rows));
    new Coefficients(read.variableNames(), solution.point())
        .addTo(findings, "Variables", "variable", OptionalDouble.empty(), Effects.RAW);
    return findings;
  }
}
