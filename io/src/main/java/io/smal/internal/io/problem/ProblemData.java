package io.smal.internal.io.problem;

import static io.smal.internal.io.source.Messages.count;
import static io.smal.internal.io.source.Messages.quote;

import io.smal.internal.io.json.Json;
import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Entries;
import io.smal.matrix.Matrix;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The matrices and vectors of a problem file: written out in it, or in files beside it. */
public final class ProblemData {
  private final Source source;
  private final Path problemFile;
  private final ReadSettings options;
  private final BiFunction<Path, ReadSettings, Matrix> reader;

  /** Terms that name one file get one matrix, and so share each pass over it. */
  private final Map<Path, Matrix> files = new LinkedHashMap<>();

  public ProblemData(
      Source source, Path problemFile, BiFunction<Path, ReadSettings, Matrix> reader) {
    this.source = source;
    this.problemFile = problemFile;
    this.reader = reader;
    options = source.options().forCompanion();
    options.dropMissing = false;
    options.header = source.options().header;
  }

  public List<Path> inputs() {
    return Stream.concat(Stream.of(problemFile), files.keySet().stream()).toList();
  }

  void note(String text) {
    source.note(text);
  }

  /** Reads an array of rows, an object of sparse entries, or the name of a file. */
  Matrix matrix(Json json, int columns) {
    Matrix matrix =
        json.isText() ? file(json) : json.isObject() ? sparse(json, columns) : dense(json);
    if (matrix.columns() != columns) {
      throw json.error(
          "the matrix has " + count(matrix.columns(), "column") + ", but must have " + columns);
    }
    return matrix;
  }

  /**
   * Reads one number for all entries, an array, or the name of a file, which is taken row by row.
   */
  public double[] vector(Json json, int length) {
    if (json.isNumber()) {
      return filled(length, json.number());
    }
    if (!json.isText() && !json.isArray()) {
      throw json.expected("a number, an array of numbers or the name of a file");
    }
    Matrix matrix = json.isText() ? file(json) : Matrix.of(json.numbers());
    requireLength(json, (long) matrix.rows() * matrix.columns(), length);
    double[] vector = new double[length];
    Arrays.setAll(vector, k -> matrix.get(k / matrix.columns(), k % matrix.columns()));
    return vector;
  }

  /** As {@link #vector}, where null, for all entries or for one, means no bound. */
  public double[] bounds(@Nullable Json json, int length, double none) {
    if (json == null || json.isNull()) {
      return filled(length, none);
    }
    if (!json.isArray()) {
      return vector(json, length);
    }
    requireLength(json, json.items().size(), length);
    return json.items().stream()
        .mapToDouble(item -> item.isNull() ? none : item.number())
        .toArray();
  }

  private static double[] filled(int length, double value) {
    double[] filled = new double[length];
    Arrays.fill(filled, value);
    return filled;
  }

  private static void requireLength(Json json, long found, int length) {
    if (found != length) {
      throw json.error("expected " + count(length, "number") + ", but found " + found);
    }
  }

  private static Matrix dense(Json json) {
    if (!json.isArray() || json.items().isEmpty()) {
      throw json.expected("an array of rows, an object of entries or the name of a file");
    }
    List<Json> items = json.items();
    double[][] rows = new double[items.size()][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = items.get(i).numbers();
      requireLength(items.get(i), rows[i].length, rows[0].length);
    }
    return Matrix.of(rows);
  }

  private Matrix sparse(Json json, int columns) {
    int rows = json.allowOnly("rows", "entries").get("rows").integer(1, Source.LONGEST_ARRAY - 1);
    source.requireMemory(64.0 * rows);
    List<Json> items = json.get("entries").items();
    Entries entries = new Entries(source);
    int[] rowOf = new int[items.size()];
    for (Json item : items) {
      List<Json> parts = item.items();
      if (parts.size() != 3) {
        throw item.error("an entry is [row, column, value]");
      }
      rowOf[entries.size] = parts.get(0).integer(0, rows - 1);
      entries.add(parts.get(1).integer(0, columns - 1), parts.get(2).number());
    }
    int[] starts = entries.groupByRow(rowOf, rows);
    for (int i = 0; i < rows; i++) {
      int repeated = entries.sort(starts[i], starts[i + 1]);
      if (repeated >= 0) {
        throw json.get("entries").error("row " + i + ", column " + repeated + " is given twice");
      }
    }
    return entries.toMatrix(columns, starts);
  }

  private Matrix file(Json json) {
    Path path = beside(json);
    try {
      return files.computeIfAbsent(path, file -> reader.apply(file, options));
    } catch (BadInput e) {
      throw json.error(String.valueOf(e.getMessage()));
    }
  }

  /** A problem may come from anyone, so it names no file outside its own folder, and no device. */
  private Path beside(Json json) {
    Path name;
    try {
      name = problemFile.getFileSystem().getPath(json.text()).normalize();
    } catch (InvalidPathException e) {
      throw json.expected("the name of a file");
    }
    if (name.getRoot() != null || name.startsWith("..")) {
      throw json.expected("a file in the problem's folder, or below it");
    }
    Path path = problemFile.resolveSibling(name);
    if (!Files.isRegularFile(path)) {
      throw json.error("there is no file " + quote(json.text()) + " beside the problem");
    }
    return Source.isStandardInput(path) ? path.toAbsolutePath() : path;
  }
}
