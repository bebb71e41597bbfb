package io.smal.internal.certificate;

import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.VerifiedCholesky;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Seeks, for each direction that a factor leaves out, a combination with the others that passes the
 * test of {@link Dependence}. Such a direction needs no correction of its own.
 */
final class NullVectors {
  private static final int MOST_REFINEMENTS = 4;

  /** An entry of a null vector below this share of the largest is rounding error. */
  private static final double NEGLIGIBLE_ENTRY = 1e-14;

  /** An entry above this share of the largest is no noise, even among correlated columns. */
  private static final double CLEAR_ENTRY = 1e-10;

  /** So many entries can have a factor of their own at little cost. */
  private static final int MOST_CLEAR_ENTRIES = 64;

  /** An entry above this share of the largest makes its variable a likely cause of trouble. */
  private static final double NOTABLE_ENTRY = 1e-4;

  /** The directions that are combinations of earlier ones on every row, to rounding. */
  final BitSet dependent = new BitSet();

  /** The directions that are too nearly dependent to factor, and yet not dependent. */
  final BitSet illConditioned = new BitSet();

  private final List<TermDual> duals;
  private final Directions directions;
  private final Effort effort;

  NullVectors(List<TermDual> duals, Directions directions, Effort effort) {
    this.duals = duals;
    this.directions = directions;
    this.effort = effort;
  }

  /** Returns whether every direction that is left out repeats others on the live rows. */
  boolean existFor(GramMatrix gram, VerifiedCholesky factor) {
    dependent.clear();
    illConditioned.clear();
    int[] leftOut = factor.leftOut();
    double[][] vectors = new double[leftOut.length][];
    Arrays.setAll(vectors, c -> withoutNoise(factor.nullVector(gram, leftOut[c]), factor));
    boolean[] open = new boolean[leftOut.length];
    boolean[] inLoss = new boolean[leftOut.length];
    Arrays.fill(open, true);
    VerifiedCholesky[] fitters = new VerifiedCholesky[leftOut.length];
    Arrays.fill(fitters, factor);
    for (int round = 0; round < 2 * MOST_REFINEMENTS; round++) {
      int[] tested = IntStream.range(0, open.length).filter(c -> open[c]).toArray();
      if (tested.length == 0) {
        return true;
      }
      Directions candidates =
          directions.combine(
              Arrays.stream(tested).mapToObj(c -> vectors[c]).toArray(double[][]::new));
      if (!effort.affordsTest(candidates)) {
        return false;
      }
      Dependence dependence = test(candidates);
      for (int k = 0; k < tested.length; k++) {
        int c = tested[k];
        open[c] = dependence.movesLiveRow[k];
        inLoss[c] = dependence.movesLoss[k];
        dependent.set(leftOut[c], !dependence.movesAnyRow[k] && factor.scale(leftOut[c]) > 0);
        double[] error = fitters[c].solve(dependence.products[k]);
        Arrays.setAll(error, a -> vectors[c][a] - error[a]);
        vectors[c] = round < MOST_REFINEMENTS - 1 ? withoutNoise(error, factor) : error;
        if (round == MOST_REFINEMENTS - 1 && open[c]) {
          fitters[c] = narrow(vectors[c], leftOut[c], gram, factor);
        }
      }
    }
    boolean all = true;
    for (int c = 0; c < open.length; c++) {
      if (all && open[c] && effort.affordsFactor(directions, gram.isDoubled())) {
        double[] refitted = refitted(vectors[c], leftOut[c], gram.isDoubled());
        Dependence dependence = test(directions.combine(new double[][] {refitted}));
        open[c] = dependence.movesLiveRow[0];
        inLoss[c] &= open[c];
        dependent.set(leftOut[c], !dependence.movesAnyRow[0] && factor.scale(leftOut[c]) > 0);
      }
      all &= !open[c];
      if (inLoss[c] && factor.scale(leftOut[c]) > 0) {
        illConditioned.or(entriesAbove(NOTABLE_ENTRY, vectors[c], factor));
      }
    }
    return all;
  }

  /**
   * Cuts a null vector down to its few clear entries, if it has few, and returns a factor that
   * refines only those. Among correlated columns the noise is large, and cancels only as a whole.
   */
  private static VerifiedCholesky narrow(
      double[] vector, int own, GramMatrix gram, VerifiedCholesky factor) {
    BitSet clear = entriesAbove(CLEAR_ENTRY, vector, factor);
    if (clear.cardinality() > MOST_CLEAR_ENTRIES) {
      return factor;
    }
    Arrays.setAll(vector, a -> clear.get(a) ? vector[a] : 0);
    clear.clear(own);
    return VerifiedCholesky.among(gram, clear);
  }

  /**
   * Fits a null vector's entries again, with each row weighted as the test weighs it. A fit under
   * the rows' room leaves more than rounding on those that have little, and so fails the test.
   */
  private double[] refitted(double[] vector, int own, boolean doubled) {
    Directions first = directions.combine(new double[][] {vector});
    Map<LocalDual, double[]> weights = new LinkedHashMap<>();
    GramMatrix gram = new GramMatrix(vector.length, doubled);
    for (TermDual dual : duals) {
      if (dual instanceof LocalDual local && local.isMovedBy(directions)) {
        double[] ofRows = Dependence.weights(local.term.map(), first, local::isLive);
        weights.put(local, ofRows);
        local.addGram(ofRows, directions, gram);
      }
    }
    BitSet entries = new BitSet();
    IntStream.range(0, vector.length).filter(a -> a != own && vector[a] != 0).forEach(entries::set);
    VerifiedCholesky fitter = VerifiedCholesky.among(gram, entries);
    double[] fitted = vector.clone();
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
      Directions candidate = directions.combine(new double[][] {fitted});
      Dependence moves = new Dependence(1, fitted.length);
      weights.forEach((dual, w) -> moves.test(dual.term.map(), false, w, w, directions, candidate));
      double[] error = fitter.solve(moves.products[0]);
      Arrays.setAll(fitted, a -> fitted[a] - error[a]);
    }
    return fitted;
  }

  private Dependence test(Directions candidates) {
    Dependence dependence = new Dependence(candidates.count(), directions.count());
    for (TermDual dual : duals) {
      dual.testDependence(directions, candidates, dependence);
    }
    return dependence;
  }

  private static double[] withoutNoise(double[] vector, VerifiedCholesky factor) {
    BitSet kept = entriesAbove(NEGLIGIBLE_ENTRY, vector, factor);
    Arrays.setAll(vector, a -> kept.get(a) ? vector[a] : 0);
    return vector;
  }

  /** Compares the entries of a null vector by what they move. Its own 1 always counts. */
  private static BitSet entriesAbove(double share, double[] vector, VerifiedCholesky factor) {
    double largest = 0;
    for (int a = 0; a < vector.length; a++) {
      largest =
          factor.scale(a) > 0 ? Math.max(largest, Math.abs(vector[a]) / factor.scale(a)) : largest;
    }
    BitSet above = new BitSet();
    for (int a = 0; a < vector.length; a++) {
      above.set(a, vector[a] == 1 || !(Math.abs(vector[a]) <= share * largest * factor.scale(a)));
    }
    return above;
  }
}
