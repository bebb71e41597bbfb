package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import io.smal.internal.linalg.Maps;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Measures that split over single coefficients or over small groups, with at most one of each kind,
 * and bounds that allow zero. A total variation counts too, since it splits over runs. A weight of
 * zero means that the measure does not read a coefficient.
 */
public final class SeparableMeasures {
  /** The kind {@code sum sizes |x|}. */
  public static final int L1 = 0;

  /** The kind {@code sum squares x^2 / 2}. */
  public static final int RIDGE = 1;

  /** The kind that sums {@code |members * x|} over groups that do not overlap. */
  public static final int GROUP = 2;

  /** The kind {@code sum links |x[j + 1] - x[j]|}. It needs an l1 norm of all, and nothing else. */
  public static final int FUSED = 3;

  public static final int KINDS = 4;

  /** A step on a group costs the square of its size. */
  private static final int LARGEST_GROUP = 100;

  public final double[] sizes;
  public final double[] squares;
  public final double[] members;
  public final double[] links;
  public final Box box;

  /** The group of each coefficient that has one. */
  public final int[] groupOf;

  private int[][] groups = {};
  private final int[] kinds;
  private int[] exempt = {};
  private boolean bounded;

  private SeparableMeasures(int width, int terms) {
    sizes = new double[width];
    squares = new double[width];
    members = new double[width];
    links = new double[width];
    groupOf = new int[width];
    box = Box.whole(width);
    kinds = new int[terms];
  }

  /** Returns the terms as measures and bounds on so many coefficients, if they are such. */
  static Optional<SeparableMeasures> of(List<TermDefinition> terms, int width) {
    SeparableMeasures measures = new SeparableMeasures(width, terms.size());
    for (int t = 0; t < terms.size(); t++) {
      if (!(terms.get(t) instanceof LocalTerm term && measures.add(t, term))) {
        return Optional.empty();
      }
    }
    for (int j = 0; measures.bounded && j < width; j++) {
      if (measures.box.clamp(j, 0) != 0) {
        return Optional.empty();
      }
    }
    measures.exempt = IntStream.range(0, width).filter(j -> !measures.hasNorm(j)).toArray();
    boolean plain = !measures.bounded && !measures.has(RIDGE) && !measures.has(GROUP);
    return !measures.has(FUSED) || (plain && measures.exempt.length == 0)
        ? Optional.of(measures)
        : Optional.empty();
  }

  private boolean add(int t, LocalTerm term) {
    Stencil stencil = term.stencil().orElse(null);
    if (stencil == null || !stencil.isDiagonal()) {
      return stencil != null && addLinks(t, term, stencil);
    }
    for (int j : stencil.first()) {
      if (j >= sizes.length) {
        return false;
      }
    }
    Atom atom = term.atom();
    kinds[t] = -1;
    if (Box.statesBounds(atom, stencil)) {
      box.narrow(atom, stencil);
      bounded = true;
      return !has(GROUP);
    }
    int kind = atom.l1Norm() ? L1 : atom.quadratic() ? RIDGE : GROUP;
    if (!stencil.isHomogeneous() || kindBefore(t, kind) || (kind == GROUP && !addGroups(term))) {
      return false;
    }
    kinds[t] = kind;
    double[] weights = weights(kind);
    for (int i = 0; i < stencil.rows(); i++) {
      double entry = Math.abs(stencil.firstValue()[i]);
      weights[stencil.first()[i]] = term.weights()[i] * entry * (kind == RIDGE ? entry : 1);
    }
    return true;
  }

  private boolean addLinks(int t, LocalTerm term, Stencil stencil) {
    for (int i = 0; i < stencil.rows(); i++) {
      int j = Math.min(stencil.first()[i], stencil.second()[i]);
      int next = Math.max(stencil.first()[i], stencil.second()[i]);
      if (!stencil.isDifference(i) || next != j + 1 || next >= width()) {
        return false;
      }
      links[j] += term.weights()[i] * Math.abs(stencil.firstValue()[i]);
    }
    kinds[t] = FUSED;
    return term.atom().l1Norm() && !kindBefore(t, FUSED);
  }

  private boolean kindBefore(int t, int kind) {
    return Arrays.stream(kinds, 0, t).anyMatch(other -> other == kind);
  }

  private boolean addGroups(LocalTerm term) {
    int[] starts = term.atom().euclideanGroups().orElse(null);
    if (starts == null || bounded) {
      return false;
    }
    int[] read = term.stencil().orElseThrow().first();
    groups = new int[starts.length - 1][];
    for (int group = 0; group < groups.length; group++) {
      groups[group] = Arrays.copyOfRange(read, starts[group], starts[group + 1]);
      for (int j : groups[group]) {
        groupOf[j] = group;
      }
    }
    return Arrays.stream(groups).allMatch(group -> group.length <= LARGEST_GROUP);
  }

  public int width() {
    return sizes.length;
  }

  private double[] weights(int kind) {
    return kind == L1 ? sizes : kind == RIDGE ? squares : members;
  }

  /** Returns the kind of one of the terms, or -1 if it states bounds. */
  int kind(int term) {
    return kinds[term];
  }

  public boolean has(int kind) {
    return kind == GROUP ? groups.length > 0 : kindBefore(kinds.length, kind);
  }

  /** Returns the coefficients of each group. */
  public int[][] groups() {
    return groups;
  }

  /** Returns whether a norm reads a coefficient, and so can hold it at zero. */
  private boolean hasNorm(int j) {
    return sizes[j] > 0 || members[j] > 0;
  }

  /** Returns whether no measure and no bound reads a coefficient. */
  boolean isFree(int j) {
    return !hasNorm(j)
        && squares[j] == 0
        && Double.isInfinite(box.lower()[j])
        && Double.isInfinite(box.upper()[j]);
  }

  /** Returns the coefficients that no norm reads. */
  public int[] exempt() {
    return exempt;
  }

  public boolean isBounded() {
    return bounded;
  }

  /** Returns the norm that decides first which coefficients are zero. */
  public int leadingNorm() {
    return has(GROUP) ? GROUP : L1;
  }

  /** Returns the value of each kind of measure at a point. */
  public double[] values(SparsePoint point) {
    double[] values = new double[KINDS];
    double[] ofGroups = new double[groups.length];
    for (int k = 0; k < point.support().length; k++) {
      int j = point.support()[k];
      double x = point.values()[k];
      values[L1] += sizes[j] * Math.abs(x);
      values[RIDGE] += squares[j] * x * x / 2;
      if (members[j] > 0) {
        ofGroups[groupOf[j]] += members[j] * x * members[j] * x;
      }
    }
    for (double squared : ofGroups) {
      values[GROUP] += Math.sqrt(squared);
    }
    if (has(FUSED)) {
      values[FUSED] =
          variation(links, Maps.place(point.values(), point.support(), new double[width()]));
    }
    return values;
  }

  /** Returns the total variation of all the coefficients, in order. */
  public static double variation(double[] links, double[] x) {
    double sum = 0;
    for (int j = 0; j + 1 < links.length; j++) {
      sum += links[j] * Math.abs(x[j + 1] - x[j]);
    }
    return sum;
  }
}
