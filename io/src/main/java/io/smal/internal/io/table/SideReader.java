package io.smal.internal.io.table;

import static io.smal.internal.io.source.Messages.quote;

import io.smal.internal.io.source.Source;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Collects the {@link SideColumn}s of a table, a row at a time. */
final class SideReader {
  private final Source source;
  private final Columns columns;
  private final List<SideColumn> sides;
  private final List<DoubleStream.Builder> kept = new ArrayList<>();
  private final Set<SideColumn.Use> leftOut = EnumSet.noneOf(SideColumn.Use.class);
  private final double[] row;

  SideReader(Source source, Columns columns, List<SideColumn> sides) {
    this.source = source;
    this.columns = columns;
    this.sides = sides;
    row = new double[sides.size()];
    sides.forEach(side -> kept.add(DoubleStream.builder()));
  }

  /** Reads a row, and returns the first column whose value is needed and missing, or -1. */
  int read(Cells cells) {
    int gap = -1;
    for (int k = 0; k < row.length; k++) {
      SideColumn side = sides.get(k);
      row[k] = side.optional() ? cells.numberOrLabel(side.column()) : cells.number(side.column());
      Optional<String> fault = side.use().fault(row[k]);
      if (fault.isPresent() && !side.optional()) {
        throw source.error(cells.place() + ", column " + name(side), fault.get());
      }
      row[k] = fault.isPresent() ? Double.NaN : row[k];
      gap = gap < 0 && Double.isNaN(row[k]) && !side.optional() ? side.column() : gap;
    }
    return gap;
  }

  /** Keeps the row that was last read. */
  void keep() {
    for (int k = 0; k < row.length; k++) {
      kept.get(k).add(row[k]);
      if (Double.isNaN(row[k]) && leftOut.add(sides.get(k).use())) {
        source.note("column " + name(sides.get(k)) + " has gaps or bad values, and was left out");
      }
    }
  }

  private String name(SideColumn side) {
    return quote(columns.name(side.column()));
  }

  List<SideColumn.Values> build() {
    List<SideColumn.Values> all = new ArrayList<>();
    for (int k = 0; k < row.length; k++) {
      SideColumn side = sides.get(k);
      if (!leftOut.contains(side.use())) {
        all.add(
            new SideColumn.Values(
                side.use(),
                columns.name(side.column()),
                kept.set(k, DoubleStream.builder()).build().toArray()));
      }
    }
    return all;
  }
}
