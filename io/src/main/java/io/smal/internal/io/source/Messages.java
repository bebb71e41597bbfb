package io.smal.internal.io.source;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;

/** Pieces of error messages. */
public final class Messages {
  private static final int LONGEST_QUOTE = 60;
  private static final int LONGEST_LIST = 8;

  private Messages() {}

  /** Quotes text from a file, cut short and with nothing that a terminal would act on. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + printable(shown) + "'";
  }

  public static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) || Character.getType(c) == Character.FORMAT) {
        shown.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        shown.append(c);
      }
    }
    return shown.toString();
  }

  public static String list(List<String> items) {
    StringJoiner joined = new StringJoiner(", ");
    for (String item : items.subList(0, Math.min(items.size(), LONGEST_LIST))) {
      joined.add(quote(item));
    }
    int more = items.size() - LONGEST_LIST;
    return joined + (more > 0 ? " and " + more + " more" : "");
  }

  /** Returns the arguments of a call that takes a list of one column. */
  public static String argument(String name) {
    String quoted = quote(name);
    return "(List.of(\"" + quoted.substring(1, quoted.length() - 1) + "\"))";
  }

  /** Says what to do about text in a feature, in a row that has text in other columns too. */
  public static String notANumber(String text, String column, List<String> others) {
    String name = argument(column);
    return (quote(text) + " is not a number")
        + (others.isEmpty() ? "" : ", and the row also has text in " + list(others))
        + "; correct it, or if this is a text column, leave it out"
        + (" with ReadOptions.withIgnored"
            + name
            + " or make indicators of it with ReadOptions.withEncoded"
            + name);
  }

  public static String bytes(double bytes) {
    return bytes < 1e6
        ? (long) bytes + " bytes"
        : String.format(
            Locale.ROOT, bytes < 1e9 ? "%.0f MB" : "%.1f GB", bytes / (bytes < 1e9 ? 1e6 : 1e9));
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns why an operation on a file failed, without the file's name. */
  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return Objects.requireNonNullElse(reason, e.getClass().getSimpleName());
  }
}
