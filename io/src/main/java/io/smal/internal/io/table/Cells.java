package io.smal.internal.io.table;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The current row of a dense table, in whatever format. */
public interface Cells {
  /** Returns a cell's number, or NaN if it is missing. Anything else is an error. */
  double number(int column);

  /** Returns a cell's number, or NaN if it is missing or is a label. */
  double numberOrLabel(int column);

  /** Returns a cell as text, or null if it is missing. */
  @Nullable String text(int column);

  /** Returns a cell as text, even if it is missing. */
  default String verbatim(int column) {
    return Objects.requireNonNullElse(text(column), "");
  }

  /** Returns where the row is, such as "line 7". */
  String place();
}
