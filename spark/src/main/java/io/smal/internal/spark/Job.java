package io.smal.internal.spark;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one Spark job asks of each term's rows.
 *
 * @param <T> a piece's answer. Kryo cannot carry a record, so it holds none.
 */
interface Job<T> extends Serializable {
  /** Returns a piece's answer, or null if its term is not asked. */
  @Nullable T ask(Worker worker, int term);

  /** Returns the answer of two sets of rows together. It may overwrite the first. */
  T add(T first, T second);
}
