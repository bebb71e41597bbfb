package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.L1;
import static io.smal.internal.problem.SeparableMeasures.RIDGE;

import io.smal.internal.backend.Backend;
import java.util.Arrays;

/**
 * An active-set method. With the signs fixed, the model is one linear system, whose factor is
 * updated as coefficients enter and leave. It outlasts a working set, and serves a whole path.
 */
final class Face {
  /** The factor takes 4 bytes times the square of this. */
  private static final int LARGEST = 5000;

  /** The factor still serves for a ridge that has changed by this share. */
  private static final double RIDGE_DRIFT = 0.05;

  /** Rows of the Hessian are formed so many at a time, which spares most of its upper triangle. */
  private static final int BLOCK = 64;

  private static final int FEWEST_ADMISSIONS = 4;

  private final UpdatedCholesky factor;

  /** The place in the working set of each of the factor's variables. */
  private int[] places = {};

  private double ridge;
  private int admissions = FEWEST_ADMISSIONS;

  Face(Backend backend) {
    factor = new UpdatedCholesky(backend);
  }

  int size() {
    return factor.order();
  }

  void forget() {
    factor.clear();
  }

  /** Moves to another working set. Both are increasing. */
  void rename(int[] before, int[] after) {
    for (int i = size() - 1; i >= 0; i--) {
      places[i] = Arrays.binarySearch(after, before[places[i]]);
      if (places[i] < 0) {
        factor.remove(i);
        close(places, i);
      }
    }
  }

  private void close(Object array, int gap) {
    System.arraycopy(array, gap + 1, array, gap, size() - gap);
  }

  /** Returns the coefficients that a step would add: all that have moved, and some that should. */
  int[] entering(LossModel model, Levels levels, Survey survey, boolean admit) {
    if (Math.abs(levels.level[RIDGE] - ridge) > RIDGE_DRIFT * ridge) {
      forget();
    }
    boolean[] inside = new boolean[model.x.length];
    for (int i = 0; i < size(); i++) {
      inside[places[i]] = true;
    }
    int[] entering = new int[survey.moving.length];
    long[] waiting = new long[survey.moving.length];
    int count = 0;
    int violators = 0;
    for (int k : survey.moving) {
      if (!inside[k] && !levels.rests(k, model.x[k])) {
        entering[count++] = k;
      } else if (!inside[k] && admit && survey.violations[k] > 0) {
        // The bits of positive floats sort as they do.
        waiting[violators++] = (long) Float.floatToIntBits((float) survey.violations[k]) << 32 | k;
      }
    }
    Arrays.sort(waiting, 0, violators);
    for (int v = violators - 1; v >= Math.max(0, violators - admissions); v--) {
      entering[count++] = (int) waiting[v];
    }
    return Arrays.copyOf(entering, count);
  }

  /** Returns the work of adding some coefficients, in the model's units. */
  double cost(LossModel model, int[] entering) {
    double order = size() + entering.length / 2.0;
    double lengths = 0;
    for (int i = 0; i < size(); i++) {
      lengths += model.length(places[i]);
    }
    for (int k : entering) {
      lengths += model.length(k) / 2;
    }
    return size() + entering.length > LARGEST
        ? Double.POSITIVE_INFINITY
        : entering.length * (lengths * model.hessianRate() + order * order / 4);
  }

  /** Minimises the model on the face with some coefficients added. Returns whether it changed. */
  boolean step(LossModel model, Levels levels, int[] entering) {
    for (int i = size() - 1; i >= 0; i--) {
      if (levels.rests(places[i], model.x[places[i]])) {
        factor.remove(i);
        close(places, i);
      }
    }
    int before = size();
    append(model, levels, entering);
    double[] to = model.x.clone();
    minimise(model, levels, to);
    int admitted = 0;
    int stayed = 0;
    for (int k : entering) {
      if (levels.rests(k, model.x[k])) {
        admitted++;
        stayed += levels.rests(k, to[k]) ? 0 : 1;
      }
    }
    if (admitted == admissions) {
      admissions = Math.max(FEWEST_ADMISSIONS, 2 * stayed);
    }
    model.jump(to);
    return stayed > 0 || size() != before;
  }

  private void append(LossModel model, Levels levels, int[] entering) {
    ridge = size() == 0 ? levels.level[RIDGE] : ridge;
    places = Arrays.copyOf(places, size() + entering.length);
    System.arraycopy(entering, 0, places, size(), entering.length);
    while (size() < places.length) {
      int end = Math.min(places.length, size() + BLOCK);
      int[] block = Arrays.copyOfRange(places, size(), end);
      double[][] rows = model.hessian(block, Arrays.copyOf(places, end));
      for (int i = 0; i < block.length; i++) {
        rows[i][size() + i] = Math.max(0, rows[i][size() + i]) + ridge * levels.squares[block[i]];
      }
      factor.append(rows);
    }
  }

  /** Takes Newton's step as far as the face's edge, fixes what has reached it, and goes on. */
  private void minimise(LossModel model, Levels levels, double[] x) {
    double[] slopes = model.slopes;
    double[] ofLoss = new double[size()];
    double[][] ofMeasures = new double[KINDS][size()];
    double[] low = new double[size()];
    double[] high = new double[size()];
    for (int i = 0; i < size(); i++) {
      int k = places[i];
      double sign = levels.sizes[k] == 0 ? 0 : Math.signum(x[k] != 0 ? x[k] : -slopes[k]);
      ofLoss[i] = slopes[k];
      ofMeasures[L1][i] = sign * levels.sizes[k];
      ofMeasures[RIDGE][i] = levels.squares[k] * x[k];
      low[i] = sign > 0 ? 0 : levels.lower[k];
      high[i] = sign < 0 ? 0 : levels.upper[k];
    }
    NewtonStep newton = new NewtonStep(factor, model, levels, ofLoss, ofMeasures);
    double[] reaches = new double[size()];
    for (double share = 0; share < 1; ) {
      double[] direction = newton.direction(Double.POSITIVE_INFINITY);
      share = 1;
      for (int i = 0; i < size(); i++) {
        double room = (direction[i] > 0 ? high[i] : low[i]) - x[places[i]];
        reaches[i] = direction[i] == 0 ? Double.POSITIVE_INFINITY : room / direction[i];
        share = reaches[i] < share ? reaches[i] : share;
      }
      newton.advance(share);
      for (int i = size() - 1; i >= 0; i--) {
        if (reaches[i] <= share) {
          x[places[i]] = direction[i] > 0 ? high[i] : low[i];
          newton.fix(i);
          close(places, i);
          close(low, i);
          close(high, i);
        } else {
          double to = x[places[i]] + share * direction[i];
          x[places[i]] = to < low[i] ? low[i] : to > high[i] ? high[i] : to;
        }
      }
    }
  }
}
