package io.smal.cli.command;

import io.smal.cli.option.Arguments;
import io.smal.cli.terminal.Notes;
import io.smal.io.CsvWriter;
import io.smal.io.NewRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The leading columns of predictions, by which they are joined back to the data.
 *
 * @param numbered whether the first is the row's number
 */
record RowKeys(NewRows rows, boolean numbered) {
  private static final String ROW = "row";

  /** Returns the whole header, given that of the predictions. */
  List<String> header(List<String> own) {
    List<String> header = new ArrayList<>(numbered ? List.of(ROW) : List.of());
    for (String name : rows.kept().keySet()) {
      Arguments.require(
          !header.contains(name) && !own.contains(name),
          "--keep "
              + name
              + ": the output has its own column of that name; rename it, or pass --json");
      header.add(name);
    }
    header.addAll(own);
    return header;
  }

  void write(CsvWriter writer, int row) throws IOException {
    if (numbered) {
      writer.number(rows.numbers()[row]);
    }
    for (List<String> column : rows.kept().values()) {
      writer.text(column.get(row));
    }
  }

  void addTo(Map<String, Object> json) {
    if (numbered) {
      json.put(ROW, Arrays.stream(rows.numbers()).boxed().toList());
    }
    if (!rows.kept().isEmpty()) {
      json.put("kept", rows.kept());
    }
  }

  /** Notes predictions that can no longer be matched with their rows. */
  void noteGaps(Notes notes) {
    if (rows.dropped() > 0 && !numbered && rows.kept().isEmpty()) {
      notes.add(
          "the dropped rows get no prediction, so the rest do not line up with the data;"
              + " --keep COLUMN carries an identifier along, and --row-numbers each row's number");
    }
  }

  /** Notes the first label, and the first cell of each kept column, that CSV shows otherwise. */
  void noteApostrophes(List<String> labels, Notes notes) {
    noteApostrophe("prediction", labels.stream(), notes);
    rows.kept().forEach((name, cells) -> noteApostrophe(name, cells.stream(), notes));
  }

  private static void noteApostrophe(String column, Stream<String> cells, Notes notes) {
    cells
        .filter(CsvWriter::looksLikeFormula)
        .findFirst()
        .ifPresent(
            text ->
                notes.add(
                    ("in column '"
                            + column
                            + "', text such as '"
                            + text
                            + "' gets an apostrophe in front,")
                        + " so that no spreadsheet takes it for a formula; --json leaves it as it is"));
  }
}
