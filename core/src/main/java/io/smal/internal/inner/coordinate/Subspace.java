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

  private record Step(double[] step, double[] image, double[] covector) {}

  private final LossModel model;
  private final Levels levels;
  private final VectorKernels vectors;
  private final UpdatedCholesky factor;
  private final List<Step> history = new ArrayList<>();
  private final double[] lengths = new double[MEMORY + 1];

  Subspace(LossModel model, Levels levels, Backend backend) {
    this.model = model;
    this.levels = levels;
    vectors = model.vectors;
    factor = new UpdatedCholesky(backend);
  }

  /** Forgets the steps, whose images a new expansion has changed. */
  void forget() {
    history.clear();
  }

  /** Extrapolates from the step that has just been taken. It takes the arrays over. */
  void extrapolate(double[] step, double[] image) {
    history.add(0, new Step(step, image, new double[0]));
    if (history.size() > MEMORY) {
      history.remove(MEMORY);
    }
    confineToFace();
    Step newest = history.get(0);
    List<Step> basis = new ArrayList<>(history);
    if (levels.budgets.length > 0) {
      // Scaling the point is always a way to meet a budget.
      double[] ofPoint = model.imageOfPoint();
      basis.add(0, new Step(model.x, ofPoint, model.covector(model.x, ofPoint)));
    }
    double[][] steps = new double[basis.size()][];
    double[][] images = new double[basis.size()][];
    double[][] covectors = new double[basis.size()][];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = basis.get(i).step;
      images[i] = basis.get(i).image;
      covectors[i] = basis.get(i).covector;
    }
    double[] shares = newtonStep(steps, images, covectors);
    for (int trial = 0; trial < MOST_TRIALS && !tryStep(steps, images, shares, newest); trial++) {
      for (int i = 0; i < shares.length; i++) {
        shares[i] /= 4;
      }
    }
  }

  /** Takes the coefficients that have come to rest out of every step. */
  private void confineToFace() {
    int[] resting = levels.resting(model.x);
    for (int i = 0; i < history.size(); i++) {
      Step each = history.get(i);
      boolean changed = i == 0;
      for (int k : resting) {
        if (each.step[k] != 0) {
          model.addImage(k, -each.step[k], each.image);
          each.step[k] = 0;
          changed = true;
        }
      }
      if (changed) {
        history.set(i, new Step(each.step, each.image, model.covector(each.step, each.image)));
      }
    }
  }

  private double[] newtonStep(double[][] steps, double[][] images, double[][] covectors) {
    int count = steps.length;
    int width = model.x.length;
    double[][] hessian = new double[count][count];
    double[] ofLoss = new double[count];
    vectors.innerProducts(covectors, 0, count, images, 0, count, model.drift.length, hessian);
    Arrays.setAll(ofLoss, i -> model.slopeAlong(steps[i], covectors[i]));
    Arrays.setAll(lengths, i -> i < count ? Math.sqrt(Math.abs(hessian[i][i])) : 0);
    double[][] slopes = measureSlopes();
    double[][] ofMeasures = new double[KINDS][count];
    for (int kind = 0; kind < KINDS; kind++) {
      vectors.dots(steps, 0, count, slopes[kind], width, ofMeasures[kind]);
    }
    if (levels.level[RIDGE] > 0 || levels.level[GROUP] > 0) {
      addMeasureCurvature(steps, slopes[GROUP], hessian);
    }
    factor.clear();
    factor.append(hessian);
    return new NewtonStep(factor, model, levels, ofLoss, ofMeasures).direction(LEVEL_RATIO);
  }

  private double[][] measureSlopes() {
    double[] x = model.x;
    double[][] slopes = new double[KINDS][x.length];
    for (int block = 0; block < levels.blocks(); block++) {
      double norm = levels.isGroup(block) ? levels.groupNorm(block, x) : 0;
      double inverse = norm > 0 ? 1 / norm : 0;
      for (int k = levels.starts[block]; k < levels.starts[block + 1]; k++) {
        slopes[L1][k] = Math.signum(x[k]) * levels.sizes[k];
        slopes[RIDGE][k] = levels.squares[k] * x[k];
        slopes[GROUP][k] = levels.members[k] * levels.members[k] * x[k] * inverse;
      }
    }
    return slopes;
  }

  /** A group's norm with the slope s has the Hessian {@code (members^2 - s s') / norm}. */
  private void addMeasureCurvature(double[][] steps, double[] groupSlopes, double[][] hessian) {
    int count = steps.length;
    double[] diagonal = new double[model.x.length];
    double[][] radial = new double[count][levels.blocks()];
    for (int block = 0; block < levels.blocks(); block++) {
      double norm = levels.isGroup(block) ? levels.groupNorm(block, model.x) : 0;
      double pull = norm > 0 ? levels.level[GROUP] / norm : 0;
      for (int k = levels.starts[block]; k < levels.starts[block + 1]; k++) {
        diagonal[k] = levels.ridge(k) + pull * levels.members[k] * levels.members[k];
      }
      for (int i = 0; pull > 0 && i < count; i++) {
        double sum = 0;
        for (int k = levels.starts[block]; k < levels.starts[block + 1]; k++) {
          sum += groupSlopes[k] * steps[i][k];
        }
        radial[i][block] = Math.sqrt(pull) * sum;
      }
    }
    for (int i = 0; i < count; i++) {
      double[] curved = new double[diagonal.length];
      Vectors.addWeighted(1, steps[i], diagonal, curved);
      for (int j = 0; j <= i; j++) {
        hessian[i][j] +=
            vectors.dot(curved, steps[j], curved.length)
                - vectors.dot(radial[i], radial[j], levels.blocks());
      }
    }
  }

  /** Takes a combination of steps, cut off at the face's edges, if the Lagrangian then falls. */
  private boolean tryStep(double[][] steps, double[][] images, double[] shares, Step newest) {
    double[] x = model.x;
    double[] to = new double[x.length];
    double[] image = new double[model.drift.length];
    vectors.combine(steps, 0, shares.length, shares, x.length, to);
    vectors.combine(images, 0, shares.length, shares, image.length, image);
    vectors.addScaled(1, x, to, x.length);
    double[] kept = levels.cutOff(x, to);
    for (int k = 0; k < to.length; k++) {
      if (kept[k] != to[k]) {
        model.addImage(k, kept[k] - to[k], image);
        to[k] = kept[k];
      }
    }
    double[] step = Vectors.difference(to, x);
    double[] covector = model.covector(step, image);
    double parts = 0;
    boolean magnified = false;
    for (int i = 0; i < shares.length; i++) {
      parts += Math.abs(shares[i]) * lengths[i];
      magnified |= Math.abs(shares[i]) > MAGNIFICATION;
    }
    if (magnified
        || parts > CANCELLATION * Math.sqrt(Math.abs(vectors.dot(covector, image, image.length)))) {
      image = model.image(step);
      covector = model.covector(step, image);
    }
    double change =
        model.slopeAlong(step, covector)
            + vectors.dot(covector, image, image.length) / 2
            + levels.change(x, to);
    if (!(change <= 0)) {
      return false;
    }
    model.move(to, image);
    vectors.addScaled(1, step, newest.step, step.length);
    vectors.addScaled(1, image, newest.image, image.length);
    vectors.addScaled(1, covector, newest.covector, image.length);
    return true;
  }
}
