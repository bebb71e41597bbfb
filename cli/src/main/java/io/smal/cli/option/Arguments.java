package io.smal.cli.option;

import io.smal.cli.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Stack;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The rules that every command's arguments follow. */
public final class Arguments {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

  private Arguments() {}

  public static CommandLine configure(CommandLine parser) {
    HelpLayout.apply(parser);
    Converter<Double> real = new Converter<>(Arguments::number);
    Converter<Integer> small = new Converter<>(text -> (int) whole(text, Integer.MAX_VALUE));
    Converter<Long> large = new Converter<>(text -> whole(text, Long.MAX_VALUE));
    parser.registerConverter(double.class, real).registerConverter(Double.class, real);
    parser.registerConverter(int.class, small).registerConverter(Integer.class, small);
    parser.registerConverter(long.class, large).registerConverter(Long.class, large);
    return parser.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
  }

  /** Java 17 crashes when it archives a lambda of an interface as old as picocli's. */
  private record Converter<T>(Function<String, T> read) implements ITypeConverter<T> {
    @Override
    public T convert(String text) {
      return read.apply(text);
    }
  }

  /** Reads a decimal number or an infinity, but not Java's own spellings, such as 1d or NaN. */
  static double number(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> {
        if (!NUMBER.matcher(text).matches()) {
          throw new TypeConversionException("'" + text + "' is not a number");
        }
        yield Double.parseDouble(text);
      }
    };
  }

  /** Reads a whole number, which may be written as 1e6. */
  private static long whole(String text, long largest) {
    double value = number(text);
    if (value != Math.rint(value) || Math.abs(value) > (double) largest) {
      throw new TypeConversionException("'" + text + "' is not a whole number up to " + largest);
    }
    return new BigDecimal(text).longValue();
  }

  /** Returns the constant that a flag's value names, in any letter case and with - for _. */
  static <T extends Enum<T>> T choice(String flag, Class<T> type, String text) {
    List<String> names = new ArrayList<>();
    for (T constant : type.getEnumConstants()) {
      String name = Words.of(constant).replace('_', '-');
      if (name.equalsIgnoreCase(text.replace('_', '-'))) {
        return constant;
      }
      names.add(name);
    }
    throw new IllegalArgumentException(
        flag + " must be one of " + String.join(", ", names) + ", not '" + text + "'");
  }

  public static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /** Returns a value with an option applied to it, if that option was given. */
  public static <T, V> T with(T value, @Nullable V option, BiFunction<T, V, T> change) {
    return option == null ? value : change.apply(value, option);
  }

  /** Returns one line on a fault of usage. */
  public static String explain(ParameterException fault) {
    String message = String.valueOf(fault.getMessage()).replaceFirst("^Error: ", "");
    CommandLine command = fault.getCommandLine();
    if (fault instanceof UnmatchedArgumentException unmatched) {
      String kind = command.getParent() == null ? "unknown command" : "unexpected argument";
      message =
          (unmatched.isUnknownOption() ? "unknown option" : kind)
              + (" '" + unmatched.getUnmatched().get(0) + "'");
      List<String> similar = unmatched.getSuggestions().stream().limit(3).toList();
      message +=
          ForeignOptions.hint(unmatched.getUnmatched().get(0), command.getCommandSpec())
              .map(hint -> " (" + hint + ")")
              .orElse(similar.isEmpty() ? "" : " (similar: " + String.join(", ", similar) + ")");
    }
    return Character.toLowerCase(message.charAt(0))
        + message.substring(1)
        + ("; see '" + command.getCommandSpec().qualifiedName() + " --help'");
  }

  /**
   * Reads {@code --ignore a b} as {@code --ignore a --ignore b}, but only after the command's
   * files, so that a list never swallows one.
   */
  public static final class Several implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete")
    public boolean preprocess(
        Stack<String> rest, CommandSpec command, ArgSpec option, Map<String, Object> state) {
      int second = rest.size() - 2;
      if (second >= 0
          && !rest.get(second).startsWith("-")
          && command.positionalParameters().stream()
              .noneMatch(file -> file.stringValues().isEmpty())) {
        rest.add(second + 1, ((OptionSpec) option).longestName());
      }
      return false;
    }
  }
}
