package io.smal.internal.io.libsvm;

import static io.smal.internal.io.source.Messages.quote;

import io.smal.data.Schema;
import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.Entries;
import io.smal.internal.io.table.MissingRows;
import io.smal.internal.io.table.Request;
import io.smal.internal.io.table.ResponseBuilder;
import io.smal.internal.io.table.SideColumn;
import io.smal.internal.io.table.Table;
import io.smal.internal.io.text.Decimals;
import io.smal.internal.io.text.NumberStyle;
import io.smal.internal.io.text.Row;
import io.smal.internal.io.text.RowScanner;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads lines of a label and {@code index:value} pairs into a sparse matrix. */
public final class LibsvmReader {
  private final Source source;
  private final Request request;
  private final Entries entries;
  private final MissingRows missing;
  private final ResponseBuilder labels;
  private final IntStream.Builder starts = IntStream.builder().add(0);
  private int seen;
  private int kept;
  private int largest = -1;
  private long lineWithZero;

  private LibsvmReader(Source source, Request request) {
    this.source = source;
    this.request = request;
    labels = new ResponseBuilder(source);
    entries = new Entries(source);
    missing = new MissingRows(source, request.options());
  }

  public static Table read(Source source, Request request) throws IOException {
    ReadSettings options = request.options();
    if (options.target != null
        || options.weights != null
        || !options.ignored.isEmpty()
        || !options.encoded.isEmpty()) {
      throw source.error(
          "a LIBSVM file holds its own response and has no named columns, so ReadOptions.withTarget, ReadOptions.withWeights,"
              + " ReadOptions.withIgnored and ReadOptions.withEncoded do not apply; if it is a table, pass ReadOptions.withFormat(Format.CSV)");
    }
    for (SideColumn.Use use : SideColumn.Use.values()) {
      if (!use.names(options).isEmpty()) {
        throw source.error(
            "a LIBSVM file has no named columns, so "
                + use.flag
                + (use == SideColumn.Use.OFFSET
                    ? " does not apply; a Matrix Market file can hold one"
                    : " needs a table of responses, by ReadOptions.withResponse"));
      }
    }
    LibsvmReader reader = new LibsvmReader(source, request);
    RowScanner scanner = new RowScanner(source, false);
    scanner.skipTo(options.skip == null ? 1 : options.skip + 1L);
    while (scanner.next()) {
      if (!scanner.row().startsWith(0, '#')) {
        reader.add(scanner.row());
      }
    }
    return reader.build();
  }

  private void add(Row row) {
    removeComment(row);
    boolean labelled = find(row, 0, ':') < 0;
    int start = entries.size;
    String gap = null;
    for (int cell = labelled ? 1 : 0; cell < row.size; cell++) {
      int colon = find(row, cell, ':');
      long index = colon < 0 ? -1 : Decimals.whole(row.bytes, row.starts[cell], colon);
      if (index < 0 && row.text(cell).startsWith("qid:")) {
        continue;
      }
      if (index < 0 || index >= Source.LONGEST_ARRAY) {
        throw row.error(
            quote(row.text(cell))
                + " is not index:value, with an index from 0 to "
                + (Source.LONGEST_ARRAY - 1));
      }
      double value = Entries.value(row, cell, colon + 1);
      gap = gap == null && Double.isNaN(value) ? "index " + index : gap;
      lineWithZero = index == 0 && lineWithZero == 0 ? row.line : lineWithZero;
      largest = Math.max(largest, (int) index);
      entries.add((int) index, value);
    }
    int repeated = entries.sort(start, entries.size);
    if (repeated >= 0) {
      throw row.error("index " + repeated + " occurs twice");
    }
    double number =
        labelled ? Decimals.parse(row.bytes, row.starts[0], row.ends[0], '.') : Double.NaN;
    String label = labelled && !Double.isFinite(number) ? label(row) : null;
    boolean unlabelled = label == null && Double.isNaN(number);
    if (gap == null
        && unlabelled
        && request.model() == null
        && request.options().response == null) {
      gap = "label";
    }
    if (gap != null) {
      missing.add(seen++, "line " + row.line + ", " + gap);
      entries.size = start;
      return;
    }
    if (label != null) {
      labels.add(label);
    } else if (!unlabelled) {
      labels.add(number);
    }
    starts.add(entries.size);
    seen++;
    kept++;
  }

  private static @Nullable String label(Row row) {
    String text = row.keptText(0);
    if (text.contains(",") || NumberStyle.isNumber(text)) {
      throw row.error("the label " + quote(text) + " must be one finite number or one word");
    }
    return NumberStyle.isMissing(text) ? null : text;
  }

  private static void removeComment(Row row) {
    int end = row.ends[row.size - 1];
    int at = row.starts[0];
    while (at < end && row.bytes[at] != '#') {
      at++;
    }
    while (row.starts[row.size - 1] >= at) {
      row.size--;
    }
    row.ends[row.size - 1] = Math.min(row.ends[row.size - 1], at);
  }

  private static int find(Row row, int cell, char wanted) {
    for (int at = row.starts[cell]; at < row.ends[cell]; at++) {
      if (row.bytes[at] == wanted) {
        return at;
      }
    }
    return -1;
  }

  private Table build() {
    BitSet dropped = missing.finish(kept);
    Schema model = request.model();
    int base = indexBase();
    if (base == 1 && lineWithZero > 0) {
      throw source.error(
          "line " + lineWithZero,
          "there is an index 0, but indices count from 1; if this file's count from 0, pass ReadOptions.withIndexBase(0)");
    }
    if (model == null && largest < 0 && !request.responseOnly()) {
      throw source.error(
          "there is no index:value pair; if this is a table, pass ReadOptions.withFormat(Format.CSV)");
    }
    int width = model != null ? model.width() : Math.max(0, largest + 1 - base);
    if (largest - base >= width) {
      source.note(
          "indices above " + (width - 1 + base) + " are unknown to the model, and were left out");
    }
    int[] rowStarts = starts.build().toArray();
    int size = 0;
    for (int i = 0, k = 0; i < kept; i++) {
      for (; k < rowStarts[i + 1]; k++) {
        if (entries.indices[k] - base < width) {
          entries.indices[size] = entries.indices[k] - base;
          entries.values[size++] = entries.values[k];
        }
      }
      rowStarts[i + 1] = size;
    }
    entries.size = size;
    return new Table(
        entries.toMatrix(width, rowStarts),
        model != null ? model : Schema.indexed(width, base),
        labels.size() == kept ? labels.build() : null,
        List.of(),
        dropped);
  }

  /** New data may lack the first feature, so for a model the file alone does not tell its base. */
  private int indexBase() {
    Integer given = request.options().indexBase;
    Schema model = request.model();
    if (given != null) {
      return given;
    }
    if (model != null && model.indexBase().isPresent()) {
      return model.indexBase().getAsInt();
    }
    if (model != null && lineWithZero == 0) {
      throw source.error(
          "the model was not fitted to a LIBSVM file, so pass ReadOptions.withIndexBase(0) or ReadOptions.withIndexBase(1)"
              + " to say which index is its first feature");
    }
    return lineWithZero > 0 ? 0 : 1;
  }
}
