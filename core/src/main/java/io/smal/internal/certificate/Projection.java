package io.smal.internal.certificate;

import io.smal.internal.backend.Backend;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.VerifiedCholesky;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Corrects the duals y until {@code B'y = 0}, where B is the problem's matrix times its free
 * directions.
 *
 * <p>With P the rows' room and {@code G = B' P^2 B}, the correction {@code -P^2 B G^-1 B'y} does
 * that exactly. It is {@code P v} with {@code |v| = theta = sqrt(y'B G^-1 B'y)}. It is computed and
 * applied until theta is negligible, and the bound then allows for one more of that length.
 */
final class Projection {
  /** A last correction of this share of the room costs less than rounding does. */
  private static final double NEGLIGIBLE_LENGTH = 1e-18;

  /** Corrections that level off above this are being held up by the factor's error. */
  private static final double LONGEST_LENGTH = 1e-12;

  private static final int MOST_CORRECTIONS = 12;
  private static final int MOST_FACTORS = 12;
  private static final int MOST_REFINEMENTS = 4;

  /** So few directions cost no more in twice the precision, which spares a second try. */
  private static final int MOST_DIRECTIONS_ALWAYS_DOUBLED = 4;

  /** An entry of a null vector below this share of the largest is rounding error. */
  private static final double NEGLIGIBLE_ENTRY = 1e-14;

  /** An entry above this share of the largest is no noise, even among correlated columns. */
  private static final double CLEAR_ENTRY = 1e-10;

  /** So many entries can have a factor of their own at little cost. */
  private static final int MOST_CLEAR_ENTRIES = 64;

  /** An entry above this share of the largest makes its variable a likely cause of trouble. */
  private static final double NOTABLE_ENTRY = 1e-4;

  private final List<TermDual> duals;
  private final Directions directions;
  private final int variables;
  private final Backend backend;
  private final Effort effort;

  /** The directions that are combinations of earlier ones on every row, to rounding. */
  final BitSet dependent = new BitSet();

  /** The directions that are too nearly dependent to factor, and yet not dependent. */
  final BitSet illConditioned = new BitSet();

  private double theta;

  Projection(
      List<TermDual> duals, Directions directions, int variables, Backend backend, Effort effort) {
    this.duals = duals;
    this.directions = directions;
    this.variables = variables;
    this.backend = backend;
    this.effort = effort;
  }

  /** Returns the length of the last correction, once {@link #run} has succeeded. */
  double theta() {
    return theta;
  }

  /** Returns what stood in the way, if anything did. */
  Obstacle run() {
    boolean doubled =
        directions.count() <= MOST_DIRECTIONS_ALWAYS_DOUBLED || !directions.areVariables();
    for (int round = 0; round < MOST_FACTORS && directions.count() > 0; round++) {
      if (!effort.affordsFactor(directions, doubled)) {
        return round == 0 ? Obstacle.TOO_MANY_DIRECTIONS : Obstacle.NO_FEASIBLE_DUAL;
      }
      GramMatrix gram = new GramMatrix(directions.count(), doubled);
      for (TermDual dual : duals) {
        dual.forgetCorrections();
        dual.addGram(directions, gram);
      }
      VerifiedCholesky factor = new VerifiedCholesky(gram, backend::factor);
      boolean converged = correct(factor);
      if (dropExhaustedRows()) {
        continue;
      }
      if ((converged || (doubled && theta < 1)) && leftOutAreDependent(gram, factor)) {
        return Obstacle.NONE;
      }
      if (doubled) {
        return illConditioned.isEmpty() ? Obstacle.NO_FEASIBLE_DUAL : Obstacle.ILL_CONDITIONED;
      }
      doubled = true;
    }
    return directions.count() == 0 ? Obstacle.NONE : Obstacle.NO_FEASIBLE_DUAL;
  }

  private boolean correct(VerifiedCholesky factor) {
    double before = Double.POSITIVE_INFINITY;
    for (int count = 0; ; count++) {
      CompensatedVector residual = new CompensatedVector(variables);
      for (TermDual dual : duals) {
        dual.addResidual(directions, residual);
      }
      CompensatedVector products = directions.products(residual);
      theta = factor.inverseNorm(products);
      if (!(NEGLIGIBLE_LENGTH < theta && theta < before / 2 && count < MOST_CORRECTIONS)) {
        return theta <= LONGEST_LENGTH;
      }
      before = theta;
      double[] descent = new double[directions.count()];
      Arrays.setAll(descent, a -> -products.value(a));
      double[] d = directions.combine(factor.solve(descent), variables);
      for (TermDual dual : duals) {
        dual.correct(directions, d);
      }
    }
  }

  private boolean dropExhaustedRows() {
    boolean dropped = false;
    for (TermDual dual : duals) {
      dropped |= dual.dropExhaustedRows();
    }
    return dropped;
  }

  /** A direction that repeats others on the live rows needs no correction of its own. */
  private boolean leftOutAreDependent(GramMatrix gram, VerifiedCholesky factor) {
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
      Dependence dependence =
          test(Arrays.stream(tested).mapToObj(c -> vectors[c]).toArray(double[][]::new));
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

  private Dependence test(double[][] vectors) {
    Directions candidates = directions.combine(vectors);
    Dependence dependence = new Dependence(vectors.length, directions.count());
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
