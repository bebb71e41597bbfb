package io.smal.internal.model.kernel;

import static io.smal.internal.model.kernel.DoubleDouble.ULP;

import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;

/**
 * The models whose coefficients are a multiple of one dual point's, under weights of norm 1. Each
 * has the point's bound.
 */
final class KernelRay {
  /** A finer stretch is lost in the rounding of the scores. */
  private static final double LEAST_STRETCH = 1e-15;

  /** A model, and the most that its exact objective can be. */
  private record Worst(double multiple, double intercept, double objective) {
    boolean isWithin(double tolerance, double bound) {
      return (1 - tolerance) * objective <= bound;
    }

    Worst orBetter(Worst other) {
      return other.objective < objective ? other : this;
    }
  }

  private final KernelDual dual;
  private final KernelDual.Point point;
  private final double[] theta;

  /** The multiple whose scores are those of the point under the weights as they were given. */
  private final double natural;

  private final double[] scores;
  private final double bound;

  /** The weights must not all be zero. */
  KernelRay(KernelDual dual, KernelDual.Point point, double[] weights) {
    this.dual = dual;
    this.point = point;
    theta = dual.weights().normalize(weights);
    natural = dual.weights().norm(weights);
    scores = new double[dual.rows()];
    for (int m = 0; m < theta.length; m++) {
      Gram.Product product = point.products().get(m);
      requireSemidefinite(m, product.square() / 2);
      for (int i = 0; i < scores.length; i++) {
        scores[i] += theta[m] * product.value(i);
      }
    }
    bound = KernelBound.of(point.a(), dual.grams().each(), point.products(), dual.weights());
  }

  private void requireSemidefinite(int kernel, double level) {
    double size = level < 0 ? dual.grams().each().get(kernel).size(point.a()) : 0;
    Require.that(
        level >= -1e-7 * size * size, "kernel " + (kernel + 1) + " is not positive semidefinite");
  }

  /** Returns the point's own model, with its objective as computed. */
  KernelPrimal estimated() {
    double intercept = dual.hinge().bestIntercept(times(scores, natural));
    return model(natural, intercept, computed(natural, intercept));
  }

  /** Returns how far the rounding of the products can have moved that objective. */
  double uncertainty() {
    double sum = 0;
    for (int m = 0; m < theta.length; m++) {
      Gram.Product product = point.products().get(m);
      double ofHinge = product.drift() * dual.grams().each().get(m).size(dual.hinge().costs());
      sum += theta[m] * (product.error() / 2 + ofHinge);
    }
    return natural * sum;
  }

  /**
   * Returns a model whose exact objective is within the tolerance of the bound. Failing that, it
   * returns the best, and states the most that its objective can be.
   *
   * <p>Any multiple but 1 rounds the coefficients, which ruins the scores of a kernel with huge
   * values. Yet a margin that falls short of 1 by e costs C e, and to stretch that away costs only
   * 2e of the objective. So stretches of {@code 1 + 2^-k} are tried last.
   */
  KernelPrimal proven(double tolerance) {
    Worst best = worst(natural);
    best = best.isWithin(tolerance, bound) ? best : best.orBetter(worst(1));
    if (!best.isWithin(tolerance, bound)) {
      for (double excess = 0.5; excess > LEAST_STRETCH; excess /= 2) {
        best = best.orBetter(worst(natural * (1 + excess)));
      }
    }
    double objective =
        best.isWithin(tolerance, bound) ? computed(best.multiple, best.intercept) : best.objective;
    return model(best.multiple, best.intercept, objective);
  }

  /**
   * Moves each score against its row, and raises each norm, by all that rounding can have hidden.
   */
  private Worst worst(double multiple) {
    double[] targets = dual.hinge().targets();
    double[] worst = times(scores, multiple);
    double regularizer = 0;
    for (int m : Vectors.where(theta.length, k -> theta[k] > 0)) {
      Gram gram = dual.grams().each().get(m);
      Gram.Product product = point.products().get(m);
      double ofCoefficients = multiple == 1 ? 0 : ULP * gram.size(point.a());
      double norm = Math.sqrt(Math.max(0, product.square() + product.error())) + ofCoefficients;
      regularizer += theta[m] * Math.pow(multiple * norm, 2) / 2;
      for (int i = 0; i < worst.length; i++) {
        double error =
            (product.drift() + ofCoefficients) * gram.length(i)
                + (theta.length + 2) * ULP * Math.abs(product.value(i));
        worst[i] -= targets[i] * multiple * theta[m] * error;
      }
    }
    double intercept = dual.hinge().bestIntercept(worst);
    return new Worst(multiple, intercept, regularizer + dual.hinge().value(worst, intercept));
  }

  private double regularizer(double multiple) {
    return multiple * multiple * Vectors.dot(theta, point.levels());
  }

  private double computed(double multiple, double intercept) {
    return regularizer(multiple) + dual.hinge().value(times(scores, multiple), intercept);
  }

  private KernelPrimal model(double multiple, double intercept, double objective) {
    return new KernelPrimal(
        times(point.a(), multiple),
        theta,
        times(scores, multiple),
        regularizer(multiple),
        intercept,
        objective,
        bound);
  }

  private static double[] times(double[] values, double factor) {
    double[] scaled = new double[values.length];
    Arrays.setAll(scaled, i -> factor * values[i]);
    return scaled;
  }
}
