package io.smal.internal.model.loss;

import io.smal.ConvexFunction;
import io.smal.Elementwise;
import io.smal.Functions;
import io.smal.Operator;
import io.smal.internal.model.column.Magnitudes;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;

/**
 * A convex function of {@code sign(y) s + constant(y)}: of the residual {@code y - s}, or of a
 * margin less {@code y s}, with y = 1 or -1.
 *
 * @param slope a subgradient of the function
 * @param likelihood whether twice the loss is a deviance
 */
public record ElementwiseFamily(
    Elementwise function, DoubleUnaryOperator slope, OptionalDouble margin, boolean likelihood)
    implements Family {
  /** The log odds of any two weights that a double can tell apart lie within this of zero. */
  private static final double LARGEST_LOG_ODDS = 40;

  public double sign(double target) {
    return margin.isPresent() ? -target : -1;
  }

  public double constant(double target) {
    return margin.orElse(target);
  }

  @Override
  public ConvexFunction mean(Operator scores, Observations rows) {
    double[] weights = Vectors.repeat(rows.data().weights(), rows.scores());
    return sum(scores.forOutputs(rows.scores()), Vectors.joined(rows.targets()), weights)
        .times(rows.inverseWeight());
  }

  public ConvexFunction mean(Operator scores, double[] targets, double[] weights) {
    double total = Require.positive("the sum of the weights", Arrays.stream(weights).sum());
    return sum(scores, targets, weights).times(1 / total);
  }

  @Override
  public double mean(double[][] scores, Observations rows) {
    double[][] targets = rows.targets();
    double[] weights = rows.data().weights();
    double sum = 0;
    for (int k = 0; k < scores.length; k++) {
      sum += mean(scores[k], targets[k], weights);
    }
    return sum;
  }

  /** Returns the weighted mean loss of one output's scores. */
  public double mean(double[] scores, double[] targets, double[] weights) {
    double[] z = new double[scores.length];
    double total = 0;
    for (int i = 0; i < z.length; i++) {
      z[i] = weights[i] > 0 ? sign(targets[i]) * scores[i] + constant(targets[i]) : 0;
      total += weights[i];
    }
    return function.sum(z, weights) / Require.positive("the sum of the weights", total);
  }

  private ConvexFunction sum(Operator scores, double[] targets, double[] weights) {
    Operator argument =
        scores
            .withSigns(Arrays.stream(targets).map(this::sign).toArray())
            .plus(Arrays.stream(targets).map(this::constant).toArray());
    return Functions.sum(function, argument, weights);
  }

  @Override
  public double[] bestIntercepts(Observations rows) {
    double[] offsets = rows.data().offsets();
    double[] weights = rows.data().weights();
    return Arrays.stream(rows.targets())
        .mapToDouble(y -> bestIntercept(y, offsets, weights))
        .toArray();
  }

  private double bestIntercept(double[] targets, double[] offsets, double[] weights) {
    double[] shifted = new double[targets.length];
    Arrays.setAll(shifted, i -> targets[i] - offsets[i]);
    double reach = margin.isPresent() ? LARGEST_LOG_ODDS : 0;
    double low = Arrays.stream(shifted).min().orElseThrow() - reach;
    double high = Arrays.stream(shifted).max().orElseThrow() + reach;
    // One huge response widens the bracket, so the accuracy is measured by the usual ones.
    double accuracy = 1e-15 * Math.max(reach, Magnitudes.usualSize(shifted, weights));
    while (high - low > accuracy) {
      double middle = low / 2 + high / 2;
      if (middle <= low || middle >= high) {
        break;
      }
      if (Vectors.mean(weights, i -> slope(targets[i], middle + offsets[i])) < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  @Override
  public double[][] slopes(Observations rows, double[][] scores) {
    return rows.slopes(scores, this::slope);
  }

  private double slope(double target, double score) {
    return sign(target) * slope.applyAsDouble(sign(target) * score + constant(target));
  }

  @Override
  public Predicted predicted(boolean twoClasses) {
    return twoClasses ? Predicted.ONE_OF_TWO_CLASSES : Predicted.NUMBER;
  }

  @Override
  public boolean hasDeviance(boolean twoClasses) {
    return likelihood && twoClasses;
  }
}
