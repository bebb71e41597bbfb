package io.smal.internal.io.xlsx;

import static io.smal.internal.io.source.Messages.list;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.internal.io.source.Foreign;
import io.smal.internal.io.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Finds the sheet that is meant in an .xlsx file. */
public final class Workbook {
  /** The rows among which a header is sought. */
  private static final int HEADER_ROWS = 60;

  private Workbook() {}

  /**
   * Opens the sheet that the options name, or else the first visible one that looks like the data.
   */
  public static Source sheet(Source source, boolean hasStyles) throws IOException {
    return Foreign.call(
        source,
        "workbook",
        () -> {
          ReadableWorkbook book =
              source.closeLater(
                  new ReadableWorkbook(
                      source.files().get(0).toFile(), new ReadingOptions(hasStyles, true)));
          List<Sheet> sheets = book.getSheets().toList();
          if (sheets.stream().anyMatch(sheet -> sheet.getId() == null)) {
            throw source.error("this is a Strict Open XML workbook; save it as an ordinary .xlsx");
          }
          String wanted = source.options().sheet;
          Sheet sheet = wanted == null ? first(source, sheets) : named(source, sheets, wanted);
          SheetText text = new SheetText(source, sheet.openStream().iterator());
          return source.within("sheet " + quote(sheet.getName()), text, -1).asSheet();
        });
  }

  private static Sheet first(Source source, List<Sheet> sheets) throws IOException {
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (sheet.getVisibility() == SheetVisibility.VISIBLE && hasCells(sheet)) {
        filled.add(sheet);
      }
    }
    if (filled.isEmpty()) {
      throw source.error("no visible sheet has any cells");
    }
    Sheet chosen = filled.get(0);
    if (filled.size() > 1) {
      chosen = withTarget(filled, source.options().target).orElse(chosen);
      source.note(
          ("read the sheet "
                  + quote(chosen.getName())
                  + "; ReadOptions.withSheet picks another of ")
              + names(filled));
    }
    return chosen;
  }

  /**
   * Returns the first sheet that names the target in a row of several cells, as a cover does not.
   */
  private static Optional<Sheet> withTarget(List<Sheet> sheets, @Nullable String target)
      throws IOException {
    for (Sheet sheet : target == null ? List.<Sheet>of() : sheets) {
      try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
        if (rows.limit(HEADER_ROWS)
            .filter(row -> row.getPhysicalCellCount() > 1)
            .flatMap(row -> row.stream().filter(Objects::nonNull))
            .anyMatch(cell -> cell.getText().trim().equalsIgnoreCase(target))) {
          return Optional.of(sheet);
        }
      }
    }
    return Optional.empty();
  }

  private static boolean hasCells(Sheet sheet) throws IOException {
    try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
      return rows.anyMatch(row -> row.getFirstNonEmptyCell().isPresent());
    }
  }

  /** A name comes before a position, since sheets are often named after years. */
  private static Sheet named(Source source, List<Sheet> sheets, String wanted) {
    return Stream.concat(
            sheets.stream().filter(sheet -> sheet.getName().trim().equalsIgnoreCase(wanted.trim())),
            sheets.stream().filter(sheet -> wanted.equals(Integer.toString(sheet.getIndex() + 1))))
        .findFirst()
        .orElseThrow(
            () ->
                source.error(
                    "there is no sheet " + quote(wanted) + "; the sheets are " + names(sheets)));
  }

  private static String names(List<Sheet> sheets) {
    return list(sheets.stream().map(Sheet::getName).toList());
  }
}
