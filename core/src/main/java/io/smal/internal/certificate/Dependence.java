package io.smal.internal.certificate;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Rounding;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Whether some candidates move no row of the problem, to within the rounding of its entries. A row
 * passes if {@code |<a, w>| <= 4 u (<|a|, |w|> + typical)}, with u the unit of rounding, and the
 * typical magnitude a geometric mean over the rows, which no single cell can set.
 */
public final class Dependence implements Serializable {
  private static final long serialVersionUID = 1;

  private static final double THRESHOLD = 4 * Rounding.UNIT;

  /** Whether each candidate moves a row that has a dual or room for one. */
  final boolean[] movesLiveRow;

  /** Whether each candidate moves such a row of a loss, whose columns are then ill-conditioned. */
  final boolean[] movesLoss;

  /** Whether each candidate moves any row. */
  final boolean[] movesAnyRow;

  /** {@code B' P^2 B w} for each candidate w, from which it can be refined. */
  final double[][] products;

  public Dependence(int candidates, int directions) {
    movesLiveRow = new boolean[candidates];
    movesLoss = new boolean[candidates];
    movesAnyRow = new boolean[candidates];
    products = new double[candidates][directions];
  }

  /** Tests the rows of a map, given the dual and the room of each. */
  void test(
      AffineMap map,
      boolean loss,
      double[] y,
      double[] room,
      Directions directions,
      Directions candidates) {
    DirectionRows moves = new DirectionRows(map, candidates);
    DirectionRows rows = new DirectionRows(map, directions);
    Excess[] excesses = new Excess[candidates.count()];
    Arrays.setAll(excesses, c -> new Excess());
    for (int i = 0; i < y.length && !moves.isEmpty(); i++) {
      int moved = moves.load(i);
      int count = moved > 0 && room[i] > 0 ? rows.load(i) : 0;
      for (int k = 0; k < moved; k++) {
        int c = moves.columns[k];
        excesses[c].add(moves.values[k], moves.magnitudes[k], y[i] != 0 || room[i] > 0);
        double weighted = room[i] * room[i] * moves.values[k];
        for (int a = 0; a < count && weighted != 0; a++) {
          products[c][rows.columns[a]] += weighted * rows.values[a];
        }
      }
    }
    for (int c = 0; c < excesses.length; c++) {
      boolean moved = !(excesses[c].ofLive <= excesses[c].typical());
      movesLiveRow[c] |= moved;
      movesLoss[c] |= moved && loss;
      movesAnyRow[c] |= !(excesses[c].ofAny <= excesses[c].typical());
    }
  }

  /** Returns weights under which the test allows one candidate the same move on each live row. */
  static double[] weights(AffineMap map, Directions candidate, IntPredicate live) {
    DirectionRows moves = new DirectionRows(map, candidate);
    double[] magnitudes = new double[map.rows()];
    Excess excess = new Excess();
    for (int i = 0; i < magnitudes.length && !moves.isEmpty(); i++) {
      if (moves.load(i) > 0) {
        excess.add(moves.values[0], moves.magnitudes[0], true);
        magnitudes[i] = live.test(i) ? moves.magnitudes[0] : 0;
      }
    }
    double typical = excess.typical();
    return Arrays.stream(magnitudes).map(size -> size > 0 ? 1 / (size + typical) : 0).toArray();
  }

  /** Takes in the test of other rows. */
  public void add(Dependence other) {
    for (int c = 0; c < products.length; c++) {
      movesLiveRow[c] |= other.movesLiveRow[c];
      movesLoss[c] |= other.movesLoss[c];
      movesAnyRow[c] |= other.movesAnyRow[c];
      for (int a = 0; a < products[c].length; a++) {
        products[c][a] += other.products[c][a];
      }
    }
  }

  /**
   * The greatest {@code |<a, w>| / (4 u) - <|a|, |w|>} over the rows, which must be at most the
   * typical magnitude.
   */
  private static final class Excess {
    private double ofLive;
    private double ofAny;
    private long exponents;
    private long rows;

    void add(double move, double magnitude, boolean live) {
      double lacking = Math.abs(move) / THRESHOLD - magnitude;
      ofAny = Math.max(ofAny, lacking);
      ofLive = live ? Math.max(ofLive, lacking) : ofLive;
      exponents += Math.getExponent(magnitude);
      rows++;
    }

    double typical() {
      return rows == 0 ? 0 : Math.scalb(1.0, (int) Math.floorDiv(exponents, rows));
    }
  }
}
