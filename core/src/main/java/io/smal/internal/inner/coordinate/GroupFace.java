package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.GROUP;
import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.L1;
import static io.smal.internal.problem.SeparableMeasures.RIDGE;

import io.smal.internal.backend.Backend;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Newton's step in all the coefficients in use, for groups too correlated for sweeps. A group's
 * curvature changes with the point, so each step needs a new factor. Only sweeps bring groups in.
 */
final class GroupFace {
  /** The Hessian takes 8 bytes times the square of this. */
  private static final int LARGEST = 2000;

  private static final int MOST_HALVINGS = 12;

  /** Rounding cannot leave a step of this share short of its edge. */
  private static final double JUST_PAST = 1 + 1e-12;

  private final LossModel model;
  private final Levels levels;
  private final UpdatedCholesky factor;

  GroupFace(LossModel model, Levels levels, Backend backend) {
    this.model = model;
    this.levels = levels;
    factor = new UpdatedCholesky(backend);
  }

  private int[] inUse() {
    int[] resting = new int[model.x.length];
    int count = levels.resting(model.x, resting);
    return IntStream.range(0, model.x.length)
        .filter(k -> Arrays.binarySearch(resting, 0, count, k) < 0)
        .toArray();
  }

  /** Returns the work of a step, in the model's units. */
  double cost() {
    int[] places = inUse();
    double order = places.length;
    double lengths = Arrays.stream(places).mapToDouble(model::length).sum();
    return order == 0 || order > LARGEST
        ? Double.POSITIVE_INFINITY
        : order * (lengths * model.hessianRate() + order * order / 12);
  }

  /** Steps from the model's anchor, as far as the Lagrangian falls. */
  void step() {
    double[] x = model.x;
    int[] places = inUse();
    double[][] hessian = model.hessian(places, places);
    double[] ofLoss = new double[places.length];
    double[][] ofMeasures = new double[KINDS][places.length];
    for (int block = 0, i = 0; block < levels.blocks(); block++) {
      double norm = levels.isGroup(block) ? levels.groupNorm(block, x) : 0;
      double pull = norm > 0 ? levels.level[GROUP] / norm : 0;
      for (int first = i; i < places.length && places[i] < levels.starts[block + 1]; i++) {
        int k = places[i];
        double square = levels.members[k] * levels.members[k];
        ofLoss[i] = model.slopes[k];
        ofMeasures[L1][i] = Math.signum(x[k]) * levels.sizes[k];
        ofMeasures[RIDGE][i] = levels.squares[k] * x[k];
        ofMeasures[GROUP][i] = norm > 0 ? square * x[k] / norm : 0;
        // A group's norm with the slope s has the Hessian (members^2 - s s') / norm.
        for (int j = first; j <= i; j++) {
          hessian[i][j] +=
              pull * ((j == i ? square : 0) - ofMeasures[GROUP][i] * ofMeasures[GROUP][j]);
        }
        hessian[i][i] = Math.max(0, hessian[i][i]) + levels.ridge(k);
      }
    }
    factor.clear();
    factor.append(hessian);
    double[] direction =
        new NewtonStep(factor, model, levels, ofLoss, ofMeasures).direction(Subspace.LEVEL_RATIO);
    search(Maps.place(direction, places, new double[x.length]));
  }

  private void search(double[] direction) {
    double[] x = model.x;
    double edge = firstEdge(direction);
    double share = 1;
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      double[] to = x.clone();
      model.vectors.addScaled(share, direction, to, to.length);
      levels.cutOff(x, to, new double[x.length]);
      double[] step = Vectors.difference(to, x);
      double[] image = model.image(step);
      double[] covector = model.covector(step, image);
      double change =
          model.slopeAlong(step, covector)
              + model.vectors.dot(covector, image, image.length) / 2
              + levels.change(x, to);
      if (change <= 0) {
        model.move(to, image);
        return;
      }
      // Cutting off several coefficients can spoil a step, so one trial ends just past the first.
      share = share > edge && (halvings == 2 || share / 2 < edge) ? edge : share / 2;
    }
  }

  /** Returns a share of a direction that just takes a group or a coefficient through zero. */
  private double firstEdge(double[] direction) {
    double[] x = model.x;
    double fastest = 0;
    for (int block = 0; block < levels.blocks(); block++) {
      double along = 0;
      double squares = 0;
      for (int k = levels.starts[block]; k < levels.starts[block + 1]; k++) {
        along += levels.members[k] * x[k] * levels.members[k] * direction[k];
        squares += levels.members[k] * x[k] * levels.members[k] * x[k];
        fastest =
            levels.sizes[k] > 0 && x[k] != 0 ? Math.max(fastest, -direction[k] / x[k]) : fastest;
      }
      fastest = squares > 0 ? Math.max(fastest, -along / squares) : fastest;
    }
    return JUST_PAST / fastest;
  }
}
