package io.smal.internal.spark;

import io.smal.internal.certificate.Directions;
import io.smal.internal.certificate.LocalDual;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;

/**
 * All that the certificate has told one term's dual, from which any block can make its own part.
 *
 * @param number one that no other dual of these blocks has
 */
record DualState(long number, Iterate proposed, double factor, double share, List<Change> changes)
    implements Serializable {

  /** A change that gives the same bits wherever it is made. */
  sealed interface Change extends Serializable {
    void apply(LocalDual dual);
  }

  record Correct(Directions directions, Vector combination) implements Change {
    @Override
    public void apply(LocalDual dual) {
      dual.correct(directions, combination.toArray());
    }
  }

  record DropExhaustedRows() implements Change {
    @Override
    public void apply(LocalDual dual) {
      dual.dropExhaustedRows();
    }
  }

  record ForgetCorrections() implements Change {
    @Override
    public void apply(LocalDual dual) {
      dual.forgetCorrections();
    }
  }

  DualState with(Change change) {
    List<Change> longer = new ArrayList<>(changes);
    longer.add(change);
    return new DualState(number, proposed, factor, share, List.copyOf(longer));
  }
}
