package io.smal.internal.io.problem;

import static io.smal.internal.io.source.Messages.count;

import io.smal.Operator;
import io.smal.internal.io.json.Json;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The operators of a problem file. Each must be exactly as wide as what it is applied to, so that a
 * matrix with a column too few is an error, and not a different problem.
 */
public final class ProblemOperators {
  private final ProblemData data;
  private final int variables;

  public ProblemOperators(ProblemData data, int variables) {
    this.data = data;
    this.variables = variables;
  }

  public Operator operator(Json json) {
    return json.blame(() -> withSignsAndOffsets(json, applied(json)));
  }

  private Operator applied(Json json) {
    Json of = json.find("of");
    if (of == null) {
      return linear(json, variables);
    }
    Operator inner = operator(of);
    Operator outer = linear(json, inner.rows());
    // An operator reads the first variables anyway, and composing would copy its matrix.
    boolean leading =
        of.members().size() == 3
            && of.get("operator").text().equals("slice")
            && of.get("start").number() == 0;
    return leading ? outer : outer.of(inner);
  }

  private Operator withSignsAndOffsets(Json json, Operator linear) {
    Json signs = json.find("signs");
    Json plus = json.find("plus");
    Json minus = json.find("minus");
    int rows = linear.rows();
    Operator result = plus == null ? linear : linear.plus(data.vector(plus, rows));
    Operator shifted = minus == null ? result : result.minus(data.vector(minus, rows));
    return signs == null ? shifted : signs.blame(() -> shifted.withSigns(data.vector(signs, rows)));
  }

  private Operator linear(Json json, int width) {
    String kind =
        json.get("operator")
            .oneOf(
                "identity",
                "matrix",
                "diagonal",
                "row",
                "sum",
                "slice",
                "selection",
                "differences",
                "second_differences",
                "grid_differences",
                "edge_differences");
    return switch (kind) {
      case "matrix" -> matrix(keys(json, "matrix", "column_scales", "intercept"), width);
      case "diagonal" ->
          Operator.diagonal(data.vector(keys(json, "factors").get("factors"), width));
      case "row" ->
          Operator.row(data.vector(keys(json, "coefficients").get("coefficients"), width));
      case "slice" -> slice(keys(json, "start", "size"), width);
      case "selection" ->
          Operator.selection(width, keys(json, "indices").get("indices").integers(0, width - 1));
      case "grid_differences" -> grid(keys(json, "height", "width"), width);
      case "edge_differences" ->
          Operator.edgeDifferences(
              width,
              keys(json, "from", "to").get("from").integers(0, width - 1),
              json.get("to").integers(0, width - 1));
      default -> {
        keys(json);
        yield switch (kind) {
          case "identity" -> Operator.identity(width);
          case "sum" -> Operator.sum(width);
          case "differences" -> Operator.differences(width);
          default -> Operator.secondDifferences(width);
        };
      }
    };
  }

  private static Json keys(Json json, String... own) {
    return json.allowOnly(List.of("operator", "of", "plus", "minus", "signs"), own);
  }

  private Operator matrix(Json json, int width) {
    boolean intercept = json.flag("intercept");
    int columns = intercept ? width - 1 : width;
    Operator product = Operator.of(data.matrix(json.get("matrix"), columns));
    Json scales = json.find("column_scales");
    product = scales == null ? product : product.scaleColumns(data.vector(scales, columns));
    return intercept ? product.withIntercept() : product;
  }

  private static Operator slice(Json json, int width) {
    int start = json.get("start").integer(0, width - 1);
    int size = json.get("size").integer(1, width - start);
    return Operator.selection(width, IntStream.range(start, start + size).toArray());
  }

  /** Joins each cell of a grid, stored row by row, to the cell at its right and the one below. */
  private static Operator grid(Json json, int cells) {
    int height = json.get("height").integer(1, cells);
    int width = json.get("width").integer(1, cells);
    if ((long) height * width != cells) {
      throw json.error(
          "a grid of " + height + " x " + width + " cannot hold " + count(cells, "value"));
    }
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    for (int cell = 0; cell < cells; cell++) {
      if (cell % width < width - 1) {
        from.add(cell);
        to.add(cell + 1);
      }
      if (cell < cells - width) {
        from.add(cell);
        to.add(cell + width);
      }
    }
    return Operator.edgeDifferences(cells, from.build().toArray(), to.build().toArray());
  }
}
