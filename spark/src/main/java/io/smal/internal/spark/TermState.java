package io.smal.internal.spark;

import io.smal.internal.atom.Smoothing;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/**
 * All that the solver has told one term, apart from where to go.
 *
 * @param columns the scales, and then the shifts
 * @param journal the last re-centrings, from which any block can work out its own centres
 */
record TermState(
    Broadcast<double[][]> columns, Smoothing smoothing, double eta, List<Recentring> journal)
    implements Serializable {

  /**
   * A block that must replay a longer history starts from zero centres instead. That costs epochs
   * and never the answer, since the certificate holds for any centres.
   */
  static final int LONGEST_JOURNAL = 32;

  /** The centres became the duals at this point, under this smoothing, or else a placement's. */
  record Recentring(
      Broadcast<Vector> point,
      Smoothing smoothing,
      double eta,
      @Nullable Broadcast<Placement> placement)
      implements Serializable {}

  static TermState of(Broadcast<double[][]> columns) {
    return new TermState(columns, Smoothing.CENTRED, 1, List.of());
  }

  TermState withSmoothing(Smoothing smoothing, double eta) {
    return new TermState(columns, smoothing, eta, journal);
  }

  TermState withJournal(List<Recentring> journal) {
    return new TermState(columns, smoothing, eta, journal);
  }

  /** Returns the state whose centres are a placement's duals, whatever came before. */
  TermState withPlacement(Broadcast<Vector> point, Broadcast<Placement> placement) {
    return withJournal(List.of(new Recentring(point, smoothing, eta, placement)));
  }

  /** Returns the journal after re-centring at a point. */
  List<Recentring> journalWith(Broadcast<Vector> point) {
    return Stream.concat(journal.stream(), Stream.of(new Recentring(point, smoothing, eta, null)))
        .skip(journal.size() < LONGEST_JOURNAL ? 0 : 1)
        .toList();
  }
}
