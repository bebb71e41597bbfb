package io.smal.internal.io.table;

import io.smal.data.Schema;
import io.smal.internal.io.source.ReadSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is wanted of a data file.
 *
 * @param model the schema that the result must have, if the data are for a fitted model
 * @param responseOnly whether the file holds the response to another file's rows
 * @param newRows which of the model's columns are needed, and which others are kept as text
 * @param text whether the file is a table of text, which could have had a header
 */
public record Request(
    ReadSettings options,
    @Nullable Schema model,
    boolean responseOnly,
    NewRowsBuilder newRows,
    boolean text) {
  public Request(
      ReadSettings options, @Nullable Schema model, boolean responseOnly, NewRowsBuilder newRows) {
    this(options, model, responseOnly, newRows, false);
  }

  public Request(ReadSettings options, @Nullable Schema model, boolean responseOnly) {
    this(options, model, responseOnly, NewRowsBuilder.plain());
  }

  public Request ofText() {
    return new Request(options, model, responseOnly, newRows, true);
  }

  /** Returns the columns that are wanted for something other than features. */
  public List<String> roleNames() {
    Stream<String> sides =
        Stream.of(SideColumn.Use.values()).flatMap(use -> use.names(options).stream());
    return Stream.of(Stream.ofNullable(options.target), sides, newRows.keptNames().stream())
        .flatMap(names -> names)
        .toList();
  }

  /** Returns a few names that a header would have. */
  public List<String> expectedNames() {
    List<String> names = new ArrayList<>(options.ignored);
    names.addAll(options.encoded);
    names.addAll(roleNames());
    if (model != null && model.width() > 0) {
      names.add(model.featureNames().get(0));
      names.add(model.target().orElse(null));
    }
    names.removeAll(Collections.singleton(null));
    return names;
  }
}
