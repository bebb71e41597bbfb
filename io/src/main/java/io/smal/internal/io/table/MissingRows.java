package io.smal.internal.io.table;

import static io.smal.internal.io.source.Messages.count;

import io.smal.internal.io.source.ReadSettings;
import io.smal.internal.io.source.Source;
import java.util.BitSet;

/** Refuses the rows of a file that have a missing value, or drops them and keeps count. */
public final class MissingRows {
  private final Source source;
  private final boolean drop;
  private final BitSet dropped = new BitSet();
  private String first = "";

  public MissingRows(Source source, ReadSettings options) {
    this.source = source;
    drop = options.dropMissing;
  }

  public void add(int row, String place) {
    if (!drop) {
      throw source.error(
          place, "the value is missing; fill it in, or pass ReadOptions.withDropMissing(true)");
    }
    first = first.isEmpty() ? place : first;
    dropped.set(row);
  }

  int size() {
    return dropped.cardinality();
  }

  /** Returns the dropped rows, given how many others there were. */
  public BitSet finish(int kept) {
    if (kept == 0) {
      throw source.error(
          dropped.isEmpty()
              ? "there are no rows of data"
              : "every row has a missing value, the first at " + first);
    }
    if (!dropped.isEmpty()) {
      String rows = count(dropped.cardinality(), "row");
      source.note("dropped " + rows + " with a missing value, the first at " + first);
    }
    return dropped;
  }
}
