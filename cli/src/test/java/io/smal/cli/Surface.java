package io.smal.cli;

import io.smal.cli.option.Arguments;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** What a script can rely on, in the words of the frozen lists. */
final class Surface {
  private Surface() {}

  /** Returns the traits of every argument, under a name such as {@code smal fit --tol}. */
  static Map<String, List<String>> arguments(CommandLine parser) {
    Map<String, List<String>> all = new TreeMap<>();
    String command = parser.getCommandSpec().qualifiedName();
    for (OptionSpec option : parser.getCommandSpec().options()) {
      for (String name : option.names()) {
        all.put(command + " " + name, traits(option));
      }
    }
    for (PositionalParamSpec file : parser.getCommandSpec().positionalParameters()) {
      all.put(command + " #" + file.index().min(), traits(file));
    }
    parser.getSubcommands().values().forEach(child -> all.putAll(arguments(child)));
    return all;
  }

  private static List<String> traits(ArgSpec argument) {
    List<String> traits = new ArrayList<>(List.of("arity=" + argument.arity()));
    if (argument.isMultiValue()) {
      traits.add("repeats");
    }
    if (argument.preprocessor() instanceof Arguments.Several) {
      traits.add("list");
    }
    if (!argument.required()) {
      traits.add("optional");
      if (argument.initialValue() != null) {
        traits.add("default=" + argument.initialValue());
      }
    }
    return traits;
  }

  /** Returns a run's exit code and status, and its JSON's keys or its CSV's columns. */
  static Set<String> facts(Outcome outcome) {
    Set<String> facts = new LinkedHashSet<>(List.of("exit=" + outcome.code()));
    String first = outcome.out().lines().findFirst().orElse("");
    if (first.startsWith("{")) {
      if (outcome.at("status") != null) {
        facts.add("status=" + outcome.at("status"));
      }
      ((Map<?, ?>) outcome.at()).forEach((key, value) -> addKeys("." + key, value, facts));
    } else if (!first.isEmpty()) {
      String[] columns = first.split(",", -1);
      for (int j = 0; j < columns.length; j++) {
        facts.add("column" + j + "=" + columns[j]);
      }
    }
    return facts;
  }

  /** Adds each key twice, bare and with its type, so that a list can hold either. */
  private static void addKeys(String path, Object value, Set<String> facts) {
    facts.add(path);
    if (value instanceof Map<?, ?> object) {
      facts.add(path + ":object");
      object.forEach((key, member) -> addKeys(path + "." + key, member, facts));
    } else if (value instanceof List<?> items) {
      facts.add(path + ":array");
      items.forEach(item -> addKeys(path + "[]", item, facts));
    } else if (value instanceof Double) {
      facts.add(path + ":number");
    } else if (value instanceof Boolean) {
      facts.add(path + ":boolean");
    } else if (value instanceof String) {
      facts.add(path + ":string");
    }
  }
}
