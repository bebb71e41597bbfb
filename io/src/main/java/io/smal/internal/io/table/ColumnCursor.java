package io.smal.internal.io.table;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One column of a file that is stored by column, read from top to bottom. */
public interface ColumnCursor {
  /** Moves to the first value, or the next. */
  void advance() throws IOException;

  /** Returns whether the column's type is a number. Its values are otherwise only {@link #text}. */
  boolean isNumeric();

  /** Returns the value of a numeric column, or NaN if it is missing. */
  double number();

  /** Returns the value as a table of text would spell it, or null if it is missing. */
  @Nullable String text();
}
