package io.smal.internal.python;

import io.smal.data.EncodedColumn;
import io.smal.data.Response;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns many of Python's values into smal's in one call. */
public final class Conversions {
  private Conversions() {}

  /** Returns each value's place among a column's levels, or -1. */
  public static int[] places(EncodedColumn column, List<String> values) {
    return values.stream().mapToInt(column.matcher()).toArray();
  }

  /** Returns the values by their names, in order. */
  public static Map<String, Double> byName(List<String> names, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int k = 0; k < values.length; k++) {
      named.put(names.get(k), values[k]);
    }
    return named;
  }

  /** Returns the response in which row i has the label {@code names[codes[i]]}. */
  public static Response labels(String[] names, int[] codes) {
    Response distinct = Response.of(names);
    return distinct.isNumeric()
        ? distinct.selectRows(codes)
        : Response.of(Arrays.stream(codes).mapToObj(code -> names[code]).toArray(String[]::new));
  }
}
