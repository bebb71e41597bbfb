package io.smal.internal.spark;

import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.problem.LocalTerm;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;

/**
 * One cached partition. Its rows never change. Its workers only save work, and are made again
 * whenever Spark has recomputed, spilled or copied the block.
 */
final class Block implements Serializable, KnownSizeEstimation {
  private static final long serialVersionUID = 1;

  private final int partition;
  private Piece[] pieces = {};
  private double checksum;
  private long positives;
  private String fault = "";
  private transient Worker @Nullable [] workers;

  /** Reads rows of features, label, weight and any offset, up to the first bad one. */
  Block(int partition, Iterator<Row> rows, Labelling labelling) {
    this.partition = partition;
    List<List<Example>> terms =
        Stream.<List<Example>>generate(ArrayList::new).limit(labelling.terms()).toList();
    int width = 0;
    for (long number = 1; rows.hasNext(); number++) {
      Row row = rows.next();
      try {
        Example example = Example.read(row, labelling);
        if (example != null) {
          width = requireWidth(example.features().size(), width);
          terms.get(labelling.term(example.label())).add(example);
          checksum += example.checksum();
          positives += example.label() == 1 ? 1 : 0;
        }
      } catch (IllegalArgumentException e) {
        fault = "row " + number + " of partition " + partition + " " + e.getMessage();
        return;
      }
    }
    pieces = new Piece[terms.size()];
    for (int term = 0; term < pieces.length; term++) {
      pieces[term] = new Piece(terms.get(term), width, labelling);
    }
  }

  private static int requireWidth(int width, int earlier) {
    if (earlier > 0 && width != earlier) {
      throw new IllegalArgumentException("has " + width + " features, after rows with " + earlier);
    }
    return width;
  }

  Survey survey(Labelling labelling, boolean hasIntercept) {
    if (!fault.isEmpty()) {
      return Survey.ofFault(partition, fault);
    }
    Census[] terms = new Census[pieces.length];
    try (Engine engine = new Engine(new TaskBackend())) {
      for (int term = 0; term < terms.length; term++) {
        Piece piece = pieces[term];
        terms[term] =
            piece.isEmpty()
                ? Census.NONE
                : Census.of(Evaluators.open(term(piece, labelling, hasIntercept), engine));
      }
    }
    return new Survey(partition, pieces[0].width, terms, positives, checksum);
  }

  /** Which responses are outliers depends on whether an intercept takes up their median. */
  private static LocalTerm term(Piece piece, Labelling labelling, boolean hasIntercept) {
    AffineMap map = piece.map();
    map = map.withColumns(map.scales(), map.shift(), hasIntercept ? piece.width : -1);
    return new LocalTerm(piece.atom(labelling), map, piece.weights);
  }

  /** A task and its retry may meet here, and one that fails must leave no state half changed. */
  synchronized <T> Answer<T> answer(Job<T> job) {
    Worker[] working = workers;
    workers = null;
    if (working == null) {
      working = Stream.of(pieces).map(piece -> new Worker(partition, piece)).toArray(Worker[]::new);
    }
    Answer<T> answer = new Answer<>(checksum);
    for (int term = 0; term < working.length; term++) {
      if (!pieces[term].isEmpty()) {
        working[term].answer(job, term, answer);
      }
    }
    workers = working;
    return answer;
  }

  @Override
  public long estimatedSize() {
    return Stream.of(pieces).mapToLong(Piece::bytes).sum();
  }
}
