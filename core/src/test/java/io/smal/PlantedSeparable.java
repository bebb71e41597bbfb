package io.smal;

import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A random problem of a smooth loss and separable measures whose solution is known. The point and
 * the rows' values come first, and each column is then bent until the point is optimal.
 */
final class PlantedSeparable {
  private static final int GROUP_SIZE = 4;

  final Problem problem;
  final double[] solution;
  final double optimum;

  /** The multiplier of the budget named l1, if there is one. */
  final double l1Level;

  final boolean l1IsBudget;

  private final SplittableRandom random;
  private final int rows;
  private final int width;
  private final int kindOfLoss;
  private final double[] sizes;
  private final double ridgeLevel;
  private final double groupLevel;
  private final double fusedLevel;

  /** The subgradient of each difference's size, between a zero at each end. */
  private final double[] jumps;

  private final double lower;
  private final double upper;

  PlantedSeparable(long seed) {
    random = new SplittableRandom(seed);
    fusedLevel = chance(0.2) ? random.nextDouble(0.5, 2) : 0;
    boolean fused = fusedLevel > 0;
    rows = random.nextInt(fused ? 50 : 30, 90);
    width = GROUP_SIZE * random.nextInt(2, fused || random.nextBoolean() ? 8 : 90);
    kindOfLoss = fused ? 0 : random.nextInt(3);
    groupLevel = !fused && chance(0.3) ? random.nextDouble(0.5, 2) : 0;
    l1Level = groupLevel == 0 || chance(0.5) ? random.nextDouble(0.5, 2) : 0;
    ridgeLevel = !fused && chance(0.3) ? random.nextDouble(0.1, 2) : 0;
    boolean bounded = !fused && groupLevel == 0 && chance(0.3);
    lower = bounded ? 0 : Double.NEGATIVE_INFINITY;
    upper = bounded ? 1 : Double.POSITIVE_INFINITY;
    sizes = random.doubles(width, 0.5, 2).toArray();
    boolean intercept = random.nextBoolean();
    solution = new double[intercept ? width + 1 : width];
    drawSolution();
    jumps = new double[width + 1];
    for (int j = 1; j < width; j++) {
      double jump = solution[j] - solution[j - 1];
      jumps[j] = jump == 0 ? random.nextDouble(-0.95, 0.95) : Math.signum(jump);
    }
    ConvexFunction loss = loss(intercept);
    l1IsBudget = l1Level > 0 && random.nextBoolean();

    ConvexFunction l1 = Functions.sum(Elementwise.absolute(), Operator.identity(width), sizes);
    ConvexFunction ridge = Functions.halfSquaredNorm().of(Operator.identity(width));
    int[] groups = IntStream.generate(() -> GROUP_SIZE).limit(width / GROUP_SIZE).toArray();
    ConvexFunction group = Functions.groupNorms(groups).of(Operator.identity(width));
    ConvexFunction variation = Functions.l1().of(Operator.differences(width));
    boolean fusedIsBudget = fused && random.nextBoolean();
    boolean groupIsBudget = groupLevel > 0 && random.nextBoolean();
    boolean ridgeIsBudget = ridgeLevel > 0 && groupLevel == 0 && random.nextBoolean();
    ConvexFunction objective =
        loss.plus(l1.times(l1IsBudget ? 0 : l1Level))
            .plus(group.times(groupIsBudget ? 0 : groupLevel))
            .plus(variation.times(fusedIsBudget ? 0 : fusedLevel))
            .plus(ridge.times(ridgeIsBudget ? 0 : ridgeLevel));
    Problem stated = Problem.minimize(objective);
    stated = l1IsBudget ? stated.subjectTo("l1", l1.atMost(l1.value(solution))) : stated;
    stated = groupIsBudget ? stated.subjectTo("g", group.atMost(group.value(solution))) : stated;
    stated = ridgeIsBudget ? stated.subjectTo("r", ridge.atMost(ridge.value(solution))) : stated;
    Constraint variationBudget = variation.atMost(variation.value(solution));
    stated = fusedIsBudget ? stated.subjectTo("tv", variationBudget) : stated;
    problem = stated.within(Domain.box(filled(lower), filled(upper)));
    optimum = objective.value(solution);
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private double[] filled(double value) {
    double[] filled = new double[width];
    Arrays.fill(filled, value);
    return filled;
  }

  /**
   * The first coefficient is always in use, and the second is sometimes exempt from the l1 norm.
   */
  private void drawSolution() {
    for (int first = 0; first < width; first += GROUP_SIZE) {
      boolean inUse = first == 0 || chance(16.0 / Math.max(width, 32));
      for (int j = first; inUse && j < first + GROUP_SIZE; j++) {
        double value = j == 0 ? 0.5 : l1Level > 0 && chance(0.3) ? 0 : random.nextGaussian();
        value = fusedLevel > 0 && j > 0 && chance(0.7) ? solution[j - 1] : value;
        solution[j] = Math.max(lower, Math.min(upper, value));
      }
    }
    sizes[1] = groupLevel + fusedLevel == 0 && upper > 1 && chance(0.3) ? 0 : sizes[1];
    Arrays.fill(solution, width, solution.length, 0.7);
  }

  /** Returns the slope that the loss must have in a coefficient. */
  private double wantedSlope(int j) {
    double x = solution[j];
    int first = j - j % GROUP_SIZE;
    double squares = 0;
    for (int k = first; k < first + GROUP_SIZE; k++) {
      squares += solution[k] * solution[k];
    }
    double sign = x == 0 ? random.nextDouble(-0.95, 0.95) : Math.signum(x);
    double share = squares > 0 ? x / Math.sqrt(squares) : random.nextDouble(-0.45, 0.45);
    double held = x == upper ? random.nextDouble() : x == lower ? -random.nextDouble(3) : 0;
    return -(l1Level * sizes[j] * sign
        + ridgeLevel * x
        + groupLevel * share
        + fusedLevel * (jumps[j] - jumps[j + 1])
        + held);
  }

  private ConvexFunction loss(boolean intercept) {
    double[] z = IntStream.range(0, rows).mapToDouble(i -> random.nextGaussian()).toArray();
    double[] weights = random.doubles(rows).map(w -> w < 0.1 ? 0 : 2 * w).toArray();
    double[] signs = random.ints(rows, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
    double[] slopes = new double[rows];
    Arrays.setAll(slopes, i -> weights[i] * signs[i] * derivative(z[i]));
    // The intercept is at its best when the slopes sum to zero.
    double up = Arrays.stream(slopes).filter(slope -> slope > 0).sum();
    double down = up - Arrays.stream(slopes).sum();
    for (int i = 0; i < rows; i++) {
      double factor = slopes[i] > 0 ? down / up : 1;
      weights[i] *= factor;
      slopes[i] *= factor;
    }
    double[] scales = random.doubles(width, 0.5, 2).toArray();
    double[][] features = features(slopes, scales);
    double[] offsets = new double[rows];
    for (int i = 0; i < rows; i++) {
      double score = intercept ? solution[width] : 0;
      for (int j = 0; j < width; j++) {
        score += features[i][j] * scales[j] * solution[j];
      }
      offsets[i] = z[i] - signs[i] * score;
    }
    Operator scores = Operator.of(stored(features)).scaleColumns(scales);
    Elementwise function =
        kindOfLoss == 0
            ? Elementwise.halfSquare()
            : kindOfLoss == 1 ? Elementwise.softplus() : Elementwise.huber(1);
    return Functions.sum(
        function,
        (intercept ? scores.withIntercept() : scores).withSigns(signs).plus(offsets),
        weights);
  }

  private double derivative(double z) {
    return kindOfLoss == 0
        ? z
        : kindOfLoss == 1 ? 1 / (1 + Math.exp(-z)) : Math.max(-1, Math.min(1, z));
  }

  private double[][] features(double[] slopes, double[] scales) {
    double common = groupLevel == 0 && random.nextBoolean() ? 5 : 0.5;
    double[] shared = random.doubles(rows, 0, common).toArray();
    double squares = Arrays.stream(slopes).map(slope -> slope * slope).sum();
    double[][] features = new double[rows][width];
    for (int j = 0; j < width; j++) {
      double lack = wantedSlope(j) / scales[j];
      for (int i = 0; i < rows; i++) {
        features[i][j] = shared[i] + random.nextGaussian();
        lack -= features[i][j] * slopes[i];
      }
      for (int i = 0; i < rows; i++) {
        features[i][j] += lack * slopes[i] / squares;
      }
    }
    return features;
  }

  private Matrix stored(double[][] features) {
    return random.nextBoolean()
        ? Matrix.of(features)
        : SparseMatrix.of(
            width,
            IntStream.rangeClosed(0, rows).map(i -> i * width).toArray(),
            IntStream.range(0, rows * width).map(k -> k % width).toArray(),
            Arrays.stream(features).flatMapToDouble(Arrays::stream).toArray());
  }
}
