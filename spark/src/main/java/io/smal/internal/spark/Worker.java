package io.smal.internal.spark;

import io.smal.internal.backend.Engine;
import io.smal.internal.linalg.AffineMap;

/** All that a piece keeps between jobs. It only saves work, and may be lost at any time. */
final class Worker {
  final Replica replica;
  final PieceCheck check;

  private final TaskBackend backend = new TaskBackend();
  private final Engine engine = new Engine(backend);

  Worker(int partition, Piece piece) {
    AffineMap map = piece.map();
    replica = new Replica(partition, map, piece, engine);
    check = new PieceCheck(piece, map, replica, engine);
  }

  <T> void answer(Job<T> job, int term, Answer<T> answer) {
    double readBefore = engine.entriesRead();
    try (backend) {
      T sum = job.ask(this, term);
      if (sum != null) {
        answer.sums.put(term, sum);
      }
    }
    answer.entriesRead += engine.entriesRead() - readBefore;
  }
}
