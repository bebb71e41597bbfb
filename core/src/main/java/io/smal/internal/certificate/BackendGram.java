package io.smal.internal.certificate;

import io.smal.internal.backend.Engine;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import java.util.Arrays;

/** {@code B' P^2 B} from the backend, where B is some of a map's own columns. */
final class BackendGram {
  private BackendGram() {}

  static void add(
      AffineMap map, double[] room, Directions directions, Engine engine, GramMatrix gram) {
    int[] columns = Maps.below(directions.support(), map.matrix().columns());
    double[] weights = new double[room.length];
    double total = 0;
    for (int i = 0; i < room.length; i++) {
      weights[i] = room[i] * room[i];
      total += weights[i];
    }
    double[][] lower = Triangles.create(columns.length);
    double[] sums = new double[columns.length];
    if (columns.length > 0) {
      engine.count((double) map.matrix().entries() * columns.length / map.matrix().columns());
      engine.shared(map.matrix()).gram(weights, columns, new double[columns.length], lower, sums);
    }
    // Direction indices[a] is that of support[a], which for a column is columns[a].
    int[] indices = directions.indices();
    int intercept = Arrays.binarySearch(directions.support(), map.intercept());
    double[] magnitudes = new double[directions.count()];
    for (int a = 0; a < columns.length; a++) {
      double scale = map.scales()[columns[a]];
      magnitudes[indices[a]] = scale * scale * lower[a][a];
      for (int b = 0; b <= a; b++) {
        gram.addProduct(indices[a], indices[b], scale * map.scales()[columns[b]], lower[a][b]);
      }
      if (intercept >= 0) {
        gram.addProduct(indices[a], indices[intercept], scale, sums[a]);
      }
    }
    if (intercept >= 0) {
      magnitudes[indices[intercept]] = total;
      gram.addProduct(indices[intercept], indices[intercept], 1, total);
    }
    gram.account(magnitudes, room.length);
  }
}
