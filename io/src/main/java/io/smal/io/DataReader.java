package io.smal.io;

import static io.smal.internal.io.source.Messages.count;
import static io.smal.internal.io.source.Messages.quote;
import static java.util.Objects.requireNonNull;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.data.Schema;
import io.smal.internal.io.csv.CsvReader;
import io.smal.internal.io.input.Inputs;
import io.smal.internal.io.libsvm.LibsvmReader;
import io.smal.internal.io.mtx.MatrixMarketReader;
import io.smal.internal.io.numpy.NpyReader;
import io.smal.internal.io.numpy.NpzReader;
import io.smal.internal.io.parquet.ParquetReader;
import io.smal.internal.io.source.BadInput;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.NewRowsBuilder;
import io.smal.internal.io.table.Request;
import io.smal.internal.io.table.Table;
import io.smal.matrix.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Hands a data file to the reader of its format, and joins it with its response file. */
final class DataReader {
  private DataReader() {}

  /** The format is found from the content, unless it is given. */
  static DataSet read(
      Path file,
      @Nullable Format format,
      ReadSettings options,
      @Nullable Schema model,
      NewRowsBuilder newRows) {
    if (options.target != null && !options.targets.isEmpty()) {
      throw new BadInput("pass ReadOptions.withTarget or ReadOptions.withTargets, not both");
    }
    Path responseFile = options.response;
    if (responseFile == null) {
      Table table = table(file, format, new Request(options, model, false, newRows));
      newRows.drop(table.dropped());
      return dataSet(file, table);
    }
    if (Source.isStandardInput(file) && Source.isStandardInput(responseFile)) {
      throw new BadInput("the data and ReadOptions.withResponse cannot both be standard input");
    }
    // The small file comes first, so that a fault in it shows at once.
    Table response = table(responseFile, null, new Request(options.forResponseFile(), null, true));
    Table data = table(file, format, new Request(options.withoutTarget(), model, false, newRows));
    newRows.drop(data.dropped());
    newRows.drop(response.dropped());
    int surplus = response.rowsInFile() - data.rowsInFile();
    if (surplus != 0) {
      throw new BadInput(
          (Source.nameOf(responseFile) + " has " + count(response.rowsInFile(), "value"))
              + (", but " + Source.nameOf(file) + " has " + count(data.rowsInFile(), "row"))
              + (Math.abs(surplus) == 1
                  ? "; if a header was taken for data or the reverse, pass ReadOptions.withHeader(true) or ReadOptions.withHeader(false) for the data, or start the response file with a name"
                  : ""));
    }
    int[] rows = data.rowsSharedWith(response);
    if (rows.length == 0) {
      throw new BadInput(Source.nameOf(file) + ": no complete row has a response");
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

  static Matrix matrix(Path file, ReadSettings options) {
    return read(file, null, options, null, NewRowsBuilder.plain()).features();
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
      throw new BadInput(
          (Source.nameOf(file) + ": column " + quote(name) + " is a copy of the response")
              + "; leave it out with ReadOptions.withIgnored, or use ReadOptions.withTarget without ReadOptions.withResponse");
    }
  }

  private static DataSet dataSet(Path file, Table table) {
    try {
      return table.toDataSet();
    } catch (IllegalArgumentException e) {
      throw new BadInput(Source.nameOf(file) + ": " + e.getMessage(), e);
    }
  }

  private static Table table(Path file, @Nullable Format format, Request request) {
    return Inputs.read(file, request.options(), source -> table(source, format, request));
  }

  static Table table(Source source, @Nullable Format given, Request request) throws IOException {
    ReadSettings options = request.options();
    Format format = FormatDetector.of(source, given);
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
      case CSV, XLSX -> CsvReader.read(source, request);
      case PARQUET -> ParquetReader.read(source, request);
      case NPZ -> NpzReader.read(source, requireNonNull(source.arrays()), request);
      case NPY -> NpyReader.read(source, request);
      case LIBSVM -> LibsvmReader.read(source, request);
      case MTX -> MatrixMarketReader.read(source, request);
    };
  }
}
