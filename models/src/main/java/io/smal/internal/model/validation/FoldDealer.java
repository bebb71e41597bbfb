package io.smal.internal.model.validation;

import io.smal.data.DataSet;
import io.smal.data.Response;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import io.smal.internal.model.loss.Strata;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rules that divide rows into folds, applied to the rows that have weight. */
public final class FoldDealer {
  /** The rows of one fold, each in increasing order. */
  public record Split(int[] training, int[] heldOut) {}

  private static final int USUAL_COUNT = 10;

  /** Within one time zone, such text is in order of time when it is in order as text. */
  private static final Pattern YEAR_FIRST =
      Pattern.compile("\\d{4}(?:-?Q\\d|-?W\\d\\d|[-/.]\\d\\d(?:[-/.]\\d\\d(?:[T ]\\d\\d.*+)?+)?+)");

  private final double[] weights;
  private final int[] rows;
  private final Strata strata;
  private final OptionalInt wanted;
  private final long seed;

  public FoldDealer(DataSet data, Strata strata, OptionalInt wanted, long seed) {
    double[] all = data.weights();
    this.weights = all;
    this.rows = Vectors.where(all.length, i -> all[i] > 0);
    this.strata = strata;
    this.wanted = wanted;
    this.seed = seed;
  }

  public List<Split> atRandom() {
    int count = count(rows.length, "as many rows", rows.length);
    int[] foldOfRow = new int[weights.length];
    Random random = new Random(seed);
    int dealt = 0;
    for (int stratum = 0; stratum < strata.count(); stratum++) {
      int[] members = strata.members(stratum, rows);
      Require.that(
          members.length > 1,
          "cross-validation needs two rows of each class, but '"
              + (strata.name(stratum) + "' has only one"));
      for (int row : Vectors.shuffle(members, random)) {
        foldOfRow[row] = dealt++ % count;
      }
    }
    return partition(foldOfRow, count);
  }

  /**
   * Places the groups from the largest down, each where it adds least to the sum, over folds and
   * strata, of the squared share of the stratum that the fold holds.
   */
  public List<Split> byGroup(Response labels) {
    List<int[]> groups = rowsOfEach(labels, "groups");
    int count = count(groups.size(), "as many groups", groups.size());
    int[] shuffled = Vectors.shuffle(IntStream.range(0, groups.size()).toArray(), new Random(seed));
    List<int[]> largestFirst =
        new ArrayList<>(Arrays.stream(shuffled).mapToObj(groups::get).toList());
    largestFirst.sort(Comparator.comparingInt(group -> -group.length));

    int[] totals = strata.sizes(rows);
    double[][] shares = new double[count][totals.length];
    int[] foldOfRow = new int[weights.length];
    for (int[] group : largestFirst) {
      int[] sizes = strata.sizes(group);
      double[] share = new double[totals.length];
      Arrays.setAll(share, s -> (double) sizes[s] / totals[s]);
      int fold =
          IntStream.range(0, count)
              .boxed()
              .min(
                  Comparator.<Integer>comparingDouble(k -> Vectors.dot(shares[k], share))
                      .thenComparingDouble(k -> Arrays.stream(shares[k]).sum()))
              .orElseThrow();
      Arrays.setAll(shares[fold], s -> shares[fold][s] + share[s]);
      Arrays.stream(group).forEach(row -> foldOfRow[row] = fold);
    }
    return partition(foldOfRow, count);
  }

  public List<Split> byLabel(Response labels) {
    List<int[]> groups = rowsOfEach(labels, "fold labels");
    Require.that(groups.size() > 1, "every row has the same fold label, so none can be held out");
    requireCount(groups.size());
    return partition(indexOfRow(groups), groups.size());
  }

  public List<Split> inOrder(Response times, int gap) {
    Require.count(times.size(), "times", weights.length, "rows");
    List<int[]> instants = rowsOfEach(times.isNumeric() ? times : comparable(times), "times");
    int count = count(instants.size() - 1, "one more distinct time", instants.size());
    int period = instants.size() / (count + 1);
    int first = instants.size() - count * period;
    Require.that(
        gap < first,
        "a gap of " + gap + " leaves nothing to fit, as the first period has " + first + " times");
    int[] time = indexOfRow(instants);
    List<Split> folds = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      int start = first + k * period;
      folds.add(
          new Split(
              where(i -> time[i] < start - gap),
              where(i -> start <= time[i] && time[i] < start + period)));
    }
    return folds;
  }

  /** Returns dates that sort in order of time. Those with offsets from UTC become seconds. */
  private Response comparable(Response dates) {
    Arrays.stream(rows).forEach(row -> requireDate(dates.label(row), row));
    double[] seconds = new double[weights.length];
    try {
      for (int row : rows) {
        OffsetDateTime time = OffsetDateTime.parse(dates.label(row).replace(' ', 'T'));
        seconds[row] = time.toEpochSecond() + time.getNano() / 1e9;
      }
    } catch (DateTimeParseException withoutOffset) {
      return dates;
    }
    return Response.of(seconds);
  }

  private static void requireDate(String time, int row) {
    if (!YEAR_FIRST.matcher(time).matches()) {
      throw new IllegalArgumentException(
          "times must all be numbers, or all dates such as 2024-01-31, but data row "
              + (row + 1)
              + (" has '" + time + "'"));
    }
  }

  public List<Split> given(List<Split> folds) {
    requireCount(folds.size());
    return folds.stream()
        .map(fold -> new Split(counted(fold.training), counted(fold.heldOut)))
        .toList();
  }

  private int[] counted(int[] given) {
    if (given.length > 0) {
      Require.index("a fold's row", given[given.length - 1], weights.length);
    }
    return Arrays.stream(given).filter(i -> weights[i] > 0).toArray();
  }

  public Response positions() {
    return Response.of(IntStream.range(0, weights.length).asDoubleStream().toArray());
  }

  private int count(int most, String need, int found) {
    int count = wanted.orElse(Math.max(2, Math.min(USUAL_COUNT, most)));
    Require.that(
        count <= most,
        count
            + " folds need at least "
            + need
            + ", but there "
            + (found == 1 ? "is" : "are")
            + " only "
            + found);
    return count;
  }

  private void requireCount(int found) {
    int count = wanted.orElse(found);
    Require.that(count == found, count + " folds are asked for, but " + found + " are given");
  }

  /** Returns the rows of each distinct label, in the labels' order. */
  private List<int[]> rowsOfEach(Response labels, String things) {
    Require.count(labels.size(), things, weights.length, "rows");
    Map<String, IntStream.Builder> members = new HashMap<>();
    for (int row : rows) {
      members.computeIfAbsent(labels.label(row), label -> IntStream.builder()).add(row);
    }
    return labels.classes().stream()
        .flatMap(label -> Stream.ofNullable(members.get(label)))
        .map(group -> group.build().toArray())
        .toList();
  }

  private int[] indexOfRow(List<int[]> groups) {
    int[] index = new int[weights.length];
    for (int k = 0; k < groups.size(); k++) {
      for (int row : groups.get(k)) {
        index[row] = k;
      }
    }
    return index;
  }

  private List<Split> partition(int[] foldOfRow, int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> new Split(where(i -> foldOfRow[i] != k), where(i -> foldOfRow[i] == k)))
        .toList();
  }

  private int[] where(IntPredicate test) {
    return Arrays.stream(rows).filter(test).toArray();
  }
}
