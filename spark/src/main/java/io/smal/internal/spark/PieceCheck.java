package io.smal.internal.spark;

import io.smal.internal.backend.Engine;
import io.smal.internal.certificate.LocalCheck;
import io.smal.internal.certificate.LocalDual;
import io.smal.internal.certificate.TermCheck;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Units;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The certificate's check of one piece, on its uncentred rows. It only reads the replica. */
final class PieceCheck {
  /** Only an indicator reads its units, and no loss is one. */
  private static final Units UNREAD =
      new Units() {
        @Override
        public double variable(int variable) {
          return 1;
        }

        @Override
        public double limit(int function) {
          return 1;
        }
      };

  /** A dual, and the state that it has been brought to. */
  private record Working(DualState state, LocalDual dual, long fingerprint) {}

  private record Proposed(long iterate, Duals.RowDual rows) {}

  private final Piece piece;
  private final AffineMap map;
  private final Replica replica;
  private final Engine engine;
  private @Nullable Proposed proposed;
  private @Nullable Working working;

  PieceCheck(Piece piece, AffineMap map, Replica replica, Engine engine) {
    this.piece = piece;
    this.map = map;
    this.replica = replica;
    this.engine = engine;
  }

  private LocalCheck check(Design design) {
    double[][] columns = design.columns().value();
    AffineMap stated = map.withColumns(columns[0], columns[1], design.intercept());
    return new LocalCheck(
        new LocalTerm(piece.atom(design.labelling()), stated, piece.weights), engine);
  }

  TermCheck.Value value(Design design, double[] x, double accuracy) {
    return check(design).value(x, accuracy, UNREAD);
  }

  /** Answers for the dual in a given state, however many jobs were missed or repeated here. */
  DualSums answer(Design design, DualState state, DualQuestion question) {
    Working before = working;
    if (before == null
        || before.state.number() != state.number()
        || before.state.changes().size() > state.changes().size()) {
      before = open(design, state);
    }
    List<DualState.Change> changes = state.changes();
    for (DualState.Change change : changes.subList(before.state.changes().size(), changes.size())) {
      change.apply(before.dual);
    }
    working = question.isLast() ? null : new Working(state, before.dual, before.fingerprint);
    DualSums sums = new DualSums(before.fingerprint);
    question.ask(before.dual, sums);
    return sums;
  }

  private Working open(Design design, DualState state) {
    if (proposed == null || proposed.iterate != state.proposed().number()) {
      proposed = new Proposed(state.proposed().number(), replica.dual(design, state.proposed()));
    }
    LocalDual dual = check(design).dual(proposed.rows, state.factor(), state.share());
    // The last correction needs the room even if the Gram matrix came from a copy that was lost.
    dual.room();
    return new Working(
        new DualState(state.number(), state.proposed(), state.factor(), state.share(), List.of()),
        dual,
        Fingerprint.of(piece.fingerprint, proposed.rows.u()));
  }
}
