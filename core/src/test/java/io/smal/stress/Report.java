package io.smal.stress;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The trials of a run, as a table by family and the first seeds of each failure. */
public final class Report {
  private static final String LINE = "%-17s %6s %9s %6s %6s %6s %10s %6s %8s %8s%n";

  private final List<Trial> trials;
  private final int examples;

  Report(List<Trial> trials, int examples) {
    this.trials = trials;
    this.examples = examples;
  }

  public long falseAnswers() {
    return count(trials, Trial::isFalse);
  }

  /** Returns the number of problems that are owed a certificate. */
  public long owed() {
    return count(trials, Trial::owed);
  }

  public long shortThoughOwed() {
    return count(trials, Trial::isShortThoughOwed);
  }

  private static long count(List<Trial> trials, Predicate<Trial> test) {
    return trials.stream().filter(test).count();
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    Map<Family, List<Trial>> families =
        trials.stream().collect(groupingBy(Trial::family, TreeMap::new, toList()));
    for (List<Trial> family : families.values()) {
      family.stream()
          .filter(trial -> trial.isFalse() || trial.isShortThoughOwed() || trials.size() == 1)
          .collect(groupingBy(Report::failure, TreeMap::new, toList()))
          .values()
          .forEach(like -> like.stream().limit(examples).forEach(t -> text.append(t).append('\n')));
    }
    text.append('\n')
        .append(
            LINE.formatted(
                "family",
                "count",
                "certified",
                "short",
                "false",
                "owed",
                "owed short",
                "blunt",
                "smal s",
                "oracle s"));
    families.forEach((family, its) -> text.append(line(family.name(), its)));
    text.append(line("all", trials));
    Map<String, Long> faults =
        trials.stream()
            .filter(Trial::isFalse)
            .collect(groupingBy(Report::failure, TreeMap::new, counting()));
    return text.append("False answers: %s%n".formatted(faults))
        .append("Blunt: the oracle found no point as good as smal's, so it confirms little.\n")
        .toString();
  }

  private static String failure(Trial trial) {
    return trial.fault().map(fault -> fault.kind().name()).orElse("short");
  }

  private static String line(String name, List<Trial> trials) {
    return LINE.formatted(
        name,
        trials.size(),
        count(trials, Trial::isCertified),
        count(trials, Trial::isShort),
        count(trials, Trial::isFalse),
        count(trials, Trial::owed),
        count(trials, Trial::isShortThoughOwed),
        count(trials, trial -> !trial.sharp()),
        "%.1f".formatted(trials.stream().mapToDouble(Trial::solverSeconds).sum()),
        "%.1f".formatted(trials.stream().mapToDouble(Trial::oracleSeconds).sum()));
  }
}
