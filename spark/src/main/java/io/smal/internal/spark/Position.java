package io.smal.internal.spark;

import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;

/**
 * The current point, and the way to it for a block that still holds the products along a line.
 *
 * @param line the number of that line, or {@link #NO_LINE}
 */
record Position(Vector point, long line, double step) implements Serializable {
  static final long NO_LINE = 0;
}
