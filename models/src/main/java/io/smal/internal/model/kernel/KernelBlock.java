package io.smal.internal.model.kernel;

import io.smal.Monitor;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * The smoothed dual over a working set of rows, with all others fixed. It is maximised by a
 * sequence of quadratic models. With fixed weights the first is exact.
 */
final class KernelBlock {
  /** The rows outside will change the problem, so its violation is only cut to this share. */
  private static final double ACCURACY = 0.1;

  private static final int MOST_MODELS = 20;

  /** The line search may cut a step to 2 to the minus this, as a kernel on huge values needs. */
  private static final int BISECTIONS = 60;

  private final double[][][] kernels;
  private final double[] targets;
  private final double[] lower;
  private final double[] upper;
  private final double[] a;

  /** Each kernel's product with all coefficients, on the working set. */
  private final double[][] products;

  private final double[] levels;
  private final SmoothedWeights weights;

  /** Room for the curvature, whose rows are made when they are first needed. */
  private final double[][] sum;

  KernelBlock(
      KernelDual dual,
      KernelDual.Point at,
      int[] set,
      double[][][] kernels,
      SmoothedWeights weights) {
    this.kernels = kernels;
    this.weights = weights;
    targets = Vectors.pick(dual.hinge().targets(), set);
    lower = Arrays.stream(set).mapToDouble(dual::lower).toArray();
    upper = Arrays.stream(set).mapToDouble(dual::upper).toArray();
    a = Vectors.pick(at.a(), set);
    products =
        at.products().stream()
            .map(product -> Arrays.stream(set).mapToDouble(product::value).toArray())
            .toArray(double[][]::new);
    levels = at.levels();
    sum = new double[set.length][];
    removeImbalance(at.imbalance());
  }

  /** Takes what rounding has left in the sum of all coefficients from the first that has room. */
  private void removeImbalance(double imbalance) {
    for (int i = 0; i < a.length; i++) {
      if (Math.min(a[i] - lower[i], upper[i] - a[i]) > 2 * Math.abs(imbalance)) {
        double[] balanced = a.clone();
        balanced[i] -= imbalance;
        new Segment(balanced).follow(1);
        return;
      }
    }
  }

  /** Returns better coefficients for the working set. */
  double[] solve(Monitor monitor) {
    double accuracy = 0;
    for (int model = 0; model < MOST_MODELS && monitor.ending().isEmpty(); model++) {
      double[] theta = weights.at(levels);
      double[] scores = combined(theta, products);
      double[] slopes = targets.clone();
      KernelLoops.addScaled(-1, scores, slopes, a.length);
      double violation = BoxProgram.violation(lower, upper, a, slopes);
      accuracy = model == 0 ? ACCURACY * violation : accuracy;
      if (!(violation > Math.max(0, accuracy))) {
        break;
      }
      Optional<double[][]> curvature = curvature(theta, scores, monitor);
      if (curvature.isEmpty()) {
        break;
      }
      double[] end = a.clone();
      new BoxProgram(curvature.get(), lower, upper, end, slopes)
          .solve(weights.isConstant() ? accuracy : accuracy / 2, monitor);
      if (weights.isConstant()) {
        return end;
      }
      Segment segment = new Segment(end);
      segment.follow(segment.bestLength());
    }
    return a;
  }

  private double[] combined(double[] factors, double[][] vectors) {
    double[] total = new double[a.length];
    for (int k = 0; k < factors.length; k++) {
      if (factors[k] != 0) {
        KernelLoops.addScaled(factors[k], vectors[k], total, total.length);
      }
    }
    return total;
  }

  /**
   * Returns {@code sum theta_m (K_m + (r - 1) t_m v_m v_m')}, with {@code v_m = K_m a / t_m -
   * scores / value}. The second term is how the weights answer a change in a. It gives nothing if
   * time runs out first.
   */
  private Optional<double[][]> curvature(double[] theta, double[] scores, Monitor monitor) {
    if (kernels.length == 1) {
      return Optional.of(kernels[0]);
    }
    double value = Vectors.dot(theta, levels);
    double[] factors = new double[theta.length];
    double[][] v = new double[theta.length][a.length];
    for (int m : Vectors.where(theta.length, k -> theta[k] * levels[k] > 0)) {
      factors[m] = (weights.power() - 1) * theta[m] * levels[m];
      Arrays.setAll(v[m], i -> products[m][i] / levels[m] - scores[i] / value);
    }
    for (int i = 0; i < a.length; i++) {
      if (monitor.isOutOfTime()) {
        return Optional.empty();
      }
      sum[i] = sum[i] == null ? new double[a.length] : sum[i];
      Arrays.fill(sum[i], 0);
      for (int m = 0; m < theta.length; m++) {
        KernelLoops.addScaled(theta[m], kernels[m][i], sum[i], a.length);
        KernelLoops.addScaled(factors[m] * v[m][i], v[m], sum[i], a.length);
      }
    }
    return Optional.of(sum);
  }

  /**
   * The line from a to another point, along which each level is {@code t + s rise + s^2 bend / 2}.
   */
  private final class Segment {
    private final double[] end;
    private final double[] d = new double[a.length];
    private final double[][] curved = new double[kernels.length][];
    private final double[] rises = new double[kernels.length];
    private final double[] bends = new double[kernels.length];

    Segment(double[] end) {
      this.end = end;
      Arrays.setAll(d, i -> end[i] - a[i]);
      for (int m = 0; m < kernels.length; m++) {
        curved[m] = combined(d, kernels[m]);
        rises[m] = Vectors.dot(products[m], d);
        bends[m] = Math.max(0, Vectors.dot(curved[m], d));
      }
    }

    private double[] levelsAt(double s) {
      double[] moved = new double[levels.length];
      Arrays.setAll(moved, m -> Math.max(0, levels[m] + s * (rises[m] + s * bends[m] / 2)));
      return moved;
    }

    private double slope(double s) {
      double[] theta = weights.at(levelsAt(s));
      return Vectors.dot(targets, d) - Vectors.dot(theta, rises) - s * Vectors.dot(theta, bends);
    }

    /** The whole step leaves variables on their bounds, so it is taken if it is sure to gain. */
    double bestLength() {
      // The slope falls, so half of this sum is at most the whole step's gain.
      if (slope(0.5) + slope(1) >= 0) {
        return 1;
      }
      double below = 0;
      double above = 1;
      for (int k = 0; k < BISECTIONS; k++) {
        double middle = (below + above) / 2;
        if (slope(middle) > 0) {
          below = middle;
        } else {
          above = middle;
        }
      }
      return below;
    }

    void follow(double s) {
      System.arraycopy(levelsAt(s), 0, levels, 0, levels.length);
      for (int m = 0; m < kernels.length; m++) {
        KernelLoops.addScaled(s, curved[m], products[m], a.length);
      }
      Arrays.setAll(
          a, i -> s == 1 ? end[i] : Math.max(lower[i], Math.min(upper[i], a[i] + s * d[i])));
    }
  }
}
