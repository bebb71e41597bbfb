package io.smal.internal.spark;

import io.smal.internal.evaluate.ActiveRows;
import io.smal.internal.evaluate.LocalEvaluator;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * The job of {@link ActiveRows#admit}, for one term.
 *
 * @param reach the first time, how far from the kink a row may be. Later it is zero, and rows are
 *     taken only from pieces in which some have crossed.
 */
record Admission(
    Design design,
    int term,
    TermState state,
    Position position,
    Broadcast<Placement> placement,
    double reach,
    int count)
    implements Job<AdmittedRows> {
  @Override
  public @Nullable AdmittedRows ask(Worker worker, int asked) {
    if (asked != term) {
      return null;
    }
    worker.replica.follow(design, state);
    worker.replica.reach(position);
    LocalEvaluator piece = worker.replica.evaluator();
    int partition = worker.replica.partition;
    int[] sides = placement.value().sides(piece);
    double[] z = piece.image(position.point().toArray());
    double kink = reach > 0 ? placement.value().kink : 0;
    double[] margins = new double[z.length];
    Arrays.setAll(margins, i -> sides[i] == Placement.ABOVE ? z[i] - kink : kink - z[i]);
    double[] resting = piece.smoother().weights.clone();
    for (int i : placement.value().activeIn(partition).keySet()) {
      margins[i] = Double.POSITIVE_INFINITY;
      resting[i] = 0;
    }
    AdmittedRows admitted = new AdmittedRows(piece.variables());
    admitted.crossed = Arrays.stream(margins).filter(margin -> margin < 0).count();
    long wanted =
        reach > 0
            ? Arrays.stream(margins).filter(margin -> margin < reach).count()
            : ActiveRows.PER_CROSSING * admitted.crossed;
    for (int i : Vectors.least(margins, (int) Math.min(count, wanted))) {
      AdmittedRows.Row row = row(piece, i);
      row.dual = piece.duals()[i];
      row.partition = partition;
      row.side = sides[i];
      row.margin = margins[i];
      admitted.rows.add(row);
      resting[i] = 0;
    }
    for (int i = 0; i < resting.length; i++) {
      if (resting[i] > 0) {
        admitted.sums[sides[i]].add(resting[i], row(piece, i));
      }
    }
    return admitted;
  }

  private static AdmittedRows.Row row(LocalEvaluator piece, int i) {
    AffineMap map = piece.map();
    AdmittedRows.Row row = new AdmittedRows.Row(piece.variables());
    Maps.Row stored = Maps.row(map, i);
    Maps.place(stored.values(), stored.indices(), row.entries);
    for (int j = 0; map.intercept() >= 0 && j < map.shift().length; j++) {
      row.entries[j] -= map.signs()[i] * map.shift()[j] * map.scales()[j];
    }
    row.entries[piece.variables()] = map.offsets()[i];
    row.weight = piece.smoother().weights[i];
    row.index = i;
    return row;
  }

  @Override
  public AdmittedRows add(AdmittedRows first, AdmittedRows second) {
    return first.add(second, count);
  }
}
