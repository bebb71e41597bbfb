package io.smal.model;

import io.smal.data.DataSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;

/** A seeded division of the rows that have weight, with each class dealt out evenly. */
final class Folds {
  private static final int NO_FOLD = -1;

  private final int count;
  private final int[] foldOfRow;

  private Folds(int count, int[] foldOfRow) {
    this.count = count;
    this.foldOfRow = foldOfRow;
  }

  static Folds deal(DataSet data, Optional<Classes> classes, OptionalInt wanted, long seed) {
    double[] weights = data.weights();
    int[] rows = Vectors.where(weights.length, i -> weights[i] > 0);
    int count = wanted.orElse(Math.max(2, Math.min(10, rows.length)));
    Require.that(
        count <= rows.length,
        count + " folds need at least as many rows, but there are only " + rows.length);
    List<int[]> strata = classes.map(two -> strata(data, two, rows)).orElse(List.of(rows));
    int[] foldOfRow = new int[weights.length];
    Arrays.fill(foldOfRow, NO_FOLD);
    Random random = new Random(seed);
    int dealt = 0;
    for (int[] stratum : strata) {
      for (int row : Vectors.shuffle(stratum, random)) {
        foldOfRow[row] = dealt++ % count;
      }
    }
    return new Folds(count, foldOfRow);
  }

  private static List<int[]> strata(DataSet data, Classes classes, int[] rows) {
    double[] targets = classes.targets(data);
    List<int[]> strata = new ArrayList<>();
    for (int sign : new int[] {-1, 1}) {
      int[] members = Arrays.stream(rows).filter(i -> targets[i] == sign).toArray();
      Require.that(
          members.length > 1,
          "cross-validation needs two rows of each class, but '"
              + (sign < 0 ? classes.negative() : classes.positive())
              + "' has only one");
      strata.add(members);
    }
    return strata;
  }

  int count() {
    return count;
  }

  int[] heldOut(int fold) {
    return Vectors.where(foldOfRow.length, i -> foldOfRow[i] == fold);
  }

  int[] training(int fold) {
    return Vectors.where(foldOfRow.length, i -> foldOfRow[i] != fold && foldOfRow[i] != NO_FOLD);
  }
}
