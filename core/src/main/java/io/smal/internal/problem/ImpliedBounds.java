package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Rounding;

/**
 * The box that a problem's linear rows imply. A row of variables that are each bounded on one side
 * bounds them on the other, as on a simplex.
 */
public final class ImpliedBounds {
  /** A long table of data rarely bounds anything, and would cost a pass. */
  private static final int MOST_ROWS = 16;

  private ImpliedBounds() {}

  /** Returns a box that holds every feasible point. */
  public static Box of(Statement statement) {
    Box box = Box.of(statement);
    for (Statement.Part part : statement.parts()) {
      if (part.term() instanceof LocalTerm term) {
        narrow(box, term.atom(), term.map());
      }
    }
    return box;
  }

  /** Narrows a box by the rows of an indicator. Any other term leaves it as it is. */
  public static void narrow(Box box, Atom atom, AffineMap map) {
    boolean many = map.rows() > MOST_ROWS;
    if (!atom.indicator() || map.intercept() >= 0 || (many && !Maps.isSmall(map))) {
      return;
    }
    // A long list of pairs, such as an ordering, bounds nothing that is worth the work.
    int shortest = many ? 3 : 2;
    for (int i = 0; i < map.rows(); i++) {
      Maps.Row row = Maps.row(map, i);
      for (int sign = -1; sign <= 1 && row.indices().length >= shortest; sign += 2) {
        if (atom.excess(sign) > 0) {
          narrow(box, row, sign, -sign * map.offsets()[i]);
        }
      }
    }
  }

  /** Narrows by {@code sign <row, x> <= limit}, rounding outward. */
  private static void narrow(Box box, Maps.Row row, int sign, double limit) {
    double room = limit;
    double size = Math.abs(limit);
    for (int k = 0; k < row.indices().length; k++) {
      double entry = sign * row.values()[k];
      double least =
          entry == 0 ? 0 : entry * (entry > 0 ? box.lower() : box.upper())[row.indices()[k]];
      room -= least;
      size += Math.abs(least);
    }
    room += (row.indices().length + 4) * Rounding.UNIT * size;
    for (int k = 0; room >= 0 && Double.isFinite(room) && k < row.indices().length; k++) {
      int j = row.indices()[k];
      double width = room / (sign * row.values()[k]);
      if (sign * row.values()[k] > 0) {
        box.narrow(j, box.lower()[j], box.lower()[j] + width);
      } else if (sign * row.values()[k] < 0) {
        box.narrow(j, box.upper()[j] + width, box.upper()[j]);
      }
    }
  }
}
