package io.smal.internal.spark;

import io.smal.internal.atom.Smoother;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.evaluate.LocalEvaluator;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.LocalTerm;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/**
 * A piece's local evaluator, which follows the driver however many jobs it has missed or repeated.
 */
final class Replica {
  /** No broadcast has this number. */
  private static final long NONE = -1;

  /** What the rows' duals depend on, besides the point. */
  private record Setting(long columns, long centres, Smoothing smoothing, double eta) {
    static Setting of(TermState state) {
      List<TermState.Recentring> journal = state.journal();
      long centres = journal.isEmpty() ? NONE : journal.get(journal.size() - 1).point().id();
      return new Setting(state.columns().id(), centres, state.smoothing(), state.eta());
    }
  }

  final int partition;

  private final AffineMap map;
  private final Piece piece;
  private final Engine engine;
  private @Nullable LocalEvaluator evaluator;

  // The broadcasts that the columns and the centres last came from.
  private long columns = NONE;
  private long centres = NONE;

  private double[] point = {};
  private long line = Position.NO_LINE;

  /** The setting of the last gradient. */
  private @Nullable Setting ofDuals;

  Replica(int partition, AffineMap map, Piece piece, Engine engine) {
    this.partition = partition;
    this.map = map;
    this.piece = piece;
    this.engine = engine;
  }

  LocalEvaluator evaluator() {
    return Objects.requireNonNull(evaluator);
  }

  /** Takes up the driver's columns, centres and smoothing. */
  void follow(Design design, TermState state) {
    if (columns != state.columns().id()) {
      open(design, state);
    }
    replay(state.journal());
    evaluator().smooth(state.smoothing(), state.eta());
  }

  /**
   * Returns the rows' duals at an iterate. For one that this has left, a new replica goes there.
   */
  Duals.RowDual dual(Design design, Iterate iterate) {
    double[] x = iterate.point().toArray();
    Replica there = this;
    if (!(Setting.of(iterate.state()).equals(ofDuals) && Arrays.equals(point, x))) {
      there = new Replica(partition, map, piece, engine);
      there.follow(design, iterate.state());
      there.moveTo(x);
    }
    return (Duals.RowDual) there.evaluator().dual();
  }

  private void open(Design design, TermState state) {
    double[][] scaling = state.columns().value();
    AffineMap centred = map.withColumns(scaling[0], scaling[1], design.intercept());
    evaluator =
        Evaluators.open(
            new LocalTerm(piece.atom(design.labelling()), centred, piece.weights), engine);
    columns = state.columns().id();
    centres = NONE;
    line = Position.NO_LINE;
    ofDuals = null;
  }

  /** Makes the re-centrings since the last one made here, or all of them from zero. */
  private void replay(List<TermState.Recentring> journal) {
    int next = journal.size();
    while (next > 0 && journal.get(next - 1).point().id() != centres) {
      next--;
    }
    if (next == 0 && centres != NONE) {
      evaluator().resume(new double[0]);
      centres = NONE;
    }
    for (TermState.Recentring entry : journal.subList(next, journal.size())) {
      if (entry.placement() != null) {
        evaluator().resume(entry.placement().value().duals(evaluator(), partition));
      } else {
        evaluator().smooth(entry.smoothing(), entry.eta());
        moveTo(entry.point().value().toArray());
        evaluator().recentre();
      }
      centres = entry.point().id();
    }
  }

  /** Goes to a position, along its line if that is the one aimed at, and returns the gradient. */
  double[] reach(Position position) {
    double[] x = position.point().toArray();
    if (line != Position.NO_LINE && line == position.line()) {
      evaluator().advance(position.step(), x);
      line = Position.NO_LINE;
    }
    return moveTo(x);
  }

  private double[] moveTo(double[] x) {
    line = Arrays.equals(point, x) ? line : Position.NO_LINE;
    point = x;
    Smoother smoother = evaluator().smoother();
    ofDuals = new Setting(columns, centres, smoother.smoothing, smoother.eta);
    return evaluator().gradient(x);
  }

  void aim(long wanted, Vector direction) {
    if (line != wanted) {
      evaluator().aim(direction.toArray());
      line = wanted;
    }
  }
}
