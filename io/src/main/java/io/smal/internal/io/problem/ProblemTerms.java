package io.smal.internal.io.problem;

import io.smal.ConvexFunction;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.internal.io.json.Json;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;

/** The terms of a problem file, each a weight times a function of an operator. */
public final class ProblemTerms {
  /** Beyond this order, factorising a quadratic's matrix would cost more than many a solve. */
  private static final int LARGEST_CHECKED = 2000;

  private final ProblemData data;
  private final ProblemOperators operators;
  private final int variables;

  public ProblemTerms(ProblemData data, ProblemOperators operators, int variables) {
    this.data = data;
    this.operators = operators;
    this.variables = variables;
  }

  /** Reads one term, or an array of terms to add up. */
  public ConvexFunction sum(Json json) {
    ConvexFunction sum = Functions.zero();
    for (Json term : Json.oneOrMany(json)) {
      ConvexFunction function = term.blame(() -> function(term));
      Json weight = term.find("weight");
      sum =
          sum.plus(weight == null ? function : weight.blame(() -> function.times(weight.number())));
    }
    return sum;
  }

  private ConvexFunction function(Json json) {
    String name =
        json.get("function")
            .oneOf(
                "l1",
                "half_squared_norm",
                "positive_part",
                "quantile",
                "huber",
                "softplus",
                "l2",
                "linf",
                "max",
                "group_norms",
                "cvar",
                "linear",
                "quadratic",
                "constant");
    if (name.equals("constant")) {
      return Functions.zero()
          .plus(json.allowOnly("function", "weight", "value").get("value").number());
    }
    if (name.equals("quadratic")) {
      return quadratic(json.allowOnly("function", "weight", "matrix").get("matrix"));
    }
    Json of = json.find("of");
    Operator operator = of == null ? Operator.identity(variables) : operators.operator(of);
    int rows = operator.rows();
    return switch (name) {
      case "l1" -> elementwise(json, Elementwise.absolute(), operator);
      case "half_squared_norm" -> elementwise(json, Elementwise.halfSquare(), operator);
      case "positive_part" -> elementwise(json, Elementwise.positivePart(), operator);
      case "softplus" -> elementwise(json, Elementwise.softplus(), operator);
      case "quantile" ->
          elementwise(json, Elementwise.quantile(json.get("tau").number()), operator, "tau");
      case "huber" ->
          elementwise(json, Elementwise.huber(json.get("delta").number()), operator, "delta");
      case "group_norms" -> groupNorms(keys(json, "sizes").get("sizes"), rows).of(operator);
      case "cvar" -> cvar(keys(json, "level", "row_weights"), rows).of(operator);
      case "linear" ->
          Functions.linear(data.vector(keys(json, "coefficients").get("coefficients"), rows))
              .of(operator);
      default -> {
        keys(json);
        yield (name.equals("l2")
                ? Functions.l2()
                : name.equals("linf") ? Functions.linf() : Functions.max())
            .of(operator);
      }
    };
  }

  private static Json keys(Json json, String... own) {
    return json.allowOnly(List.of("function", "of", "weight"), own);
  }

  private ConvexFunction elementwise(
      Json json, Elementwise function, Operator operator, String... parameters) {
    json.allowOnly(List.of("function", "of", "weight", "row_weights", "mean"), parameters);
    Json weighted = json.find("row_weights");
    if (weighted == null) {
      return json.flag("mean")
          ? Functions.mean(function, operator)
          : Functions.sum(function).of(operator);
    }
    double[] weights = data.vector(weighted, operator.rows());
    ConvexFunction sum = weighted.blame(() -> Functions.sum(function, operator, weights));
    double total = json.flag("mean") ? Arrays.stream(weights).sum() : 1;
    if (total == 0) {
      throw weighted.error("a mean needs a weight above 0");
    }
    return sum.times(1 / total);
  }

  private static ConvexFunction groupNorms(Json json, int rows) {
    int[] sizes = json.integers(1, rows);
    long total = Arrays.stream(sizes).asLongStream().sum();
    if (total != rows) {
      throw json.error("the sizes add up to " + total + ", but must add up to " + rows);
    }
    return Functions.groupNorms(sizes);
  }

  private ConvexFunction cvar(Json json, int rows) {
    double level = json.get("level").number();
    Json weights = json.find("row_weights");
    return weights == null
        ? Functions.cvar(level)
        : Functions.cvar(level, data.vector(weights, rows));
  }

  private ConvexFunction quadratic(Json json) {
    Matrix q = data.matrix(json, variables);
    ConvexFunction function = json.blame(() -> Functions.quadratic(q));
    if (variables > LARGEST_CHECKED) {
      data.note(
          "a quadratic's matrix is too large to check, and was taken to be positive semidefinite");
    } else if (!isSemidefinite(q)) {
      throw json.error("the matrix is not positive semidefinite, so the problem is not convex");
    }
    return function;
  }

  /**
   * Tries Cholesky's factorisation, with the diagonal raised by a little more than rounding. A row
   * of the factor starts where Q's does, so a banded Q is quick.
   */
  private static boolean isSemidefinite(Matrix q) {
    double[][] factor = new double[q.rows()][];
    for (int i = 0; i < factor.length; i++) {
      factor[i] = new double[i + 1];
      int first = 0;
      while (first < i && q.get(i, first) == 0) {
        first++;
      }
      for (int j = first; j <= i; j++) {
        double rest = q.get(i, j) * (i == j ? 1 + 1e-9 : 1);
        for (int k = first; k < j; k++) {
          rest -= factor[i][k] * factor[j][k];
        }
        if (i == j && !(rest >= 0)) {
          return false;
        }
        factor[i][j] = i == j ? Math.sqrt(rest) : rest == 0 ? 0 : rest / factor[j][j];
      }
    }
    return true;
  }
}
