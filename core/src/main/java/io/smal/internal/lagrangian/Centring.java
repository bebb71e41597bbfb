package io.smal.internal.lagrangian;

import io.smal.internal.evaluate.Moments;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The change of variables that centres the columns: internally the intercept stands for {@code
 * intercept + <means, x>}. It applies when nothing reads the intercept but as an intercept.
 *
 * @param intercept the variable, or -1 if nothing is centred
 */
public record Centring(int intercept, double[] means) {
  /** Centres the terms that have an intercept by their pooled means. */
  public static Centring apply(List<Term> terms) {
    int intercept = -1;
    Moments pooled = null;
    for (Term term : terms) {
      if (term.rows.intercept() >= 0 && (pooled == null || term.rows.intercept() == intercept)) {
        intercept = term.rows.intercept();
        pooled = pooled == null ? term.rows.moments() : pooled.merge(term.rows.moments());
      }
    }
    boolean possible = true;
    for (Term term : terms) {
      possible &= intercept < 0 || !readsOtherwise(term.rows, intercept);
    }
    Centring centring =
        possible && pooled != null
            ? new Centring(intercept, pooled.means())
            : new Centring(-1, new double[0]);
    for (Term term : terms) {
      if (term.rows.intercept() >= 0) {
        term.rows.centreColumns(Arrays.copyOf(centring.means, term.rows.intercept()));
      }
    }
    return centring;
  }

  private static boolean readsOtherwise(TermEvaluator rows, int variable) {
    if (rows.intercept() >= 0) {
      return rows.intercept() != variable;
    }
    return rows.variables() > variable
        && (rows.moments().means()[variable] != 0 || rows.moments().variances()[variable] != 0);
  }

  /** Returns the mean square of each column that the rows read, an intercept's included. */
  double[] meanSquares(TermEvaluator rows) {
    Moments moments = rows.moments();
    double[] squares = new double[rows.variables()];
    boolean centred = intercept >= 0 && rows.intercept() == intercept;
    for (int j = 0; j < moments.means().length; j++) {
      double mean = moments.means()[j] - (centred ? means[j] : 0);
      squares[j] = moments.variances()[j] + mean * mean;
    }
    if (rows.intercept() >= 0) {
      squares[rows.intercept()] = 1;
    }
    return squares;
  }

  /** Returns a user's point in the internal variables. */
  public double[] inward(double[] point) {
    return shifted(point, 1);
  }

  /** Returns an internal point in the user's variables. */
  public double[] outward(double[] x) {
    return shifted(x, -1);
  }

  private double[] shifted(double[] x, double sign) {
    double[] shifted = x.clone();
    if (intercept >= 0) {
      shifted[intercept] += sign * Vectors.dot(means, x, means.length);
    }
    return shifted;
  }
}
