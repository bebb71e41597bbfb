package io.smal.internal.io.table;

import static io.smal.internal.io.source.Messages.list;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.data.EncodedColumn;
import io.smal.data.Response;
import io.smal.data.Schema;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.Source;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Makes a dense table from rows of cells: picks the columns, encodes text, and drops gaps. */
public final class TableBuilder {
  private final Source source;
  private final Columns columns;
  private final Request request;
  private final Selection selection;
  private final Map<Integer, Levels> levels = new LinkedHashMap<>();
  private final MissingRows missing;
  private final RowBuffer rows;
  private final ResponseBuilder response;
  private final SideReader sides;
  private final BitSet unneeded = new BitSet();
  private int seen;
  private int kept;

  /** The features are stored as floats if {@code single}. */
  public TableBuilder(
      Source source, Columns columns, Request request, Selection selection, boolean single) {
    this.source = source;
    this.columns = columns;
    this.request = request;
    this.selection = selection;
    rows = new RowBuffer(selection.inputs().length, single);
    response = new ResponseBuilder(source);
    sides = new SideReader(source, columns, selection.sides());
    missing = new MissingRows(source, request.options());
    Map<String, EncodedColumn> trained = new HashMap<>();
    for (EncodedColumn encoded :
        request.model() == null ? List.<EncodedColumn>of() : request.model().encodedColumns()) {
      trained.put(encoded.column(), encoded);
    }
    for (int k = 0; request.model() != null && k < selection.inputs().length; k++) {
      unneeded.set(k, !request.newRows().needs(selection.names().get(k)));
    }
    BitSet encoded = selection.encoded();
    for (int k = encoded.nextSetBit(0); k >= 0; k = encoded.nextSetBit(k + 1)) {
      EncodedColumn known = trained.get(selection.names().get(k));
      levels.put(k, known == null ? new Levels() : new Levels(known));
    }
  }

  public void add(Cells cells) {
    if (seen == Source.LONGEST_ARRAY) {
      throw source.error("a table may have at most " + seen + " rows");
    }
    int[] inputs = selection.inputs();
    BitSet encoded = selection.encoded();
    boolean plain = encoded.isEmpty() && unneeded.isEmpty();
    request.newRows().add(cells, selection.kept());
    double[] row = new double[inputs.length];
    int gap = -1;
    for (int k = 0; k < inputs.length; k++) {
      if (!plain && unneeded.get(k)) {
        continue;
      }
      if (plain || !encoded.get(k)) {
        row[k] = cells.number(inputs[k]);
      } else if (cells.text(inputs[k]) == null) {
        row[k] = Double.NaN;
      }
      if (Double.isNaN(row[k]) && gap < 0) {
        gap = inputs[k];
      }
    }
    int target = selection.target();
    double value = target < 0 ? 0 : cells.numberOrLabel(target);
    String label = Double.isNaN(value) ? cells.text(target) : null;
    if (gap < 0 && Double.isNaN(value) && label == null && !selection.targetOptional()) {
      gap = target;
    }
    int sideGap = sides.read(cells);
    gap = gap < 0 ? sideGap : gap;
    if (gap >= 0) {
      missing.add(seen++, place(cells, gap));
      return;
    }
    if (label != null) {
      response.add(label);
    } else if (target >= 0 && !Double.isNaN(value)) {
      response.add(value);
    }
    sides.keep();
    if (!plain) {
      levels.forEach(
          (k, known) -> row[k] = unneeded.get(k) ? Levels.UNKNOWN : level(cells, inputs[k], known));
    }
    store(row);
  }

  private int level(Cells cells, int column, Levels known) {
    String text = Objects.requireNonNull(cells.text(column));
    int level = known.number(text);
    if (level != Levels.UNKNOWN) {
      return level;
    }
    if (request.model() == null) {
      throw source.error(
          place(cells, column),
          "ReadOptions.withEncoded allows at most "
              + EncodedColumn.MOST_LEVELS
              + " distinct values; use ReadOptions.withIgnored for an identifier");
    }
    if (!request.options().allowNewLevels) {
      throw source.error(
          place(cells, column),
          (quote(text) + " was not seen in training, where the values were " + list(known.values()))
              + "; ReadOptions.withAllowNewLevels(true) gives it no indicator");
    }
    source.note("new values in column " + quote(columns.name(column)) + " have no indicator");
    return level;
  }

  private void store(double[] row) {
    rows.add(row);
    seen++;
    if (++kept % 16 == 0) {
      source.watchMemory(rows.bytes(row.length));
    }
  }

  private String place(Cells cells, int column) {
    return cells.place() + ", column " + quote(columns.name(column));
  }

  public Table build() {
    BitSet dropped = missing.finish(kept);
    List<EncodedColumn> encodedColumns = new ArrayList<>();
    for (Map.Entry<Integer, Levels> entry : levels.entrySet()) {
      String name = selection.names().get(entry.getKey());
      EncodedColumn encoded = EncodedColumn.of(name, entry.getValue().values());
      source.noteLookalikes("values of " + quote(name), encoded.levels());
      encodedColumns.add(encoded);
    }
    Schema schema;
    try {
      schema = selection.schema(columns, request, encodedColumns);
    } catch (IllegalArgumentException e) {
      throw source.error(
          "after ReadOptions.withEncoded, " + Messages.printable(String.valueOf(e.getMessage())));
    }
    if (!levels.isEmpty()) {
      source.requireMemory(rows.bytes(schema.width()));
    }
    if (selection.target() >= 0 && response.size() < kept) {
      source.note(
          "column " + quote(columns.name(selection.target())) + " has gaps, and was left out");
    }
    // These are built first, while narrow rows are still small.
    Response built = response.size() == kept ? response.build() : null;
    List<SideColumn.Values> values = sides.build();
    Matrix features = levels.isEmpty() ? rows.drain() : rows.drain(expansion(schema));
    return new Table(features, schema, built, values, dropped);
  }

  /** Returns what replaces the numbers of levels in a row by indicators. */
  private UnaryOperator<double[]> expansion(Schema schema) {
    int[][] positions = new int[selection.inputs().length][];
    for (int k = 0; k < positions.length; k++) {
      String name = selection.names().get(k);
      Levels known = levels.get(k);
      List<String> features =
          known == null ? List.of(name) : new EncodedColumn(name, known.values()).featureNames();
      positions[k] = features.stream().mapToInt(schema::indexOf).toArray();
    }
    return row -> {
      double[] wide = new double[schema.width()];
      for (int k = 0; k < positions.length; k++) {
        if (!selection.encoded().get(k)) {
          wide[positions[k][0]] = row[k];
        } else if (row[k] != Levels.UNKNOWN) {
          wide[positions[k][(int) row[k]]] = 1;
        }
      }
      return wide;
    };
  }
}
