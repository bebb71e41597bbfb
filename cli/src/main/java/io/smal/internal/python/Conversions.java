package io.smal.internal.python;

import io.smal.data.EncodedColumn;
import io.smal.data.Response;
import io.smal.io.DataFiles;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Turns many of Python's values into smal's in one call. */
public final class Conversions {
  private Conversions() {}

  /** Returns the column whose levels are these values, as a file's cells would hold them. */
  public static EncodedColumn encoded(String column, String[] values) {
    List<String> cells = Arrays.asList(values.clone());
    cells.replaceAll(DataFiles::cell);
    return EncodedColumn.of(column, cells);
  }

  /** Returns each value's place among a column's levels, or -1. */
  public static int[] places(EncodedColumn column, String[] values) {
    ToIntFunction<String> matcher = column.matcher();
    int[] places = new int[values.length];
    Arrays.setAll(places, k -> matcher.applyAsInt(DataFiles.cell(values[k])));
    return places;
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
