package io.smal.internal.io.parquet;

import static io.smal.internal.io.source.Messages.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.smal.internal.io.source.Foreign;
import io.smal.internal.io.source.Messages;
import io.smal.internal.io.source.Source;
import io.smal.internal.io.table.ColumnarRows;
import io.smal.internal.io.table.Columns;
import io.smal.internal.io.table.Request;
import io.smal.internal.io.table.Selection;
import io.smal.internal.io.table.Table;
import io.smal.internal.io.text.Row;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/**
 * Reads a Parquet table, a page of each column at a time. The library's own file reader needs
 * Hadoop, so only its metadata and its decoders of values are used.
 */
public final class ParquetReader {
  public static final String MAGIC = "PAR1";

  /** The footer's length, and the magic again. */
  private static final int TRAILER = 8;

  /**
   * A column at the top of the schema.
   *
   * @param chunk where its values lie among the chunks of a row group
   */
  private record Field(SchemaElement element, int chunk) {
    boolean isFlat() {
      return element.isSetType() && element.getRepetition_type() != FieldRepetitionType.REPEATED;
    }
  }

  static {
    // Parquet's jars share packages, so they stay on the class path, which a module must ask to
    // read.
    ParquetReader.class
        .getModule()
        .addReads(ParquetReader.class.getClassLoader().getUnnamedModule());
  }

  private final Source source;
  private final FileChannel file;
  private final FileMetaData footer;
  private final List<Field> fields = new ArrayList<>();

  private ParquetReader(Source source, FileChannel file) throws IOException {
    this.source = source;
    this.file = file;
    footer = footer();
    Iterator<SchemaElement> tree = footer.getSchemaIterator();
    for (int left = tree.next().getNum_children(), chunk = 0; left > 0; left--) {
      SchemaElement element = tree.next();
      fields.add(new Field(element, chunk));
      chunk += leaves(element, tree);
    }
  }

  public static Table read(Source source, Request request) throws IOException {
    List<Path> parts = source.files();
    return Foreign.call(source, "Parquet file", () -> read(source, parts, request));
  }

  private static Table read(Source source, List<Path> parts, Request request) throws IOException {
    ParquetReader first =
        new ParquetReader(source, source.closeLater(FileChannel.open(parts.get(0))));
    ColumnarRows rows = first.plan(request);
    first.appendTo(rows);
    for (Path part : parts.subList(1, parts.size())) {
      try (FileChannel file = FileChannel.open(part)) {
        ParquetReader next = new ParquetReader(source, file);
        if (!next.names().equals(first.names())) {
          throw source.error(
              quote(part.getFileName().toString()) + " has other columns than the first part");
        }
        next.appendTo(rows);
      }
    }
    if (parts.size() > 1) {
      source.note("read " + parts.size() + " Parquet files as one table, in the order of names");
    }
    return rows.build();
  }

  private FileMetaData footer() throws IOException {
    long end = file.size() - TRAILER;
    byte[] trailer = end < 0 ? new byte[TRAILER] : ParquetPages.read(file, end, TRAILER);
    if (!new String(trailer, ISO_8859_1).endsWith(MAGIC)) {
      throw source.error("the file is truncated, or is not Parquet: it has no footer");
    }
    int length = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt();
    return Util.readFileMetaData(
        new ByteArrayInputStream(ParquetPages.read(file, end - length, length)));
  }

  /** Passes over the elements below one, and returns how many of them hold values. */
  private static int leaves(SchemaElement element, Iterator<SchemaElement> tree) {
    int leaves = element.isSetType() ? 1 : 0;
    for (int child = 0; child < element.getNum_children(); child++) {
      leaves += leaves(tree.next(), tree);
    }
    return leaves;
  }

  private List<String> names() {
    return fields.stream().map(field -> Row.normalized(field.element.getName())).toList();
  }

  private ColumnarRows plan(Request request) throws IOException {
    List<String> names = new ArrayList<>(names());
    for (int j = 0; j < names.size(); j++) {
      if (names.get(j).matches("__index_level_\\d+__|__null_dask_index__|Unnamed: 0.*")) {
        source.note("column " + quote(names.set(j, "")) + " was left out as a row index");
      }
    }
    Columns columns = Columns.named(source, names, "the schema");
    Selection selection = Selection.of(source, columns, request);
    for (int column : selection.used()) {
      if (!fields.get(column).isFlat()) {
        throw source.error(
            ("column " + quote(names.get(column)) + " holds lists or records;")
                + (" leave it out with ReadOptions.withIgnored"
                    + Messages.argument(names.get(column))));
      }
    }
    boolean single =
        source.files().size() == 1
            && Arrays.stream(selection.inputs())
                .allMatch(j -> j < 0 || fields.get(j).element.getType() == Type.FLOAT);
    source.requireMemory((single ? 4.0 : 8.0) * selection.inputs().length * footer.getNum_rows());
    return new ColumnarRows(source, columns, request, selection, single);
  }

  private void appendTo(ColumnarRows rows) throws IOException {
    boolean pandas =
        footer.isSetKey_value_metadata()
            && footer.getKey_value_metadata().stream().anyMatch(pair -> pair.key.equals("pandas"));
    for (RowGroup group : footer.getRow_groups()) {
      if (group.getNum_rows() > 0) {
        rows.add(
            group.getNum_rows(),
            column -> {
              Field field = fields.get(column);
              ParquetPages pages =
                  new ParquetPages(
                      source, file, group.getColumns().get(field.chunk).getMeta_data());
              if (!field.isFlat() || pages.getTotalValueCount() != group.getNum_rows()) {
                throw new IOException("a column has another length than its row group");
              }
              return new ParquetColumn(field.element, pages, pandas);
            });
      }
    }
  }
}
