package io.smal.cli.text;

import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the library's messages, which advise Java's methods, so that they advise flags. */
public final class Flags {
  /** The calls whose flag does not follow from their name. */
  private static final Map<String, String> IRREGULAR =
      Map.of(
          "ReadOptions.withSkip(1).withHeader(false)", "--skip 1 --no-header",
          "DataFiles.readToPredict", "--keep",
          "DataFiles.readKeeping", "--fold-column, --group-column or --time-column",
          "DataSet.withEvents", "--event COLUMN",
          "positive(label)", "--positive LABEL",
          "ModelPath.at", "--at VALUE",
          "ModelFile.write(file, path)", "smal path --out FILE.json",
          "Loss.multinomial()", "--loss multinomial",
          "Loss.cox()", "--loss cox");

  /** A setter, with a list of one column or with another argument, or with none. */
  private static final Pattern SETTER =
      Pattern.compile(
          "\\b(?:ReadOptions|Solver)\\.with([A-Z]\\w+)"
              + "(?:\\(List\\.of\\(\"(.*?)\"\\)\\)|\\((?:Format\\.)?['\"]?([\\w.,]+)['\"]?\\))?");

  private Flags() {}

  public static String advise(String message) {
    for (Map.Entry<String, String> call : IRREGULAR.entrySet()) {
      message = message.replace(call.getKey(), call.getValue());
    }
    return SETTER.matcher(message).replaceAll(call -> Matcher.quoteReplacement(flag(call)));
  }

  private static String flag(MatchResult call) {
    String name =
        switch (call.group(1)) {
          case "Ignored" -> "ignore";
          case "Encoded" -> "encode";
          default -> call.group(1).replaceAll("\\B[A-Z]", "-$0").toLowerCase(Locale.ROOT);
        };
    String column = call.group(2);
    if (column != null) {
      return "--" + name + " " + (column.matches("[\\w.]+") ? column : "'" + column + "'");
    }
    String value = call.group(3) == null ? "true" : call.group(3).toLowerCase(Locale.ROOT);
    return switch (value) {
      case "true" -> "--" + name;
      case "false" -> "--no-" + name;
      default -> "--" + name + " " + value;
    };
  }
}
