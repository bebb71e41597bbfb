package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the terms that can be one term of all their rows, and lose no structure by it. */
public final class LikeTerms {
  /** A larger matrix is not worth a copy: its own pass dwarfs what a term costs to keep apart. */
  private static final long MOST_ENTRIES_COPIED = 20_000;

  /**
   * The forms of map that a proximal step or a bound can use, and that a mixture would not have.
   */
  private enum Structure {
    VARIABLES,
    /** Groups that share a variable with an earlier group. */
    OVERLAPPING_GROUPS,
    SHIFTED_VARIABLES,
    NEIGHBOURS,
    PAIRS,
    /** Constraints whose rows each have one sign, which imply bounds as a simplex's does. */
    TOTALS,
    GENERAL
  }

  /**
   * What like terms have in common.
   *
   * @param atom null for Euclidean norms, whose groups may differ
   * @param scales compared by identity, and null if the columns have none
   */
  private record Likeness(
      @Nullable Atom atom, Structure structure, int intercept, @Nullable Object scales) {}

  private final BitSet grouped = new BitSet();

  private LikeTerms() {}

  /**
   * Partitions the positions of some terms, in the order of each set's first.
   *
   * @param terms null where a term must stay alone
   * @param fewest the size of the smallest set. Fewer like terms each stay alone.
   */
  public static List<List<Integer>> partition(
      List<? extends @Nullable TermDefinition> terms, int fewest) {
    LikeTerms finder = new LikeTerms();
    Map<Object, List<Integer>> classes = new LinkedHashMap<>();
    for (int t = 0; t < terms.size(); t++) {
      Object key =
          terms.size() >= fewest && terms.get(t) instanceof LocalTerm term && canBeStacked(term)
              ? finder.likeness(term)
              : t;
      classes.computeIfAbsent(key, unused -> new ArrayList<>()).add(t);
    }
    List<List<Integer>> sets = new ArrayList<>();
    for (List<Integer> members : classes.values()) {
      sets.addAll(
          members.size() >= fewest ? List.of(members) : members.stream().map(List::of).toList());
    }
    sets.sort((a, b) -> Integer.compare(a.get(0), b.get(0)));
    return sets;
  }

  private static boolean canBeStacked(LocalTerm term) {
    AffineMap map = term.map();
    return (term.atom().separable() || term.atom().euclideanGroups().isPresent())
        && !term.atom().holdsRowData()
        && map.rows() > 0
        && (Maps.isSmall(map) || map.matrix().entries() <= MOST_ENTRIES_COPIED);
  }

  private Likeness likeness(LocalTerm term) {
    AffineMap map = term.map();
    return new Likeness(
        term.atom().separable() ? term.atom() : null,
        structure(term),
        map.intercept(),
        map.isUnscaled() ? null : map.scales());
  }

  private Structure structure(LocalTerm term) {
    Stencil stencil = term.stencil().orElse(null);
    if (stencil != null && IntStream.range(0, stencil.rows()).allMatch(stencil::isSingle)) {
      if (!stencil.isHomogeneous()) {
        return Structure.SHIFTED_VARIABLES;
      }
      return term.atom().separable() || claim(stencil.first())
          ? Structure.VARIABLES
          : Structure.OVERLAPPING_GROUPS;
    }
    if (stencil != null) {
      return joinsNeighbours(stencil) ? Structure.NEIGHBOURS : Structure.PAIRS;
    }
    return term.atom().indicator() && hasRowsOfOneSign(term.map())
        ? Structure.TOTALS
        : Structure.GENERAL;
  }

  /** Takes some variables for a group, unless an earlier group has any of them. */
  private boolean claim(int[] variables) {
    if (Arrays.stream(variables).anyMatch(grouped::get)) {
      return false;
    }
    Arrays.stream(variables).forEach(grouped::set);
    return true;
  }

  private static boolean joinsNeighbours(Stencil stencil) {
    return IntStream.range(0, stencil.rows())
        .allMatch(i -> stencil.isDifference(i) && stencil.second()[i] == stencil.first()[i] + 1);
  }

  private static boolean hasRowsOfOneSign(AffineMap map) {
    return IntStream.range(0, map.rows())
        .mapToObj(i -> Arrays.stream(Maps.row(map, i).values()).summaryStatistics())
        .allMatch(row -> row.getMin() >= 0 || row.getMax() <= 0);
  }
}
