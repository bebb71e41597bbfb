package io.smal.internal.spark;

import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.evaluate.LocalEvaluator;
import io.smal.internal.linalg.AffineMap;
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

  private final Piece piece;
  private final TaskBackend backend = new TaskBackend();
  private final Engine engine = new Engine(backend);
  private @Nullable LocalEvaluator evaluator;

  // The broadcasts that the columns and the centres last came from.
  private long columns = NONE;
  private long centres = NONE;

  private double[] point = {};
  private long line = Position.NO_LINE;

  Replica(Piece piece) {
    this.piece = piece;
  }

  LocalEvaluator evaluator() {
    return Objects.requireNonNull(evaluator);
  }

  void answer(Request request, int term, Answer answer) {
    TermState state = request.states().get(term);
    double readBefore = engine.entriesRead();
    try (backend) {
      if (columns != state.columns().id()) {
        open(request, state);
      }
      replay(state.journal());
      evaluator().smooth(state.smoothing(), state.eta());
      answer.sums[term] = request.question().ask(this, request.position());
    }
    answer.entriesRead += engine.entriesRead() - readBefore;
  }

  private void open(Request request, TermState state) {
    double[][] scaling = state.columns().value();
    AffineMap map = evaluator == null ? piece.map() : evaluator.map();
    map = map.withColumns(scaling[0], scaling[1], request.intercept());
    evaluator =
        Evaluators.open(new LocalTerm(request.labelling().atom(), map, piece.weights), engine);
    columns = state.columns().id();
    centres = NONE;
    line = Position.NO_LINE;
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
      evaluator().smooth(entry.smoothing(), entry.eta());
      moveTo(entry.point().value().toArray());
      evaluator().recentre();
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
    return evaluator().gradient(x);
  }

  void aim(long wanted, Vector direction) {
    if (line != wanted) {
      evaluator().aim(direction.toArray());
      line = wanted;
    }
  }
}
