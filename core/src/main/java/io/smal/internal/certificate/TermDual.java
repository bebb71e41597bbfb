package io.smal.internal.certificate;

import io.smal.internal.linalg.CompensatedSum;
import io.smal.internal.linalg.CompensatedVector;
import io.smal.internal.linalg.GramMatrix;
import java.io.Serializable;

/**
 * One term's dual y while a bound is made of it. Each row has a room P, and B is the term's matrix
 * times some directions. Every result is a sum or a maximum over the rows.
 *
 * <p>A correction that is known only to exist is given by its length theta: it is {@code P v} for
 * some v with {@code |v| <= theta}.
 */
public interface TermDual {
  /**
   * {@code scale w h(z) >= <y, z> - conjugate} for every z, with w the factor of the dual.
   *
   * @param constant at most {@code <y, b> - conjugate}
   * @param magnitude the size of the conjugate, which carries a few roundings
   * @param gauge the least scale at which the conjugate is finite, or infinity
   * @param spread for a term that can be negative, how far its one scale may lie from that given
   */
  record Minorant(
      CompensatedSum constant, double magnitude, double scale, double gauge, double spread)
      implements Serializable {
    public Minorant(CompensatedSum constant, double magnitude, double scale, double gauge) {
      this(constant, magnitude, scale, gauge, 0);
    }
  }

  /** Adds {@code B' P^2 B}. */
  void addGram(Directions directions, GramMatrix gram);

  /**
   * Adds {@code A'y} in compensated arithmetic, for at least the variables that directions move.
   */
  void addResidual(Directions directions, CompensatedVector residual);

  /** Adds {@code P^2 A d} to y, for a combination d of the directions. */
  void correct(Directions directions, double[] d);

  /**
   * Gives up the rows that corrections have taken to the end of their room: their y and P become
   * zero.
   *
   * @return whether there were any
   */
  boolean dropExhaustedRows();

  /** Undoes all corrections. */
  void forgetCorrections();

  /** Tests whether each candidate, a combination of the directions, moves no row. */
  void testDependence(Directions directions, Directions candidates, Dependence dependence);

  /**
   * Adds {@code A'y} for all variables, with the error of rounding and of a last correction.
   *
   * @param compensated false to use the backend's product, whose error is far larger
   */
  void addProduct(double theta, boolean compensated, CompensatedVector residual);

  /** Returns the minorant under the last correction that {@link #addProduct} was told of. */
  Minorant minorant();
}
