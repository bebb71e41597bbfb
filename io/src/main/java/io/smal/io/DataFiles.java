package io.smal.io;

import io.smal.data.DataSet;
import io.smal.data.Schema;
import io.smal.internal.io.csv.ConstraintReader;
import io.smal.internal.io.csv.PairReader;
import io.smal.internal.io.input.Inputs;
import io.smal.internal.io.table.NewRowsBuilder;
import io.smal.internal.io.text.Row;
import io.smal.model.LinearConstraint;
import io.smal.model.Model;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
    return newRows(read(file, options, model.schema(), rows), rows);
  }

  /**
   * As {@link #read(Path, ReadOptions)}, and keeps some columns as text, such as each row's fold,
   * subject or date. A kept column is no feature, unless it is also encoded.
   */
  public static NewRows readKeeping(Path file, ReadOptions options, List<String> kept) {
    NewRowsBuilder rows = NewRowsBuilder.keeping(kept);
    return newRows(read(file, options, null, rows), rows);
  }

  private static NewRows newRows(DataSet data, NewRowsBuilder rows) {
    int[] numbers = rows.numbers(data.rows());
    return new NewRows(data, numbers, rows.kept(numbers), rows.dropped());
  }

  private static DataSet read(
      Path file, ReadOptions options, @Nullable Schema model, NewRowsBuilder newRows) {
    return InputException.from(
        () -> DataReader.read(file, options.format, options.settings, model, newRows));
  }

  private static <T> T parse(Path file, ReadOptions options, Inputs.Parser<T> parser) {
    return InputException.from(() -> Inputs.read(file, options.settings, parser));
  }

  /**
   * Reads a table with the columns {@code feature} and {@code group}. A feature may be in several
   * groups or in none.
   *
   * @return each group's name and the positions of its features, in the order of the file
   */
  public static Map<String, int[]> readGroups(Path file, Schema schema, ReadOptions options) {
    return parse(file, options, source -> PairReader.groups(source, schema, options.settings));
  }

  /**
   * Reads a table with the columns {@code from} and {@code to}, which hold names of features.
   *
   * @return each edge as the positions of its two features
   */
  public static List<int[]> readEdges(Path file, Schema schema, ReadOptions options) {
    return parse(file, options, source -> PairReader.edges(source, schema, options.settings));
  }

  /**
   * Reads a table with the columns {@code name}, {@code lower} and {@code upper}, and a column of
   * factors for each feature that is constrained. An empty limit is none, and an empty factor is 0.
   */
  public static List<LinearConstraint> readConstraints(
      Path file, Schema schema, ReadOptions options) {
    return parse(
        file, options, source -> new ConstraintReader(source, schema, options.settings).read());
  }

  /** Reads a table with the columns {@code asset} and {@code holding}. */
  public static Map<String, Double> readHoldings(Path file, Schema schema, ReadOptions options) {
    return parse(file, options, source -> PairReader.holdings(source, schema, options.settings));
  }

  /** Returns text as a cell of a file is read: composed, and without blanks at its ends. */
  public static String cell(String text) {
    return Row.normalized(text);
  }
}
