package io.smal.cli.terminal;

import io.smal.cli.text.Flags;
import io.smal.cli.text.JsonText;
import io.smal.model.Note;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The notes of one run. Each is shown as it comes, and kept for the JSON object and the report. */
public final class Notes {
  private record Entry(String text, List<String> columns) {}

  private final Consumer<String> show;
  private final List<Entry> entries = new ArrayList<>();

  public Notes(Consumer<String> show) {
    this.show = show;
  }

  public void add(String text) {
    add(new Entry(Flags.advise(text), List.of()));
  }

  public void add(Note note) {
    add(new Entry(note.text() + hint(note.kind()), note.columns()));
  }

  public void addAll(List<Note> notes) {
    notes.forEach(this::add);
  }

  private void add(Entry entry) {
    entries.add(entry);
    show.accept(entry.text);
  }

  /** Returns the flag that follows a note's advice, which the library does not know. */
  private static String hint(Note.Kind kind) {
    return switch (kind) {
      case DEPENDENT_COLUMNS, NEARLY_DEPENDENT_COLUMNS -> " (--ignore leaves out a column)";
      case UNITS -> " (--standardize does)";
      case IDENTIFIERS -> " (--ignore leaves out a column, and --encode makes indicators of it)";
      case CODES -> " (--drop-missing drops rows with an empty cell, and --ignore a column)";
      case DATES -> " (--ignore leaves out a column)";
      case PRICES -> " (--prices turns prices into returns, and --ignore leaves out a column)";
      default -> "";
    };
  }

  public List<String> texts() {
    return entries.stream().map(Entry::text).toList();
  }

  public List<Map<String, Object>> json() {
    return entries.stream()
        .map(entry -> JsonText.object("text", entry.text, "columns", entry.columns))
        .toList();
  }
}
