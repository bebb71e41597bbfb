package io.smal.cli.report;

import io.smal.cli.findings.Findings;
import io.smal.cli.findings.Table;
import io.smal.cli.terminal.Console;
import io.smal.cli.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes findings as plain text in aligned columns. */
public final class TextSummary {
  private static final int MOST_ROWS = 50;

  private final Writer out;
  private final boolean whole;

  public TextSummary(Writer out, boolean whole) {
    this.out = out;
    this.whole = whole;
  }

  public void write(Findings findings) throws IOException {
    line(findings.title);
    line(findings.subject);
    line("");
    List<List<String>> facts = new ArrayList<>();
    findings.facts.forEach((label, text) -> facts.add(List.of(label, text)));
    facts.add(List.of("work", findings.effort()));
    columns(facts, false);
    for (Table table : findings.tables) {
      List<List<String>> rows = new ArrayList<>(table.firstRows(whole ? table.size() : MOST_ROWS));
      int hidden = table.size() - rows.size();
      rows.add(0, table.header());
      line("");
      line(table.title());
      columns(rows, true);
      if (hidden > 0) {
        line("  and " + Words.count(hidden, "more row") + ", which --verbose shows");
      }
    }
  }

  /** Writes rows with their first column to the left, and the others to the right if numeric. */
  public void columns(List<List<String>> rows, boolean numeric) throws IOException {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, j -> Math.max(widths[j], Console.printable(row.get(j)).length()));
    }
    for (List<String> row : rows) {
      StringBuilder text = new StringBuilder();
      for (int j = 0; j < widths.length; j++) {
        String cell = Console.printable(row.get(j));
        String padding = " ".repeat(widths[j] - cell.length());
        text.append("  ").append(numeric && j > 0 ? padding + cell : cell + padding);
      }
      line(text.toString().stripTrailing());
    }
  }

  private void line(String text) throws IOException {
    out.write(Console.printable(text) + "\n");
  }
}
