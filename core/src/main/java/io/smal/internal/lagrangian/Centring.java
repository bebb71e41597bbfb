package io.smal.internal.lagrangian;

import io.smal.internal.evaluate.Moments;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.linalg.CompensatedSum;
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
      if (term.evaluator.intercept() >= 0
          && (pooled == null || term.evaluator.intercept() == intercept)) {
        intercept = term.evaluator.intercept();
        pooled = pooled == null ? term.evaluator.moments() : pooled.merge(term.evaluator.moments());
      }
    }
    boolean possible = true;
    for (Term term : terms) {
      possible &= intercept < 0 || !readsOtherwise(term.evaluator, intercept);
    }
    Centring centring =
        possible && pooled != null
            ? new Centring(intercept, pooled.means())
            : new Centring(-1, new double[0]);
    for (Term term : terms) {
      if (term.evaluator.intercept() >= 0) {
        term.evaluator.centreColumns(Arrays.copyOf(centring.means, term.evaluator.intercept()));
      }
    }
    return centring;
  }

  private static boolean readsOtherwise(TermEvaluator evaluator, int variable) {
    if (evaluator.intercept() >= 0) {
      return evaluator.intercept() != variable;
    }
    return evaluator.variables() > variable
        && (evaluator.moments().means()[variable] != 0
            || evaluator.moments().variances()[variable] != 0);
  }

  /** Returns the mean square of each column that a term reads, an intercept's included. */
  double[] meanSquares(TermEvaluator evaluator) {
    Moments moments = evaluator.moments();
    double[] squares = new double[evaluator.variables()];
    boolean centred = intercept >= 0 && evaluator.intercept() == intercept;
    for (int j = 0; j < moments.means().length; j++) {
      double mean = moments.means()[j] - (centred ? means[j] : 0);
      squares[j] = moments.variances()[j] + mean * mean;
    }
    if (evaluator.intercept() >= 0) {
      squares[evaluator.intercept()] = 1;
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
      CompensatedSum sum = new CompensatedSum();
      sum.add(x[intercept]);
      for (int j = 0; j < means.length; j++) {
        if (x[j] != 0) {
          sum.addProduct(sign * means[j], x[j]);
        }
      }
      shifted[intercept] = sum.value();
    }
    return shifted;
  }
}
