package io.smal.io;

import io.smal.data.DataSet;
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
 * Tells a reader which columns a prediction needs, and collects the rest of its {@link NewRows}.
 */
final class NewRowsBuilder {
  private final Predicate<String> needed;
  private final List<String> names;
  private final List<List<String>> cells = new ArrayList<>();
  private final BitSet dropped = new BitSet();

  /** The call that asks for the kept columns, as messages name it. */
  final String flag;

  private NewRowsBuilder(Predicate<String> needed, List<String> names, String flag) {
    this.flag = flag;
    this.needed = needed;
    this.names = names.stream().distinct().toList();
    this.names.forEach(name -> cells.add(new ArrayList<>()));
  }

  /** Returns the builder of a reading that needs every column, and keeps none. */
  static NewRowsBuilder plain() {
    return keeping(List.of());
  }

  /** Returns the builder of a reading that needs every column but those it keeps as text. */
  static NewRowsBuilder keeping(List<String> kept) {
    return new NewRowsBuilder(column -> true, kept, "DataFiles.readKeeping");
  }

  /** Needs the columns from which the given features, in increasing order, are made. */
  static NewRowsBuilder of(Schema schema, int[] features, List<String> kept) {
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

  List<String> keptNames() {
    return names;
  }

  /** Takes the kept cells of every row of the file, whether or not it is then dropped. */
  void add(Cells row, int[] columns) {
    for (int k = 0; k < columns.length; k++) {
      cells.get(k).add(row.verbatim(columns[k]));
    }
  }

  void drop(BitSet rows) {
    dropped.or(rows);
  }

  NewRows build(DataSet data) {
    int total = data.rows() + dropped.cardinality();
    int[] rows = IntStream.range(0, total).filter(i -> !dropped.get(i)).toArray();
    Map<String, List<String>> kept = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k++) {
      kept.put(names.get(k), Arrays.stream(rows).mapToObj(cells.get(k)::get).toList());
    }
    Arrays.setAll(rows, i -> rows[i] + 1);
    return new NewRows(data, rows, kept, dropped.cardinality());
  }
}
