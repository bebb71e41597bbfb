package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.FUSED;
import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.L1;

import io.smal.internal.backend.Backend;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Runs;
import io.smal.internal.problem.Runs.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * An active-set method for least squares with an l1 norm and a total variation. The face's
 * variables are the segments of equal coefficients that are not zero. It grows by the runs along
 * which the Lagrangian falls fastest.
 */
final class Segments {
  /** It gives up after so many steps for each coefficient, or so many that gain nothing. */
  private static final int STEPS_PER_COEFFICIENT = 20;

  private static final int PATIENCE = 4;

  private record Segment(int from, int to) {}

  private final LossModel model;
  private final Levels levels;
  private final UpdatedCholesky factor;
  private final double[][] hessian;
  private final double[] x;

  /** The face: the sign of each coefficient, and of the next one less it. */
  private final double[] signs;

  private final double[] jumps;

  Segments(LossModel model, Levels levels, Backend backend) {
    this.model = model;
    this.levels = levels;
    factor = new UpdatedCholesky(backend);
    x = model.x;
    hessian = model.hessian(Maps.range(x.length), Maps.range(x.length));
    signs = new double[x.length];
    jumps = new double[x.length];
  }

  /** Moves to the solution, and returns whether it got there. */
  boolean solve(Descent.Aim aim, BooleanSupplier mayStep) {
    double leastSize = Arrays.stream(levels.sizes).min().orElseThrow();
    double before = Double.POSITIVE_INFINITY;
    model.anchor();
    readFace();
    for (int steps = 0, idle = 0; idle < PATIENCE; steps++) {
      if (steps > STEPS_PER_COEFFICIENT * x.length || !mayStep.getAsBoolean()) {
        return false;
      }
      if (!step()) {
        continue;
      }
      readFace();
      double[] values = levels.values(x);
      double objective = model.value() + levels.penalties(values);
      double descent = admitRuns();
      // The certificate would raise the l1 norm's level until no run falls.
      double reach = Double.isFinite(levels.limit[L1]) ? levels.limit[L1] : values[L1];
      double gap = descent / leastSize * Math.max(reach, Double.MIN_NORMAL);
      if (gap <= aim.gap() * objective && (reach > 0 || descent == 0)) {
        return true;
      }
      idle = objective < before ? 0 : idle + 1;
      before = Math.min(before, objective);
    }
    return false;
  }

  private void readFace() {
    for (int j = 0; j < x.length; j++) {
      signs[j] = Math.signum(x[j]);
      jumps[j] = j + 1 < x.length ? Math.signum(x[j + 1] - x[j]) : 0;
    }
  }

  /** Frees the steepest run of each stretch of equal coefficients, and sums their descents. */
  private double admitRuns() {
    double[][] up = slopesOfRuns(1);
    double[][] down = slopesOfRuns(-1);
    double descent = 0;
    for (int j = 0, from = 0; j < x.length; j++) {
      if (jumps[j] != 0 || levels.links[j] == 0) {
        Run rising = Runs.steepest(up[0], up[1], up[2], from, j + 1);
        Run falling = Runs.steepest(down[0], down[1], down[2], from, j + 1);
        boolean rises = rising.slope() < falling.slope();
        Run run = rises ? rising : falling;
        if (run.slope() < 0) {
          descent -= run.slope();
          admit(run, rises ? 1 : -1);
        }
        from = j + 1;
      }
    }
    return descent;
  }

  /** Returns what each coefficient adds to a run's slope: inside it, opening it and closing it. */
  private double[][] slopesOfRuns(int direction) {
    double[][] parts = new double[3][x.length + 1];
    for (int j = 0; j < x.length; j++) {
      double link = levels.level[FUSED] * levels.links[j];
      parts[0][j] = direction * model.slopes[j] + levels.threshold(j) * rate(signs[j], direction);
      parts[1][j + 1] = link * rate(jumps[j], direction);
      parts[2][j] = link * rate(jumps[j], -direction);
    }
    return parts;
  }

  /** Returns how fast the size of a number of some sign grows, as it moves in a direction. */
  private static double rate(double sign, int direction) {
    return sign == 0 ? 1 : sign * direction;
  }

  private void admit(Run run, int direction) {
    for (int j = run.from(); j < run.to(); j++) {
      signs[j] = signs[j] == 0 ? direction : signs[j];
    }
    if (run.from() > 0 && jumps[run.from() - 1] == 0) {
      jumps[run.from() - 1] = direction;
    }
    jumps[run.to() - 1] = jumps[run.to() - 1] == 0 ? -direction : jumps[run.to() - 1];
  }

  private List<Segment> segments() {
    List<Segment> segments = new ArrayList<>();
    for (int j = 0, from = 0; j < x.length; j++) {
      if (jumps[j] != 0 || levels.links[j] == 0) {
        if (signs[j] != 0) {
          segments.add(new Segment(from, j + 1));
        }
        from = j + 1;
      }
    }
    return segments;
  }

  /** Takes Newton's step as far as the face's edge, and returns whether it took all of it. */
  private boolean step() {
    List<Segment> segments = segments();
    double[] direction = newtonStep(segments);
    double[] step = new double[x.length];
    for (int s = 0; s < direction.length; s++) {
      Arrays.fill(step, segments.get(s).from, segments.get(s).to, direction[s]);
    }
    double share = 1;
    for (int j = 0; j < x.length; j++) {
      share = Math.min(share, Math.min(reachOfZero(j, step), reachOfNext(j, step)));
    }
    double[] to = x.clone();
    model.vectors.addScaled(share, step, to, x.length);
    for (int j = 0; j < x.length; j++) {
      signs[j] = reachOfZero(j, step) <= share ? 0 : signs[j];
      jumps[j] = reachOfNext(j, step) <= share ? 0 : jumps[j];
    }
    snap(to);
    System.arraycopy(to, 0, x, 0, x.length);
    model.anchor();
    return share == 1;
  }

  private double reachOfZero(int j, double[] step) {
    return signs[j] * step[j] < 0 ? Math.max(0, -x[j] / step[j]) : Double.POSITIVE_INFINITY;
  }

  private double reachOfNext(int j, double[] step) {
    return levels.links[j] > 0 && jumps[j] * (step[j + 1] - step[j]) < 0
        ? Math.max(0, (x[j] - x[j + 1]) / (step[j + 1] - step[j]))
        : Double.POSITIVE_INFINITY;
  }

  /** Makes joined coefficients exactly equal, and zero if any of them is. */
  private void snap(double[] to) {
    for (int j = 0, from = 0; j < to.length; j++) {
      if (jumps[j] != 0 || levels.links[j] == 0) {
        boolean zero = false;
        for (int k = from; k <= j; k++) {
          zero |= signs[k] == 0;
        }
        Arrays.fill(signs, from, j + 1, zero ? 0 : signs[j]);
        Arrays.fill(to, from, j + 1, zero ? 0 : to[j]);
        from = j + 1;
      }
    }
    for (int j = 0; j + 1 < to.length; j++) {
      jumps[j] = signs[j] == 0 && signs[j + 1] == 0 ? 0 : jumps[j];
    }
  }

  private double[] newtonStep(List<Segment> segments) {
    int count = segments.size();
    double[][] rows = new double[count][count];
    double[] ofLoss = new double[count];
    double[][] ofMeasures = new double[KINDS][count];
    for (int s = 0; s < count; s++) {
      int from = segments.get(s).from;
      int to = segments.get(s).to;
      double[] sum = new double[to];
      for (int j = from; j < to; j++) {
        model.vectors.addScaled(1, hessian[j], sum, to);
        ofLoss[s] += model.slopes[j];
        ofMeasures[L1][s] += signs[j] * levels.sizes[j];
      }
      double left = from == 0 ? 0 : jumps[from - 1] * levels.links[from - 1];
      ofMeasures[FUSED][s] = left - jumps[to - 1] * levels.links[to - 1];
      for (int other = 0; other <= s; other++) {
        for (int j = segments.get(other).from; j < segments.get(other).to; j++) {
          rows[s][other] += sum[j];
        }
      }
      rows[s][s] = Math.max(0, rows[s][s]);
    }
    factor.clear();
    factor.append(rows);
    return new NewtonStep(factor, model, levels, ofLoss, ofMeasures)
        .direction(Double.POSITIVE_INFINITY);
  }
}
