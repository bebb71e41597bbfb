package io.smal.internal.io.table;

import static io.smal.internal.io.source.Messages.count;
import static io.smal.internal.io.source.Messages.list;

import io.smal.data.Schema;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Finds a fitted model's inputs among the columns of new data. */
final class Matching {
  private final Source source;
  private final Columns columns;
  private final BitSet free;
  private final Schema model;
  private final Predicate<String> needed;
  private final BitSet encoded = new BitSet();
  private final List<String> names;

  /** Takes the columns that no flag has claimed. */
  Matching(Source source, Columns columns, BitSet free, Schema model, Predicate<String> needed) {
    this.needed = needed;
    this.source = source;
    this.columns = columns;
    this.free = free;
    this.model = model;
    names = model.columnNames();
    model.encodedColumns().forEach(column -> encoded.set(names.indexOf(column.column())));
  }

  Selection select(int target, List<SideColumn> named, Request request) {
    ReadSettings options = request.options();
    List<SideColumn> sides = new ArrayList<>(named);
    if (options.offset == null) {
      model.offset().ifPresent(name -> sides.add(offset(name)));
    }
    int remembered = columns.find(model.target().orElse(""));
    boolean hasTargets = model.targets().stream().anyMatch(name -> columns.find(name) >= 0);
    boolean byName = columns.isNamed() || (hasTargets && free.cardinality() > names.size());
    int[] inputs = byName ? byName() : byPosition(request);
    boolean optional =
        byName && target < 0 && options.response == null && remembered >= 0 && free.get(remembered);
    if (byName && !columns.isNamed()) {
      source.note("the columns have no names, and were taken to lie as they did in training");
    }
    if (byName && options.response == null) {
      sides.addAll(remembered(SideColumn.Use.EVENT, options));
      sides.addAll(target < 0 ? remembered(SideColumn.Use.TARGET, options) : List.of());
    }
    return new Selection(optional ? remembered : target, optional, sides, inputs, names, encoded);
  }

  private SideColumn offset(String name) {
    int column = columns.find(name);
    if (column < 0 || !free.get(column)) {
      throw source.error(
          "the model needs its offset, the column "
              + Messages.quote(name)
              + ", or another that ReadOptions.withOffset names; "
              + columns.describe());
    }
    free.clear(column);
    return new SideColumn(SideColumn.Use.OFFSET, column, false);
  }

  /** Returns the model's columns of one use, if no flag names others and all are there. */
  private List<SideColumn> remembered(SideColumn.Use use, ReadSettings options) {
    List<SideColumn> found =
        use.names(model).stream()
            .map(name -> new SideColumn(use, columns.find(name), true))
            .toList();
    boolean usable =
        use.names(options).isEmpty()
            && found.stream().allMatch(side -> side.column() >= 0 && free.get(side.column()));
    return usable ? found : List.of();
  }

  private int[] byName() {
    int[] inputs = new int[names.size()];
    Set<String> claimed = new HashSet<>(names);
    model.target().ifPresent(claimed::add);
    List<String> missing = new ArrayList<>();
    for (int k = 0; k < inputs.length; k++) {
      String name = names.get(k);
      int column = columns.find(name);
      // A column that the model knows by its exact name cannot stand in for one of another case.
      if (column < 0
          || !free.get(column)
          || (!columns.name(column).equals(name) && claimed.contains(columns.name(column)))) {
        inputs[k] = -1;
        // Without names, a file of another width is another layout.
        if (needed.test(name) || !model.isNamed() || !columns.isNamed()) {
          missing.add(name);
        }
      } else {
        free.clear(column);
        inputs[k] = column;
      }
    }
    if (!missing.isEmpty()) {
      throw source.error(
          ("the model needs the column" + (missing.size() == 1 ? " " : "s ") + list(missing))
              + ("; " + columns.describe())
              + (model.isNamed()
                  ? ""
                  : "; ReadOptions.withSkip(1).withHeader(false) matches them by position"));
    }
    return inputs;
  }

  private int[] byPosition(Request request) {
    if (free.cardinality() != names.size()) {
      throw source.error(
          ("the model needs " + count(names.size(), "column") + " (" + list(names) + ")")
              + (", but the file has " + free.cardinality() + " and no header")
              + (free.cardinality() > names.size()
                  ? "; pass ReadOptions.withTarget or ReadOptions.withIgnored for the rest"
                  : ""));
    }
    if (model.isNamed() && !names.stream().allMatch(name -> name.matches("x\\d+"))) {
      if (request.text() && request.options().header == null) {
        throw source.error(
            ("there is no header to find the model's columns (" + list(names) + ") by")
                + "; pass ReadOptions.withHeader(false) if they are in that order");
      }
      source.note("the columns have no names, and were taken in the model's order");
    }
    return free.stream().toArray();
  }
}
