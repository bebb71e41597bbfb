package io.smal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A measure of the first p variables: as the API builds it, and by definition. */
public enum Measure {
  L1,
  L2,
  LINF,
  RIDGE,
  ELASTIC_NET,
  GROUP,
  TV,
  TREND,
  GRAPH_TV;

  public static final int GROUP_SIZE = 3;

  /** Returns whether a limit on it bounds every variable. */
  boolean confines() {
    return this != TV && this != TREND && this != GRAPH_TV;
  }

  public ConvexFunction of(int p) {
    Operator all = Operator.identity(p);
    int[] children = IntStream.range(1, p).toArray();
    return switch (this) {
      case L1 -> Functions.l1().of(all);
      case L2 -> Functions.l2().of(all);
      case LINF -> Functions.linf().of(all);
      case RIDGE -> Functions.halfSquaredNorm().of(all);
      case ELASTIC_NET -> L1.of(p).plus(L2.of(p)).times(0.5);
      case GROUP -> Functions.groupNorms(groups(p).map(j -> Math.min(GROUP_SIZE, p - j)).toArray());
      case TV -> Functions.l1().of(Operator.differences(p));
      case TREND -> Functions.l1().of(Operator.secondDifferences(p));
      case GRAPH_TV ->
          Functions.l1()
              .of(
                  Operator.edgeDifferences(
                      p, children, IntStream.of(children).map(j -> j / 2).toArray()));
    };
  }

  private static IntStream groups(int p) {
    return IntStream.iterate(0, j -> j < p, j -> j + GROUP_SIZE);
  }

  double value(double[] x, int p) {
    DoubleStream entries = Arrays.stream(x, 0, p);
    return switch (this) {
      case L1 -> entries.map(Math::abs).sum();
      case L2 -> entries.reduce(0, Math::hypot);
      case LINF -> entries.map(Math::abs).max().orElse(0);
      case RIDGE -> entries.map(v -> v * v / 2).sum();
      case ELASTIC_NET -> (L1.value(x, p) + L2.value(x, p)) / 2;
      case GROUP ->
          groups(p)
              .mapToDouble(
                  j -> Arrays.stream(x, j, Math.min(p, j + GROUP_SIZE)).reduce(0, Math::hypot))
              .sum();
      case TV -> sumOfSizes(1, p, j -> x[j] - x[j - 1]);
      case TREND -> sumOfSizes(2, p, j -> x[j] - 2 * x[j - 1] + x[j - 2]);
      case GRAPH_TV -> sumOfSizes(1, p, j -> x[j] - x[j / 2]);
    };
  }

  private static double sumOfSizes(int from, int to, IntToDoubleFunction row) {
    return IntStream.range(from, to).mapToDouble(row).map(Math::abs).sum();
  }
}
