package io.smal.internal.io.numpy;

import static io.smal.internal.io.source.Messages.list;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.internal.io.input.Inputs;
import io.smal.internal.io.source.Archive;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.ColumnCursor;
import io.smal.internal.io.table.ColumnarRows;
import io.smal.internal.io.table.Columns;
import io.smal.internal.io.table.NumericRows;
import io.smal.internal.io.table.Request;
import io.smal.internal.io.table.Selection;
import io.smal.internal.io.table.SideColumn;
import io.smal.internal.io.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Reads what numpy.savez wrote. Each vector is a column under its own name, and a matrix gives the
 * columns x0, x1 and so on. Beside a matrix, only the vectors that are asked for are used.
 */
public final class NpzReader {
  private final Source source;
  private final Archive archive;
  private final List<String> matrices = new ArrayList<>();
  private final List<String> vectors = new ArrayList<>();

  private NpzReader(Source source, Archive archive) throws IOException {
    this.source = source;
    this.archive = archive;
    for (String member : archive.names()) {
      String name = member.substring(0, member.length() - ".npy".length());
      int rank = Inputs.read(open(name), NpyHeader::rank);
      if (rank > 0) {
        (rank == 1 ? vectors : matrices).add(name);
      }
    }
  }

  public static Table read(Source source, Archive archive, Request request) throws IOException {
    return archive.names().containsAll(List.of("format.npy", "shape.npy", "data.npy"))
        ? ScipyReader.read(source, archive, request)
        : new NpzReader(source, archive).read(request);
  }

  private Source open(String name) throws IOException {
    return archive.open(name + ".npy");
  }

  private Table read(Request request) throws IOException {
    ReadSettings options = request.options();
    String matrix = options.member == null ? null : options.member.replaceFirst("\\.npy$", "");
    if (matrix != null && !matrices.contains(matrix) && !vectors.contains(matrix)) {
      throw source.error("there is no array " + quote(matrix) + "; " + describe());
    }
    if (matrix == null) {
      if (matrices.isEmpty() || (request.responseOnly() && !vectors.isEmpty())) {
        return columns(request);
      }
      if (matrices.size() > 1) {
        throw source.error("name the features with ReadOptions.withMember; " + describe());
      }
      matrix = matrices.get(0);
    }
    vectors.remove(matrix);
    List<String> wanted = new ArrayList<>(request.roleNames());
    if (request.model() != null) {
      request.model().target().ifPresent(wanted::add);
    }
    for (SideColumn.Use use : SideColumn.Use.values()) {
      wanted.addAll(use.names(request.options()));
      wanted.addAll(request.model() == null ? List.of() : use.names(request.model()));
    }
    List<String> beside = vectors.stream().filter(wanted::contains).toList();
    List<String> unused = vectors.stream().filter(name -> !wanted.contains(name)).toList();
    if (!unused.isEmpty() && options.member == null) {
      source.note(
          "left out "
              + list(unused)
              + "; ReadOptions.withTarget or ReadOptions.withWeights can name such an array");
    }
    for (String name : request.roleNames()) {
      if (!vectors.contains(name) && !name.matches("x\\d+")) {
        throw source.error("there is no vector " + quote(name) + "; " + describe());
      }
    }
    if (beside.isEmpty()) {
      return Inputs.read(open(matrix), array -> NpyReader.read(array, request));
    }
    return table(Inputs.read(open(matrix), NpyReader::matrix), beside, request);
  }

  private Table columns(Request request) throws IOException {
    if (vectors.isEmpty()) {
      throw source.error("the archive holds no vector or matrix");
    }
    return table(new NumericRows(source, 0, 0, false), vectors, request);
  }

  private Table table(NumericRows matrix, List<String> beside, Request request) throws IOException {
    Columns columns = Columns.beside(source, matrix.width(), beside);
    List<String> names = columns.names();
    Selection selection = Selection.of(source, columns, request);
    ColumnCursor[] cursors = new ColumnCursor[names.size()];
    long rows = matrix.rows();
    int[] used = selection.used();
    for (int j : used) {
      if (j < matrix.width()) {
        cursors[j] = matrix.column(j, j == used[0]);
        continue;
      }
      Source array = open(names.get(j));
      NpyVector vector = new NpyVector(array, NpyHeader.read(array));
      rows = rows == 0 ? vector.length() : rows;
      if (vector.length() != rows) {
        throw source.error(
            quote(names.get(j)) + " has " + vector.length() + " rows, but the others " + rows);
      }
      cursors[j] = vector;
    }
    boolean single =
        matrix.isSingle() && Arrays.stream(selection.inputs()).allMatch(j -> j < matrix.width());
    ColumnarRows table = new ColumnarRows(source, columns, request, selection, single);
    table.add(rows, j -> Objects.requireNonNull(cursors[j]));
    return table.build();
  }

  private String describe() {
    return "the archive holds "
        + list(archive.names().stream().map(name -> name.replaceFirst("\\.npy$", "")).toList());
  }
}
