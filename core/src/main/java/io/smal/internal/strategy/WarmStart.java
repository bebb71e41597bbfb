package io.smal.internal.strategy;

import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.strategy.choice.InnerChoice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a similar problem can start from.
 *
 * @param point in the user's variables
 * @param inner the same point in the internal ones, which a round trip would not give exactly
 * @param lambda the multiplier of each function, or none
 * @param centres the centres of each term's smoothing
 * @param kappa the adaptive schedule's factor on eta
 * @param gradientStepsInVain the steps after which AG last gave way to Newton, or zero
 */
public record WarmStart(
    double[] point,
    double[] inner,
    double[] lambda,
    List<double[]> centres,
    double kappa,
    double gradientStepsInVain) {
  /** Returns a start with no duals. */
  public static WarmStart at(double[] point) {
    return new WarmStart(point, point, new double[0], List.of(), 1, 0);
  }

  /** Returns these duals with another point. */
  WarmStart movedTo(double[] other) {
    return new WarmStart(other, other, lambda, centres, kappa, gradientStepsInVain);
  }

  static WarmStart of(
      Lagrangian lagrangian,
      Centring centring,
      double[] x,
      double kappa,
      InnerChoice.History history) {
    List<double[]> centres = new ArrayList<>();
    for (Term term : lagrangian.terms) {
      centres.add(term.evaluator.centres());
    }
    return new WarmStart(
        centring.outward(x),
        x,
        lagrangian.lambdas(),
        centres,
        kappa,
        history.gradientStepsInVain());
  }

  /** Hands over the duals if the problem has the same shape, and returns the internal point. */
  double[] resume(Lagrangian lagrangian, Centring centring) {
    if (lambda.length == lagrangian.functions() && centres.size() == lagrangian.terms.size()) {
      lagrangian.resumeMultipliers(lambda);
      for (int t = 0; t < centres.size(); t++) {
        lagrangian.terms.get(t).evaluator.resume(centres.get(t));
      }
    }
    return Arrays.equals(centring.outward(inner), point) ? inner.clone() : centring.inward(point);
  }
}
