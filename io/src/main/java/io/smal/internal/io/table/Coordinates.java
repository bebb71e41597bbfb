package io.smal.internal.io.table;

import io.smal.data.Response;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.Source;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes a sparse table from entries in any order. Those in the same place are added up. */
public final class Coordinates {
  private final Source source;
  private final Request request;
  private final int rows;
  private final int columns;
  private final Entries entries;
  private final int[] rowOf;
  private final MissingRows missing;

  public Coordinates(Source source, Request request, int rows, int columns, int capacity) {
    source.requireMemory(16.0 * capacity + 16.0 * rows + 16.0 * columns);
    this.source = source;
    this.request = request;
    this.rows = rows;
    this.columns = columns;
    entries = new Entries(source);
    entries.resize(capacity);
    rowOf = new int[capacity];
    missing = new MissingRows(source, request.options());
  }

  /** Adds an entry, which is missing if it is NaN. */
  public void add(int row, int column, double value) {
    if (Double.isFinite(value)) {
      rowOf[entries.size] = row;
      entries.add(column, value);
      return;
    }
    String place = "row " + (row + 1) + ", column 'x" + column + "'";
    if (Double.isInfinite(value)) {
      throw source.error(place, "the value is infinite");
    }
    addGap(row, place);
  }

  public void addGap(int row, String place) {
    missing.add(row, place);
  }

  public Table toTable() {
    int[] starts = entries.groupByRow(rowOf, rows);
    int repeats = entries.sumRepeats(starts);
    if (repeats > 0) {
      source.note(
          "entries in the same place were added up, as SciPy does: "
              + Messages.count(repeats, "repeat"));
    }
    return select(entries.toMatrix(columns, starts), missing.finish(rows - missing.size()));
  }

  private Table select(SparseMatrix whole, BitSet dropped) {
    Columns names = Columns.unnamed(source, columns);
    Selection selection = Selection.of(source, names, request);
    int[] inputs = selection.inputs();
    if (!selection.encoded().isEmpty()) {
      throw source.error("the columns of a sparse matrix cannot be encoded as indicators");
    }
    if (selection.kept().length > 0) {
      throw source.error("a sparse matrix has no column for " + request.newRows().flag);
    }
    for (int k = 1; k < inputs.length; k++) {
      if (inputs[k] < inputs[k - 1]) {
        throw source.error("the columns of a sparse matrix must be in the model's order");
      }
    }
    SparseMatrix matrix =
        dropped.isEmpty()
            ? whole
            : whole.selectRows(IntStream.range(0, rows).filter(i -> !dropped.get(i)).toArray());
    return new Table(
        selection.isWhole(names) ? matrix : matrix.selectColumns(inputs),
        selection.schema(names, request, List.of()),
        selection.target() < 0 ? null : Response.of(column(matrix, selection.target())),
        selection.sides().stream().map(side -> values(side, matrix, names)).toList(),
        dropped);
  }

  private SideColumn.Values values(SideColumn side, Matrix matrix, Columns names) {
    String name = names.name(side.column());
    double[] numbers = column(matrix, side.column());
    for (int i = 0; i < numbers.length; i++) {
      Optional<String> fault = side.use().fault(numbers[i]);
      if (fault.isPresent()) {
        throw source.error("row " + (i + 1) + ", column '" + name + "'", fault.get());
      }
    }
    return new SideColumn.Values(side.use(), name, numbers);
  }

  private static double[] column(Matrix matrix, int column) {
    return IntStream.range(0, matrix.rows()).mapToDouble(i -> matrix.get(i, column)).toArray();
  }
}
