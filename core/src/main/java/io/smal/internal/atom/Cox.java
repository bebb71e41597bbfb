package io.smal.internal.atom;

import io.smal.internal.linalg.Vectors;
import java.util.Optional;

/**
 * Half the deviance of Cox's partial likelihood, plus {@code W level^2 / 2}. There W is the weight
 * of the events, and the level is their mean z.
 *
 * <p>The likelihood cannot see a shift of all the scores, so its duals sum to exactly zero, which
 * rounded numbers never do. The square gives them room. A free intercept makes it zero again.
 */
public record Cox(RiskSets sets) implements Coupled {
  /** Returns half the deviance alone. */
  public double halfDeviance(double[] z) {
    return new Hazards(sets, z).value;
  }

  /** Returns the gradient of that: each row's expected events less its own. */
  public double[] slopes(double[] z) {
    return Vectors.difference(new Hazards(sets, z).expected, sets.events);
  }

  static double level(RiskSets sets, double[] z) {
    return Vectors.dot(sets.events, z, z.length) / sets.total;
  }

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    double[] slopes = slopes(z);
    double level = level(sets, z);
    for (int i = 0; i < z.length; i++) {
      u[i] = slopes[i] + level * sets.events[i];
    }
  }

  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    double level = level(sets, z);
    sums.addSmooth(halfDeviance(z) + sets.total * level * level / 2);
  }

  @Override
  public Hessian hessian(double[] z, double[] u) {
    return new Hazards(sets, z);
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new CoxConjugate(sets));
  }
}
