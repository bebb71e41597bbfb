package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import io.smal.internal.linalg.SelectedColumns;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * Makes the corrections of a term's rows sum to zero, by centring its rows of B at their mean under
 * the weights {@code P^2}. The total of a CVaR's dual is its scale, which another term may fix.
 */
final class FixedTotal {
  /** The roundings in one entry of {@code s s' / sum P^2}, where {@code s = B' P^2 1}. */
  private static final int ROUNDINGS = 8;

  private final double[] shares;

  /** One over the sum of the shares, or zero if no row has room. */
  private final double inverse;

  FixedTotal(double[] room) {
    shares = Arrays.stream(room).map(p -> p * p).toArray();
    CompensatedSum total = new CompensatedSum();
    Arrays.stream(shares).forEach(total::add);
    inverse = total.value() > 0 ? 1 / total.value() : 0;
  }

  /** Turns the Gram matrix of the term's rows into that of the centred rows. */
  void centre(SelectedColumns columns, Directions directions, GramMatrix gram) {
    double[] zeros = new double[shares.length];
    CompensatedVector columnSums = new CompensatedVector(directions.variables());
    columns.addTransposed(shares, zeros, zeros, columnSums);
    CompensatedVector sums = directions.products(columnSums);
    for (int a = 0; a < directions.count(); a++) {
      for (int b = 0; b <= a; b++) {
        gram.addProduct(a, b, -inverse * sums.value(a), sums.value(b));
      }
    }
    gram.accountRounded(new double[directions.count()], shares.length + ROUNDINGS);
  }

  /** Subtracts their mean from the rows' moves. */
  void centre(double[] moves) {
    double mean = inverse * Vectors.dot(shares, moves, shares.length);
    Arrays.setAll(moves, i -> moves[i] - mean);
  }

  /** Shares out what some rows have given up among those with room. */
  void spread(double amount, double[] u) {
    Arrays.setAll(u, i -> u[i] + amount * inverse * shares[i]);
  }
}
