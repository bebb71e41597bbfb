package io.smal.internal.model.loss;

import io.smal.data.DataSet;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The kinds of row that folds share out evenly, and that every fit needs: a model's classes. */
public final class Strata {
  private final List<String> names;
  private final int[] ofRow;

  private final boolean needed;

  Strata(List<String> names, int[] ofRow) {
    this(names, ofRow, true);
  }

  private Strata(List<String> names, int[] ofRow, boolean needed) {
    this.names = names;
    this.ofRow = ofRow;
    this.needed = needed;
  }

  /**
   * Returns two kinds that a fit can do without, or one if there are too few of either to share.
   */
  static Strata balancing(boolean[] marked, double[] weights) {
    int[] kinds = IntStream.range(0, marked.length).map(i -> marked[i] ? 1 : 0).toArray();
    Strata two = new Strata(List.of("", ""), kinds, false);
    int[] sizes = two.sizes(Vectors.where(weights.length, i -> weights[i] > 0));
    return Math.min(sizes[0], sizes[1]) > 1 ? two : new Strata(List.of(""), new int[marked.length]);
  }

  /** Returns a stratum for each class, or else one for all the rows. */
  public static Strata of(DataSet data, Optional<TwoClasses> classes) {
    if (classes.isEmpty()) {
      return new Strata(List.of(""), new int[data.rows()]);
    }
    TwoClasses two = classes.get();
    return new Strata(
        List.of(two.negative(), two.positive()),
        Arrays.stream(two.targets(data)).mapToInt(y -> y < 0 ? 0 : 1).toArray());
  }

  public int count() {
    return names.size();
  }

  public String name(int stratum) {
    return names.get(stratum);
  }

  /** Returns those of the rows that are in a stratum. */
  public int[] members(int stratum, int[] rows) {
    return Arrays.stream(rows).filter(i -> ofRow[i] == stratum).toArray();
  }

  /** Returns how many of the rows are in each stratum. */
  public int[] sizes(int[] rows) {
    int[] sizes = new int[count()];
    for (int row : rows) {
      sizes[ofRow[row]]++;
    }
    return sizes;
  }

  /** Returns the name of a stratum that has none of the rows. */
  public Optional<String> absentFrom(int[] rows) {
    int[] sizes = sizes(rows);
    return IntStream.range(0, count())
        .filter(s -> needed && sizes[s] == 0)
        .mapToObj(this::name)
        .findFirst();
  }
}
