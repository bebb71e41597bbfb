package io.smal.cli.findings;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A table whose rows are made only if they are shown. The first column labels the others. */
public record Table(String title, List<String> header, int size, IntFunction<List<String>> row) {
  public Table(String title, List<String> header, List<List<String>> rows) {
    this(title, header, rows.size(), rows::get);
  }

  public List<List<String>> firstRows(int most) {
    return IntStream.range(0, Math.min(most, size)).mapToObj(row).toList();
  }
}
