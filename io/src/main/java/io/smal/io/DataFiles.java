package io.smal.io;

import static io.smal.io.Messages.count;
import static io.smal.io.Messages.quote;
import static java.util.Objects.requireNonNull;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.data.Schema;
import io.smal.model.LinearConstraint;
import io.smal.model.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads data sets in every {@link Format}, and the files that go along. */
public final class DataFiles {
  private DataFiles() {}

  /** Reads a file whose response is the given column. */
  public static DataSet read(Path file, String target) {
    return read(file, ReadOptions.defaults().withTarget(target));
  }

  /**
   * Reads data to fit a model to. It has a response if the options name one, or if the file is in
   * LIBSVM format. Sparse files stay sparse, and single precision stays single.
   */
  public static DataSet read(Path file, ReadOptions options) {
    return read(file, options, null, NewRowsBuilder.plain());
  }

  /**
   * Reads new data for a fitted model. The result has exactly the model's features: columns are
   * matched by name, others are ignored, and text is encoded as it was in training. It has a
   * response if the options name one, or if the file holds the model's target in every row.
   */
  public static DataSet readFor(Schema model, Path file, ReadOptions options) {
    return read(file, options, model, NewRowsBuilder.plain());
  }

  /**
   * As {@link #readFor}, but a column that the model does not use may be absent, or hold anything.
   *
   * @param kept columns to carry along as text, such as an identifier; they may be features too
   */
  public static NewRows readToPredict(
      Model model, Path file, ReadOptions options, List<String> kept) {
    NewRowsBuilder rows = NewRowsBuilder.of(model.schema(), model.featuresInUse(), kept);
    return rows.build(read(file, options, model.schema(), rows));
  }

  /**
   * As {@link #read(Path, ReadOptions)}, and keeps some columns as text, such as each row's fold,
   * subject or date. A kept column is no feature, unless it is also encoded.
   */
  public static NewRows readKeeping(Path file, ReadOptions options, List<String> kept) {
    NewRowsBuilder rows = NewRowsBuilder.keeping(kept);
    return rows.build(read(file, options, null, rows));
  }

  private static DataSet read(
      Path file, ReadOptions options, @Nullable Schema model, NewRowsBuilder newRows) {
    if (options.target != null && !options.targets.isEmpty()) {
      throw new InputException("pass ReadOptions.withTarget or ReadOptions.withTargets, not both");
    }
    Path responseFile = options.response;
    if (responseFile == null) {
      Table table = table(file, new Request(options, model, false, newRows));
      newRows.drop(table.dropped());
      return dataSet(file, table);
    }
    if (Source.isStandardInput(file) && Source.isStandardInput(responseFile)) {
      throw new InputException(
          "the data and ReadOptions.withResponse cannot both be standard input");
    }
    // The small file comes first, so that a fault in it shows at once.
    Table response = table(responseFile, new Request(options.forResponseFile(), null, true));
    Table data = table(file, new Request(options.withoutTarget(), model, false, newRows));
    newRows.drop(data.dropped());
    newRows.drop(response.dropped());
    int surplus = response.rowsInFile() - data.rowsInFile();
    if (surplus != 0) {
      throw new InputException(
          (Source.nameOf(responseFile) + " has " + count(response.rowsInFile(), "value"))
              + (", but " + Source.nameOf(file) + " has " + count(data.rowsInFile(), "row"))
              + (Math.abs(surplus) == 1
                  ? "; if a header was taken for data or the reverse, pass ReadOptions.withHeader(true) or ReadOptions.withHeader(false) for the data, or start the response file with a name"
                  : ""));
    }
    int[] rows = data.rowsSharedWith(response);
    if (rows.length == 0) {
      throw new InputException(Source.nameOf(file) + ": no complete row has a response");
    }
    DataSet features = dataSet(file, data);
    DataSet joined =
        response.addResponsesTo(
            rows.length == features.rows() ? features : features.selectRows(rows),
            response.rowsSharedWith(data));
    if (model == null) {
      List<String> names =
          options.targets.isEmpty() ? response.schema().targets() : joined.schema().targets();
      for (int k = 0; k < names.size(); k++) {
        refuseCopy(file, joined, names.get(k), joined.responses().get(k));
      }
    }
    return joined;
  }

  /** A response that is also a feature, by name and by value, would give a perfect, useless fit. */
  private static void refuseCopy(Path file, DataSet data, String name, Response response) {
    int column = data.schema().isNamed() ? data.schema().indexOf(name) : -1;
    if (column < 0 || !response.isNumeric()) {
      return;
    }
    double[] values = response.numbers();
    if (IntStream.range(0, values.length)
        .allMatch(i -> data.features().get(i, column) == values[i])) {
      throw new InputException(
          (Source.nameOf(file) + ": column " + quote(name) + " is a copy of the response")
              + "; leave it out with ReadOptions.withIgnored, or use ReadOptions.withTarget without ReadOptions.withResponse");
    }
  }

  private static DataSet dataSet(Path file, Table table) {
    try {
      return table.toDataSet();
    } catch (IllegalArgumentException e) {
      throw new InputException(Source.nameOf(file) + ": " + e.getMessage(), e);
    }
  }

  /**
   * Reads a table with the columns {@code feature} and {@code group}. A feature may be in several
   * groups or in none.
   *
   * @return each group's name and the positions of its features, in the order of the file
   */
  public static Map<String, int[]> readGroups(Path file, Schema schema, ReadOptions options) {
    return Inputs.read(file, options, source -> PairReader.groups(source, schema, options));
  }

  /**
   * Reads a table with the columns {@code from} and {@code to}, which hold names of features.
   *
   * @return each edge as the positions of its two features
   */
  public static List<int[]> readEdges(Path file, Schema schema, ReadOptions options) {
    return Inputs.read(file, options, source -> PairReader.edges(source, schema, options));
  }

  /**
   * Reads a table with the columns {@code name}, {@code lower} and {@code upper}, and a column of
   * factors for each feature that is constrained. An empty limit is none, and an empty factor is 0.
   */
  public static List<LinearConstraint> readConstraints(
      Path file, Schema schema, ReadOptions options) {
    return Inputs.read(
        file, options, source -> new ConstraintReader(source, schema, options).read());
  }

  /** Reads a table with the columns {@code asset} and {@code holding}. */
  public static Map<String, Double> readHoldings(Path file, Schema schema, ReadOptions options) {
    return Inputs.read(file, options, source -> PairReader.holdings(source, schema, options));
  }

  static Table table(Path file, Request request) {
    return Inputs.read(file, request.options(), source -> table(source, request));
  }

  static Table table(Source source, Request request) throws IOException {
    ReadOptions options = request.options();
    Format format = FormatDetector.of(source, options.format);
    if (options.sheet != null && format != Format.XLSX) {
      throw source.error("ReadOptions.withSheet is for an .xlsx workbook, which this is not");
    }
    if (options.member != null && source.depth() == 0 && format != Format.NPZ) {
      throw source.error("ReadOptions.withMember is for a zip or .npz archive, which this is not");
    }
    if (!request.newRows().keptNames().isEmpty() && format == Format.LIBSVM) {
      throw source.error("a LIBSVM file has no column for " + request.newRows().flag);
    }
    return switch (format) {
      case CSV, XLSX -> CsvReader.read(source, request.as(Format.CSV));
      case PARQUET -> ParquetReader.read(source, request);
      case NPZ -> NpzReader.read(source, requireNonNull(source.arrays()), request);
      case NPY -> NpyReader.read(source, request);
      case LIBSVM -> LibsvmReader.read(source, request);
      case MTX -> MatrixMarketReader.read(source, request);
    };
  }
}
