package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.atom.Values;
import io.smal.internal.problem.Duals;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a function h(Ax + b) and its smoothing. It is all that the solver sees of a term.
 *
 * <p>Whatever has an entry for each row (products, duals, centres) stays inside. Only vectors with
 * an entry for each variable cross, and every result is a sum over the rows, so the rows may be
 * spread over many machines. Arguments may be longer than {@link #variables()}.
 */
public interface TermEvaluator extends AutoCloseable {
  Atom atom();

  /** Returns how many of the first variables it reads. */
  int variables();

  /**
   * Returns the increasing variables that it depends on, if they are few of those that it spans.
   */
  default int @Nullable [] support() {
    return null;
  }

  /** Returns the variable that is added to every row, or -1. */
  int intercept();

  /** Returns the number of rows. */
  long count();

  /** Returns the entries that one pass reads. */
  long entries();

  /** Returns what its operations cost. */
  Cost cost();

  /** Returns whether the rows are data, and not structure such as differences. */
  default boolean isData() {
    return true;
  }

  /** Returns the rows one by one, if it has them. Indicators and structure always do. */
  default @Nullable ExplicitRows explicitRows() {
    return null;
  }

  /** Returns the Hessian, if it is constant and is kept as a sparse matrix in place of rows. */
  default @Nullable SparseMatrix sparseHessian() {
    return null;
  }

  /** Returns the Hessian, if it is constant and is kept in place of rows. */
  default @Nullable Matrix hessian() {
    return null;
  }

  /** Returns a new set of active rows, if the term's rows can rest. */
  default Optional<ActiveRows> activeRows() {
    return Optional.empty();
  }

  /** Returns the moments of the columns as they were given. They are computed once. */
  Moments moments();

  /** Subtracts these values from the scaled columns, in place of any earlier ones. */
  void centreColumns(double[] means);

  /** Chooses the smoothing. */
  void smooth(Smoothing smoothing, double eta);

  /** Moves to x, and returns the smoothing's gradient in an array that the next call may reuse. */
  double[] gradient(double[] x);

  /** Returns the values at the point of the last {@link #gradient}. */
  Values values();

  /** Returns a copy of the dual at the current point, for the certificate. */
  Duals.Dual dual();

  /**
   * Returns the part of {@link #value} that is due to {@link io.smal.internal.problem.Outliers}.
   */
  default double outlying(double[] x) {
    return 0;
  }

  /** Returns h(Ax + b) from a fresh product, without moving. An indicator counts as zero. */
  double value(double[] x);

  /** Adds a multiple of the Hessian at the current point, in the given increasing variables. */
  void addCurvature(double factor, int[] variables, double[][] lower);

  /** Says that {@link #addCurvature} will follow the next gradient, so one trip can do both. */
  default void expectCurvature(int[] variables) {}

  /** Fixes the line from the current point along which to {@link #probe} and {@link #advance}. */
  void aim(double[] direction);

  /** Writes the smoothing's slope along the line at each step, and its value if that is wanted. */
  void probe(double[] steps, double[] slopes, double @Nullable [] values);

  /**
   * Moves along the line to x by updating the products. A fresh product would carry a rounding
   * error that a small eta magnifies in u, and so in the dual bound.
   */
  void advance(double step, double[] x);

  /** Makes the current u the centre of the smoothing. */
  void recentre();

  /** Returns a copy of the centres, or nothing if they are not on this machine. */
  default double[] centres() {
    return new double[0];
  }

  /** Takes up earlier centres if they fit, and otherwise clears the centres. */
  void resume(double[] centres);

  /** Returns the function of the given increasing variables alone, with the same centres. */
  TermEvaluator restrict(int[] variables);

  /** Returns whether {@link #restrictRounded} halves what a pass reads. */
  default boolean canBeRounded() {
    return false;
  }

  /** As {@link #restrict}, with the columns rounded to floats in a way that is exact at x. */
  default TermEvaluator restrictRounded(int[] variables, double[] x) {
    return restrict(variables);
  }

  /**
   * Takes over the smoothing, centres and products of a restriction.
   *
   * @param x the restriction's current point, with zeros for the other variables
   */
  void adopt(TermEvaluator restriction, double[] x);

  /** Releases what this object alone holds. */
  @Override
  void close();
}
