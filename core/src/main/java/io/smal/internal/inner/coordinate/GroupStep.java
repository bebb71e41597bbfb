package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.GROUP;

import java.util.Arrays;

/**
 * Minimises in one group, by proximal steps on the group's own small Hessian. Their metric is the
 * diagonal that Gershgorin's theorem puts above it.
 */
final class GroupStep {
  private static final int MOST_STEPS = 12;

  /** The steps end once their square has shrunk to this share of the first's. */
  private static final double SHRINKAGE = 0.1;

  private static final int MOST_NEWTON_STEPS = 50;

  /** Newton's method squares this error of the norm in its last step. */
  private static final double ROOT_ACCURACY = 1e-7;

  private final LossModel model;
  private final Levels levels;
  private final int first;
  private final int size;
  private final double[][] hessian;
  private final double[] metric;
  private final double[] slopes;
  private final double[] pulls;
  private final double[] point;
  private final double[] steps;
  private double norm;

  GroupStep(LossModel model, Levels levels, int block, LossModel.Pass pass) {
    this.model = model;
    this.levels = levels;
    first = levels.starts[block];
    size = levels.starts[block + 1] - first;
    hessian = pass.hessian(first, size);
    metric = new double[size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        if (hessian[i][i] > 0 && hessian[j][j] > 0) {
          metric[i] += Math.abs(hessian[i][j]) * Math.sqrt(hessian[i][i] / hessian[j][j]);
        }
      }
    }
    slopes = new double[size];
    pulls = new double[size];
    point = new double[size];
    steps = new double[size];
  }

  /** Moves the group, and returns the step's squared length in the Hessian's diagonal. */
  double take(LossModel.Pass pass) {
    pass.slopes(first, slopes);
    System.arraycopy(model.x, first, point, 0, size);
    double goal = SHRINKAGE * proximalStep();
    for (int taken = 1; taken < MOST_STEPS && proximalStep() > goal; ) {
      taken++;
    }
    double squares = 0;
    for (int i = 0; i < size; i++) {
      steps[i] = point[i] - model.x[first + i];
      squares += hessian[i][i] * steps[i] * steps[i];
    }
    if (!Arrays.equals(point, 0, size, model.x, first, first + size)) {
      pass.steps(first, steps);
      System.arraycopy(point, 0, model.x, first, size);
    }
    return squares;
  }

  private double proximalStep() {
    double length = 0;
    for (int i = 0; i < size; i++) {
      double pull = metric[i] > 0 ? metric[i] * point[i] - slopes[i] : 0;
      pulls[i] = Sweeps.softThreshold(pull, levels.threshold(first + i));
      double share = pulls[i] / levels.members[first + i];
      length += share * share;
    }
    boolean rests = Math.sqrt(length) <= levels.level[GROUP];
    norm = rests ? 0 : solveForNorm();
    double squares = 0;
    for (int i = 0; i < size; i++) {
      double to = rests || pulls[i] == 0 ? 0 : norm * pulls[i] / divisor(i, norm);
      double step = to - point[i];
      point[i] = to;
      squares += metric[i] * step * step;
      for (int j = 0; j < size; j++) {
        slopes[j] += step * hessian[i][j];
      }
    }
    return squares;
  }

  private double divisor(int i, double t) {
    double member = levels.members[first + i];
    return (metric[i] + levels.ridge(first + i)) * t + levels.level[GROUP] * member * member;
  }

  /** The new norm t has {@code |member pull / divisor(t)| = 1}, whose inverse is concave in t. */
  private double solveForNorm() {
    if (levels.level[GROUP] == 0) {
      return 1;
    }
    double t = norm;
    for (int steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
      double squares = 0;
      double decline = 0;
      for (int i = 0; i < size; i++) {
        double inverse = 1 / divisor(i, t);
        double share = levels.members[first + i] * pulls[i] * inverse;
        squares += share * share;
        decline += share * share * (metric[i] + levels.ridge(first + i)) * inverse;
      }
      double step = squares * (Math.sqrt(squares) - 1) / decline;
      t = Math.max(0, t + step);
      if (Math.abs(step) <= ROOT_ACCURACY * t) {
        break;
      }
    }
    return t;
  }
}
