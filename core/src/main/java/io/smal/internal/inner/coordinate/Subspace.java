package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.GROUP;
import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.L1;
import static io.smal.internal.problem.SeparableMeasures.RIDGE;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.VectorKernels;
import io.smal.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Accelerates the sweeps as conjugate gradients would, by Newton's step within the span of the last
 * few steps. Their images are known, so this reads no data. It also finds the budgets' multipliers.
 *
 * <p>It reuses its long vectors, since fresh memory would push the columns out of the cache.
 */
final class Subspace {
  private static final int MEMORY = 5;

  /** A small subspace misjudges how far a multiplier should move, so this ratio limits it. */
  static final double LEVEL_RATIO = 2;

  private static final int MOST_TRIALS = 3;

  /** An image is taken afresh from the data if its parts are so many times as long as itself. */
  private static final double CANCELLATION = 30;

  /** So it is if a share exceeds this: a step differs from its image by the point's rounding. */
  private static final double MAGNIFICATION = 1e4;

  /** A step in the coefficients, and its image. */
  static final class Step {
    final double[] step;
    final double[] image;
    private double[] covector = {};

    Step(double[] step, double[] image) {
      this.step = step;
      this.image = image;
    }
  }

  private final LossModel model;
  private final Levels levels;
  private final VectorKernels vectors;
  private final UpdatedCholesky factor;
  private final int width;
  private final int height;

  /** The newest first. */
  private final List<Step> history = new ArrayList<>();

  private final List<Step> unused = new ArrayList<>();
  private final double[] lengths = new double[MEMORY + 1];
  private final double[][] measureSlopes;
  private final int[] resting;
  private final double[] end;
  private final double[] scratch;

  Subspace(LossModel model, Levels levels, Backend backend) {
    this.model = model;
    this.levels = levels;
    vectors = model.vectors;
    factor = new UpdatedCholesky(backend);
    width = model.x.length;
    height = model.drift.length;
    measureSlopes = new double[KINDS][width];
    resting = new int[width];
    end = new double[width];
    scratch = new double[width];
  }

  /** Forgets the steps, whose images a new expansion has changed. */
  void forget() {
    unused.addAll(history);
    history.clear();
  }

  /** Returns room for a step, with anything in it. */
  Step room() {
    return unused.isEmpty()
        ? new Step(new double[width], new double[height])
        : unused.remove(unused.size() - 1);
  }

  /** Extrapolates from the step that has just been taken. It takes the arrays over. */
  void extrapolate(Step taken) {
    history.add(0, taken);
    if (history.size() > MEMORY) {
      unused.add(history.remove(MEMORY));
    }
    confineToFace();
    List<Step> basis = new ArrayList<>(history);
    Step point = room();
    if (levels.budgets.length > 0) {
      // Scaling the point is always a way to meet a budget.
      model.imageOfPoint(point.image);
      basis.add(0, new Step(model.x, point.image));
      findCovector(basis.get(0));
    }
    double[][] steps = new double[basis.size()][];
    double[][] covectors = new double[basis.size()][];
    double[][] images = new double[basis.size() + 1][];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = basis.get(i).step;
      covectors[i] = basis.get(i).covector;
      images[i] = basis.get(i).image;
    }
    images[steps.length] = model.drift;
    double[] shares = newtonStep(steps, images, covectors);
    Step trial = room();
    for (int t = 0; t < MOST_TRIALS && !tryStep(steps, images, shares, trial); t++) {
      for (int i = 0; i < shares.length; i++) {
        shares[i] /= 4;
      }
    }
    unused.add(point);
    unused.add(trial);
  }

  /** Takes the coefficients that have come to rest out of every step. */
  private void confineToFace() {
    int count = levels.resting(model.x, resting);
    for (int i = 0; i < history.size(); i++) {
      Step each = history.get(i);
      boolean changed = false;
      Arrays.fill(scratch, 0);
      for (int r = 0; r < count; r++) {
        int k = resting[r];
        if (each.step[k] != 0) {
          scratch[k] = -each.step[k];
          each.step[k] = 0;
          changed = true;
        }
      }
      if (changed) {
        model.addImage(scratch, each.image);
      }
      if (changed || i == 0) {
        findCovector(each);
      }
    }
  }

  private void findCovector(Step of) {
    of.covector = model.covector(of.step, of.image);
  }

  /** The images end with the drift, so that one pass gives the slopes too. */
  private double[] newtonStep(double[][] steps, double[][] images, double[][] covectors) {
    int count = steps.length;
    double[][] hessian = new double[count][count + 1];
    vectors.innerProducts(covectors, 0, count, images, 0, count + 1, height, hessian);
    double[] ofLoss = new double[count];
    vectors.dots(steps, 0, count, model.slopes, width, ofLoss);
    for (int i = 0; i < count; i++) {
      ofLoss[i] += hessian[i][count];
      lengths[i] = Math.sqrt(Math.abs(hessian[i][i]));
    }
    findMeasureSlopes();
    double[][] ofMeasures = new double[KINDS][count];
    for (int kind = 0; kind < KINDS; kind++) {
      if (levels.has(kind)) {
        vectors.dots(steps, 0, count, measureSlopes[kind], width, ofMeasures[kind]);
      }
    }
    if (levels.level[RIDGE] > 0 || levels.level[GROUP] > 0) {
      addMeasureCurvature(steps, hessian);
    }
    factor.clear();
    factor.append(hessian);
    return new NewtonStep(factor, model, levels, ofLoss, ofMeasures).direction(LEVEL_RATIO);
  }

  private void findMeasureSlopes() {
    double[] x = model.x;
    for (int k = 0; levels.has(L1) && k < width; k++) {
      measureSlopes[L1][k] = Math.signum(x[k]) * levels.sizes[k];
    }
    for (int k = 0; levels.has(RIDGE) && k < width; k++) {
      measureSlopes[RIDGE][k] = levels.squares[k] * x[k];
    }
    for (int block = 0; levels.has(GROUP) && block < levels.blocks(); block++) {
      double norm = levels.groupNorm(block, x);
      double inverse = norm > 0 ? 1 / norm : 0;
      for (int k = levels.starts[block]; k < levels.starts[block + 1]; k++) {
        measureSlopes[GROUP][k] = levels.members[k] * levels.members[k] * x[k] * inverse;
      }
    }
  }

  /** A group's norm with the slope s has the Hessian {@code (members^2 - s s') / norm}. */
  private void addMeasureCurvature(double[][] steps, double[][] hessian) {
    int count = steps.length;
    double[] diagonal = end;
    double[] radial = new double[count];
    for (int block = 0; block < levels.blocks(); block++) {
      double norm = levels.isGroup(block) ? levels.groupNorm(block, model.x) : 0;
      double pull = norm > 0 ? levels.level[GROUP] / norm : 0;
      int from = levels.starts[block];
      int to = levels.starts[block + 1];
      for (int k = from; k < to; k++) {
        diagonal[k] = levels.ridge(k) + pull * levels.members[k] * levels.members[k];
      }
      for (int i = 0; pull > 0 && i < count; i++) {
        double sum = 0;
        for (int k = from; k < to; k++) {
          sum += measureSlopes[GROUP][k] * steps[i][k];
        }
        radial[i] = sum;
        for (int j = 0; j <= i; j++) {
          hessian[i][j] -= pull * sum * radial[j];
        }
      }
    }
    double[] row = new double[count];
    for (int i = 0; i < count; i++) {
      Arrays.fill(scratch, 0);
      Vectors.addWeighted(1, steps[i], diagonal, scratch);
      vectors.dots(steps, 0, i + 1, scratch, width, row);
      vectors.addScaled(1, row, hessian[i], i + 1);
    }
  }

  /** Takes a combination of steps, cut off at the face's edges, if the Lagrangian then falls. */
  private boolean tryStep(double[][] steps, double[][] images, double[] shares, Step trial) {
    double[] x = model.x;
    double[] step = trial.step;
    double[] image = trial.image;
    Arrays.fill(end, 0);
    Arrays.fill(image, 0);
    vectors.combine(steps, 0, shares.length, shares, width, end);
    vectors.combine(images, 0, shares.length, shares, height, image);
    vectors.addScaled(1, x, end, width);
    if (levels.cutOff(x, end, scratch)) {
      model.addImage(scratch, image);
    }
    Vectors.subtract(end, x, step);
    double parts = 0;
    boolean magnified = false;
    for (int i = 0; i < shares.length; i++) {
      parts += Math.abs(shares[i]) * lengths[i];
      magnified |= Math.abs(shares[i]) > MAGNIFICATION;
    }
    double[] covector = model.covector(step, image);
    double curvature = vectors.dot(covector, image, height);
    if (magnified || parts > CANCELLATION * Math.sqrt(Math.abs(curvature))) {
      image = model.image(step);
      covector = model.covector(step, image);
      curvature = vectors.dot(covector, image, height);
    }
    if (!(model.slopeAlong(step, covector) + curvature / 2 + levels.change(x, end) <= 0)) {
      return false;
    }
    model.move(end, image);
    Step newest = history.get(0);
    vectors.addScaled(1, step, newest.step, width);
    vectors.addScaled(1, image, newest.image, height);
    if (newest.covector != newest.image) {
      vectors.addScaled(1, covector, newest.covector, height);
    }
    return true;
  }
}
