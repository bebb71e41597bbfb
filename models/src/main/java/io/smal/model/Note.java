package io.smal.model;

import static java.util.stream.Collectors.joining;

import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Something about the data that the reader of a result should know.
 *
 * @param kind what was found
 * @param columns the names of all the columns, variables or constraints in which it was found
 * @param text a sentence that names the first few, and says what to do
 */
public record Note(Kind kind, List<String> columns, String text) {
  private static final int MOST_NAMES = 5;
  private static final String STALL = "the likely cause of the stall is ";
  private static final String CORRECT =
      "if they are errors, or codes for a missing value, correct them or leave out their rows";

  /** What a note is about. Later versions add kinds. */
  public enum Kind {
    /** The bound takes columns as exact combinations of others. */
    DEPENDENT_COLUMNS(
        "column",
        "the bound takes %s as exactly dependent on other columns or the intercept, as is so to"
            + " within rounding; the coefficients may not be unique, so leave out such columns"
            + " before interpreting them"),
    /** The same of a problem's variables. */
    DEPENDENT_VARIABLES(
        "variable",
        "the bound takes the coefficients of %s as exactly dependent on those of other variables,"
            + " as is so to within rounding; the solution may not be unique"),
    /** A solve stalled, and columns almost repeat others. */
    NEARLY_DEPENDENT_COLUMNS(
        "column",
        STALL
            + "near dependence in %s; leave out a column that almost repeats others, and centre a"
            + " quantity before taking its powers or products"),
    /** The same of a problem's variables. */
    NEARLY_DEPENDENT_VARIABLES(
        "variable",
        STALL
            + "near dependence in the coefficients of %s; remove a variable that almost repeats"
            + " others, or restate the problem in centred and scaled variables"),
    /** A solve stalled, and a few cells dwarf the rest of their column. */
    HUGE_CELLS(
        "column", STALL + "a few cells in %s that are a million times the usual size; " + CORRECT),
    /** A solve stalled, and a column's mean dwarfs its spread. */
    LARGE_MEAN(
        "column", STALL + "a mean that dwarfs the spread in %s; subtract a value near the mean"),
    /** Kernel learning stalled, and its kernels multiply large values. */
    LARGE_VALUES(
        "column",
        STALL + "the size of the values in %s, which a kernel reads as they are; standardize them"),
    /** A few responses dwarf the rest, in a cross-validation or a solve that stalled. */
    HUGE_RESPONSES(
        "the response",
        "a few values of %s are a million times the usual size, so they fill the mean loss and any"
            + " standard error of it; "
            + CORRECT),
    /** A problem is infeasible. The note names constraints in place of columns. */
    CONFLICT("constraint", "%s cannot be met together; loosen or remove one of them"),

    /** From a {@link Screening}: columns dwarf another that a measure or a kernel reads too. */
    UNITS(
        "column",
        "the spread of %s is up to %d, and budgets, penalties and kernels take each column in its"
            + " own units, so the small ones hardly count; standardize the columns"),

    /** From a {@link Screening}: columns count the rows, or are named as identifiers. */
    IDENTIFIERS(
        "column",
        "the numbers in %s look like identifiers, but are fitted as quantities; leave out such"
            + " columns, or encode one that names groups"),

    /** From a {@link Screening}: a value such as 999999999 lies far from the rest of its column. */
    CODES(
        "column",
        "a value far from the rest in %s, such as %d, looks like a code for a missing one, but is"
            + " fitted as a number; leave out its rows or the column"),

    /** From a {@link Screening}: dates or counters are among the assets. */
    DATES(
        "column",
        "the numbers in %s look like dates or counters, but are taken for an asset's; leave out"
            + " such columns"),

    /** From a {@link Screening}: assets never lose, and gain more than any other asset does. */
    PRICES(
        "column",
        "the numbers in %s never show a loss, so they look like prices, levels or gross returns;"
            + " a portfolio needs returns, such as -0.02 for a loss of 2%");

    private final String noun;
    private final String sentence;

    Kind(String noun, String sentence) {
      this.noun = noun;
      this.sentence = sentence;
    }
  }

  /** Copies the names. */
  public Note {
    columns = List.copyOf(columns);
  }

  static Note about(Kind kind, List<String> columns) {
    return about(kind, columns, "");
  }

  /**
   * The columns take the place of {@code %s} in the sentence, and the detail that of {@code %d}.
   */
  static Note about(Kind kind, List<String> columns, String detail) {
    String subject = kind.noun + (columns.size() > 1 ? "s" : "") + listed(columns);
    int place = kind.sentence.indexOf("%s");
    String rest = kind.sentence.substring(place + 2).replace("%d", detail);
    return new Note(kind, columns, kind.sentence.substring(0, place) + subject + rest);
  }

  private static String listed(List<String> names) {
    String first =
        names.stream().limit(MOST_NAMES).map(name -> " '" + name + "'").collect(joining(","));
    return names.size() > MOST_NAMES
        ? first + String.format(Locale.ROOT, " and %,d more", names.size() - MOST_NAMES)
        : first;
  }

  /** Returns one note of each kind, with the columns of all of that kind. */
  static List<Note> merged(Stream<Note> notes) {
    Map<Kind, Set<String>> columns = new EnumMap<>(Kind.class);
    notes.forEach(
        note ->
            columns.computeIfAbsent(note.kind, kind -> new LinkedHashSet<>()).addAll(note.columns));
    return columns.entrySet().stream()
        .map(entry -> about(entry.getKey(), List.copyOf(entry.getValue())))
        .toList();
  }
}
