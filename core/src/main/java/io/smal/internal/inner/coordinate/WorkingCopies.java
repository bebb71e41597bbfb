package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Columns;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The columns of one working set, for all the solves of one loss there, on any thread. */
public final class WorkingCopies {
  final Columns exact;

  /** Their images under a quadratic loss. Two threads may both round one, to the same bits. */
  final @Nullable RoundedColumn[] rounded;

  public WorkingCopies(Columns exact) {
    this.exact = exact;
    rounded = new RoundedColumn[exact.count()];
  }

  /** Takes over what an earlier set of the same loss has rounded. */
  public void inherit(WorkingCopies earlier) {
    IdentityHashMap<double[], RoundedColumn> known = new IdentityHashMap<>();
    for (int k = 0; k < earlier.rounded.length; k++) {
      if (earlier.rounded[k] != null) {
        known.put(earlier.exact.values()[k], earlier.rounded[k]);
      }
    }
    for (int k = 0; k < rounded.length; k++) {
      rounded[k] = known.get(exact.values()[k]);
    }
  }
}
