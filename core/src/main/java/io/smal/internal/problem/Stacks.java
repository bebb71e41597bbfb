package io.smal.internal.problem;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Balls;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.Stacking;
import io.smal.internal.problem.Statement.Part;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Makes one term of {@link LikeTerms}. A stack that the last problem had too is the same object, so
 * that its evaluator is kept.
 */
public final class Stacks {
  /** Fewer terms cost little apart, where each has its own scale. */
  private static final int FEWEST_TERMS = 4;

  /** Multiplying a sum by a factor changes the ratios of its weights by at most this share. */
  private static final double RATIO_ROUNDING = 8 * Rounding.UNIT;

  private record Key(Atom atom, List<Matrix> matrices) {}

  private Map<Key, LocalTerm> earlier = new HashMap<>();
  private Map<Key, LocalTerm> current = new HashMap<>();

  /** Begins a problem, and forgets the stacks of all but the last. */
  public void nextProblem() {
    earlier = current;
    current = new HashMap<>();
  }

  /** Forgets every stack. */
  public void clear() {
    earlier.clear();
    current.clear();
  }

  /** Returns the same sum, with each set of like terms as one. */
  public List<Part> merge(List<Part> sum) {
    List<Part> merged = new ArrayList<>();
    for (List<Integer> set :
        LikeTerms.partition(sum.stream().map(Part::term).toList(), FEWEST_TERMS)) {
      merged.add(stack(set.stream().map(sum::get).toList()));
    }
    return merged;
  }

  /** Returns the sum of like parts, whose rows follow in order. */
  public Part stack(List<Part> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    List<LocalTerm> terms = parts.stream().map(part -> (LocalTerm) part.term()).toList();
    Key key = new Key(atom(terms), terms.stream().map(term -> term.map().matrix()).toList());
    double largest = parts.stream().mapToDouble(Part::weight).max().orElseThrow();
    double[] weights = Stacking.vectors(parts, part -> rowWeights(part, largest));
    LocalTerm stack = earlier.remove(key);
    if (stack == null || !isStackOf(stack, terms, weights)) {
      stack = LocalTerm.owning(key.atom, map(Stacking.matrices(key.matrices), terms), weights);
    }
    current.put(key, stack);
    return new Part(parts.get(0).function(), largest, stack);
  }

  private static double[] rowWeights(Part part, double unit) {
    // A row's weight must stay positive, even where the ratio underflows.
    return Arrays.stream(((LocalTerm) part.term()).weights())
        .map(weight -> Math.max(Double.MIN_NORMAL, part.weight() / unit * weight))
        .toArray();
  }

  private static Atom atom(List<LocalTerm> terms) {
    if (terms.get(0).atom().separable()) {
      return terms.get(0).atom();
    }
    IntStream.Builder starts = IntStream.builder().add(0);
    int above = 0;
    for (LocalTerm term : terms) {
      int[] own = term.atom().euclideanGroups().orElseThrow();
      for (int group = 1; group < own.length; group++) {
        starts.add(above + own[group]);
      }
      above += term.map().rows();
    }
    return new Balls(starts.build().toArray());
  }

  private static AffineMap map(Matrix matrix, List<LocalTerm> terms) {
    AffineMap first = terms.get(0).map();
    AffineMap plain = AffineMap.of(matrix);
    return plain
        .withColumns(
            first.isUnscaled() ? plain.scales() : first.scales(), plain.shift(), first.intercept())
        .withRows(
            Stacking.vectors(terms, term -> term.map().signs()),
            Stacking.vectors(terms, term -> term.map().offsets()));
  }

  /** Returns whether a stack of the terms' atom and matrices has all else of theirs too. */
  private static boolean isStackOf(LocalTerm stack, List<LocalTerm> terms, double[] weights) {
    AffineMap map = map(stack.map().matrix(), terms);
    return map.intercept() == stack.intercept()
        && Arrays.equals(map.scales(), stack.map().scales())
        && Arrays.equals(map.signs(), stack.map().signs())
        && Arrays.equals(map.offsets(), stack.map().offsets())
        && IntStream.range(0, weights.length)
            .allMatch(
                i -> Math.abs(weights[i] - stack.weights()[i]) <= RATIO_ROUNDING * weights[i]);
  }
}
