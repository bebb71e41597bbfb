package io.smal.io;

import static io.smal.internal.io.source.Messages.quote;

import io.smal.Constraint;
import io.smal.Domain;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.data.Schema;
import io.smal.internal.io.input.Inputs;
import io.smal.internal.io.json.Json;
import io.smal.internal.io.json.JsonReader;
import io.smal.internal.io.problem.ProblemData;
import io.smal.internal.io.problem.ProblemOperators;
import io.smal.internal.io.problem.ProblemTerms;
import io.smal.internal.io.source.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A problem, as read from a JSON file of the format {@code smal-problem}. */
public final class ProblemFile {
  private static final int VERSION = 1;

  /** Roughly what the operators of a few terms take. */
  private static final int BYTES_PER_VARIABLE = 200;

  private final List<String> variableNames;
  private final Set<String> constraintNames = new LinkedHashSet<>();
  private final ProblemData data;
  private final ProblemOperators operators;
  private final ProblemTerms terms;
  private final Problem problem;

  ProblemFile(Source source, Path file) throws IOException {
    Json root = JsonReader.read(source);
    root.requireFormat("smal-problem", VERSION);
    root.allowOnly(
        "format", "version", "description", "variables", "minimize", "subject_to", "within");
    Optional.ofNullable(root.find("description")).ifPresent(Json::text);
    variableNames = names(root.get("variables"));
    int size = variableNames.size();
    source.requireMemory((double) BYTES_PER_VARIABLE * size);
    data = new ProblemData(source, file, DataReader::matrix);
    operators = new ProblemOperators(data, size);
    terms = new ProblemTerms(data, operators, size);

    // The box with no bounds fixes the number of variables, whatever the terms read.
    Problem built = Problem.minimize(terms.sum(root.get("minimize"))).within(box(null, null));
    for (Json constraint : Json.oneOrMany(root.find("subject_to"))) {
      built = built.subjectTo(name(constraint), constraint.blame(() -> constraint(constraint)));
    }
    for (Json domain : Json.oneOrMany(root.find("within"))) {
      built = built.within(domain.blame(() -> domain(domain)));
    }
    problem = built;
  }

  /**
   * Reads a problem, and the data files that it names.
   *
   * @throws InputException with the JSON path of the first fault
   */
  public static ProblemFile read(Path file) {
    return read(file, ReadOptions.defaults());
  }

  /** As {@link #read(Path)}. Of the options, the encoding, decimal mark, header and notes apply. */
  public static ProblemFile read(Path file, ReadOptions options) {
    return InputException.from(
        () -> Inputs.read(file, options.settings, source -> new ProblemFile(source, file)));
  }

  /** Returns the problem. */
  public Problem problem() {
    return problem;
  }

  /** Returns the names of the variables, which are x0, x1 and so on unless the file has others. */
  public List<String> variableNames() {
    return variableNames;
  }

  /** Returns the names under which a solution has the constraints' multipliers, in order. */
  public List<String> constraintNames() {
    return List.copyOf(constraintNames);
  }

  /** Returns every file that was read, the problem's own first, so that no output replaces one. */
  public List<Path> inputs() {
    return data.inputs();
  }

  private static List<String> names(Json variables) {
    if (variables.isNumber()) {
      return Schema.unnamed(variables.integer(1, Source.LONGEST_ARRAY / 4)).featureNames();
    }
    if (!variables.isArray() || variables.items().isEmpty()) {
      throw variables.expected("a number of variables, or an array of their names");
    }
    Set<String> names = new LinkedHashSet<>();
    for (Json name : variables.items()) {
      if (!names.add(name.text())) {
        throw name.error("two variables are named " + quote(name.text()));
      }
    }
    return List.copyOf(names);
  }

  private String name(Json constraint) {
    Json name = constraint.get("name");
    if (name.text().isBlank()) {
      throw name.expected("a name");
    }
    if (!constraintNames.add(name.text())) {
      throw name.error("two constraints are named " + quote(name.text()));
    }
    return name.text();
  }

  private Constraint constraint(Json json) {
    json.allowOnly("name", "terms", "rows", "at_most", "at_least", "equal_to");
    if (json.oneKeyOf("terms", "rows").equals("terms")) {
      String relation = json.oneKeyOf("at_most", "at_least", "equal_to");
      if (!relation.equals("at_most")) {
        throw json.get(relation)
            .error("only at_most keeps a limit on terms convex; use \"rows\" for linear ones");
      }
      return terms.sum(json.get("terms")).atMost(json.get(relation).number());
    }
    Operator rows = operators.operator(json.get("rows"));
    String relation = json.oneKeyOf("at_most", "at_least", "equal_to");
    Operator excess = rows.minus(data.vector(json.get(relation), rows.rows()));
    return switch (relation) {
      case "at_most" -> excess.atMostZero();
      case "at_least" -> excess.atLeastZero();
      default -> excess.equalToZero();
    };
  }

  private Domain domain(Json json) {
    return switch (json.get("domain").oneOf("box", "ball", "simplex")) {
      case "box" ->
          box(json.allowOnly("domain", "lower", "upper").find("lower"), json.find("upper"));
      case "ball" -> Domain.ball(json.allowOnly("domain", "radius").get("radius").number());
      default -> {
        json.allowOnly("domain");
        yield Domain.simplex();
      }
    };
  }

  private Domain box(@Nullable Json lower, @Nullable Json upper) {
    int size = variableNames.size();
    return Domain.box(
        data.bounds(lower, size, Double.NEGATIVE_INFINITY),
        data.bounds(upper, size, Double.POSITIVE_INFINITY));
  }
}
