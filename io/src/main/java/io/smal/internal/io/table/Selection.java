package io.smal.internal.io.table;

import static io.smal.internal.io.source.Messages.quote;

import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What each column of a file is used for.
 *
 * @param target the column of the response, or -1
 * @param targetOptional whether nobody asked for the response, so that gaps in it are no fault
 * @param sides the other columns that are no features
 * @param inputs the columns that features are made of, or -1 for one that is absent and not needed
 * @param names the name of each input, as the model has it if there is one
 * @param encoded which of the inputs become indicators
 * @param kept the columns that are carried along as text
 */
public record Selection(
    int target,
    boolean targetOptional,
    List<SideColumn> sides,
    int[] inputs,
    List<String> names,
    BitSet encoded,
    int[] kept) {

  Selection(
      int target,
      boolean targetOptional,
      List<SideColumn> sides,
      int[] inputs,
      List<String> names,
      BitSet encoded) {
    this(target, targetOptional, sides, inputs, names, encoded, new int[0]);
  }

  public static Selection of(Source source, Columns columns, Request request) {
    ReadSettings options = request.options();
    Map<Integer, String> roles = new HashMap<>();
    int target = assign(source, columns, options.target, "ReadOptions.withTarget", roles);
    List<SideColumn> sides = new ArrayList<>();
    for (SideColumn.Use use : SideColumn.Use.values()) {
      for (String name : use.names(options)) {
        SideColumn side =
            new SideColumn(use, assign(source, columns, name, use.flag, roles), false);
        if (sides.contains(side)) {
          throw source.error("column " + quote(name) + " is named twice by " + use.flag);
        }
        sides.add(side);
      }
    }
    for (String name : options.ignored) {
      assign(source, columns, name, "ReadOptions.withIgnored", roles);
    }
    BitSet free = new BitSet();
    for (int j = 0; j < columns.size(); j++) {
      free.set(j, columns.holdsData(j));
    }
    for (int column : roles.keySet()) {
      free.clear(column);
    }
    if (request.responseOnly()) {
      boolean named = target >= 0 || !options.targets.isEmpty();
      if (!named && free.cardinality() != 1) {
        throw source.error(
            "a response file has one column, or else ReadOptions.withTarget names one; "
                + (columns.describe()
                    + "; if commas are decimal marks, pass ReadOptions.withDecimal(',')"));
      }
      return new Selection(
          named ? target : free.nextSetBit(0), false, sides, new int[0], List.of(), new BitSet());
    }
    NewRowsBuilder newRows = request.newRows();
    int[] kept =
        newRows.keptNames().stream()
            .mapToInt(name -> columns.require(name, newRows.flag))
            .toArray();
    if (request.model() != null) {
      return new Matching(source, columns, free, request.model(), newRows::needs)
          .select(target, sides, request)
          .keeping(kept);
    }
    BitSet asText = new BitSet();
    Arrays.stream(kept).forEach(asText::set);
    options.encoded.forEach(name -> asText.clear(columns.require(name, "ReadOptions.withEncoded")));
    free.andNot(asText);
    int[] inputs = free.stream().toArray();
    if (inputs.length == 0) {
      throw source.error("no column is left to be a feature; " + columns.describe());
    }
    BitSet encoded = new BitSet();
    for (String name : options.encoded) {
      encoded.set(
          Arrays.binarySearch(
              inputs, assign(source, columns, name, "ReadOptions.withEncoded", roles)));
    }
    if (!columns.isNamed() && inputs[inputs.length - 1] == inputs.length - 1) {
      List<String> names = Schema.unnamed(inputs.length).featureNames();
      return new Selection(target, false, sides, inputs, names, encoded, kept);
    }
    List<String> names = new ArrayList<>();
    for (int input : inputs) {
      names.add(columns.name(input));
    }
    return new Selection(target, false, sides, inputs, names, encoded, kept);
  }

  private Selection keeping(int[] columns) {
    return new Selection(target, targetOptional, sides, inputs, names, encoded, columns);
  }

  private static int assign(
      Source source,
      Columns columns,
      @Nullable String name,
      String flag,
      Map<Integer, String> roles) {
    if (name == null) {
      return -1;
    }
    int column = columns.require(name, flag);
    String earlier = roles.put(column, flag);
    if (earlier != null && !earlier.equals(flag)) {
      throw source.error("column " + quote(name) + " is named by both " + earlier + " and " + flag);
    }
    return column;
  }

  /** Returns every column that is read, in increasing order. */
  public int[] used() {
    IntStream others =
        IntStream.concat(IntStream.of(target), sides.stream().mapToInt(SideColumn::column));
    return IntStream.concat(IntStream.concat(Arrays.stream(inputs), Arrays.stream(kept)), others)
        .filter(column -> column >= 0)
        .sorted()
        .distinct()
        .toArray();
  }

  /** Returns the inputs that are not encoded. */
  public int[] numericInputs() {
    int[] numeric = new int[inputs.length - encoded.cardinality()];
    for (int k = 0, next = 0; k < inputs.length; k++) {
      if (!encoded.get(k)) {
        numeric[next++] = inputs[k];
      }
    }
    return Arrays.stream(numeric).filter(column -> column >= 0).toArray();
  }

  /** Returns whether the features are the file's first columns, as they stand. */
  boolean isPrefix() {
    for (int k = 0; k < inputs.length; k++) {
      if (inputs[k] != k) {
        return false;
      }
    }
    return encoded.isEmpty();
  }

  /** Returns whether the features are the whole file, as it stands. */
  boolean isWhole(Columns columns) {
    return inputs.length == columns.size() && isPrefix() && kept.length == 0;
  }

  /**
   * Returns the schema of the result, given the levels that the encoded inputs turned out to have.
   */
  Schema schema(Columns columns, Request request, List<EncodedColumn> encodedColumns) {
    if (request.model() != null) {
      return request.model();
    }
    boolean unnamed = columns.isUnnamedUpTo(inputs.length) && isPrefix();
    Schema schema =
        unnamed ? Schema.unnamed(inputs.length) : Schema.encoding(names, encodedColumns);
    return target < 0 ? schema : schema.withTarget(columns.name(target));
  }
}
