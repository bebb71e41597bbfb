package io.smal.internal.io.table;

import io.smal.data.EncodedColumn;
import io.smal.data.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Tells a reader which columns a prediction needs, and collects what joins its rows to the file.
 */
public final class NewRowsBuilder {
  private final Predicate<String> needed;
  private final List<String> names;
  private final List<List<String>> cells = new ArrayList<>();
  private final BitSet dropped = new BitSet();

  /** The call that asks for the kept columns, as messages name it. */
  public final String flag;

  private NewRowsBuilder(Predicate<String> needed, List<String> names, String flag) {
    this.flag = flag;
    this.needed = needed;
    this.names = names.stream().distinct().toList();
    this.names.forEach(name -> cells.add(new ArrayList<>()));
  }

  /** Returns the builder of a reading that needs every column, and keeps none. */
  public static NewRowsBuilder plain() {
    return keeping(List.of());
  }

  /** Returns the builder of a reading that needs every column but those it keeps as text. */
  public static NewRowsBuilder keeping(List<String> kept) {
    return new NewRowsBuilder(column -> true, kept, "DataFiles.readKeeping");
  }

  /** Needs the columns from which the given features, in increasing order, are made. */
  public static NewRowsBuilder of(Schema schema, int[] features, List<String> kept) {
    Predicate<String> used = name -> Arrays.binarySearch(features, schema.indexOf(name)) >= 0;
    List<String> encoded =
        schema.encodedColumns().stream()
            .filter(column -> column.featureNames().stream().anyMatch(used))
            .map(EncodedColumn::column)
            .toList();
    return new NewRowsBuilder(used.or(encoded::contains), kept, "DataFiles.readToPredict");
  }

  boolean needs(String column) {
    return needed.test(column);
  }

  public List<String> keptNames() {
    return names;
  }

  /** Takes the kept cells of every row of the file, whether or not it is then dropped. */
  void add(Cells row, int[] columns) {
    for (int k = 0; k < columns.length; k++) {
      cells.get(k).add(row.verbatim(columns[k]));
    }
  }

  public void drop(BitSet rows) {
    dropped.or(rows);
  }

  public int dropped() {
    return dropped.cardinality();
  }

  /** Returns the place in the file, from 1, of each of the rows that were not dropped. */
  public int[] numbers(int rows) {
    return IntStream.range(0, rows + dropped())
        .filter(i -> !dropped.get(i))
        .map(i -> i + 1)
        .toArray();
  }

  /** Returns the cells of each kept column in the rows of those numbers. */
  public Map<String, List<String>> kept(int[] numbers) {
    Map<String, List<String>> kept = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k++) {
      List<String> column = cells.get(k);
      kept.put(
          names.get(k), Arrays.stream(numbers).mapToObj(number -> column.get(number - 1)).toList());
    }
    return kept;
  }
}
