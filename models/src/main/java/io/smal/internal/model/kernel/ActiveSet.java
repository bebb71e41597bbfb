package io.smal.internal.model.kernel;

import io.smal.Monitor;
import io.smal.internal.model.common.Vectors;
import java.util.Arrays;

/**
 * Newton's method on the free variables of a {@link BoxProgram}, which ill conditioning does not
 * slow. A variable leaves the face when it meets a bound. At the face's optimum, the one that
 * violates most enters. If that makes the face singular, the next step runs along the null
 * direction to a bound, so the face stays about as small as the rank.
 */
final class ActiveSet {
  /** A free variable is in the first face if its pivot is this share of its diagonal entry. */
  private static final double INDEPENDENT = 1e-9;

  /** Only rounding can make the method take more steps than this for each variable. */
  private static final int STEPS_PER_VARIABLE = 10;

  /** The factor is there, so a few more steps buy this much more accuracy than was asked for. */
  private static final double EXTRA_ACCURACY = 0.01;

  private final BoxProgram program;
  private final FaceFactor face;

  /** Whether a variable is in the face, or was thrown out before it moved, and so would cycle. */
  private final boolean[] taken;

  ActiveSet(BoxProgram program) {
    this.program = program;
    face = new FaceFactor(program.curvature);
    taken = new boolean[program.point.length];
  }

  void solve(double accuracy, Monitor monitor) {
    for (int i = 0; i < taken.length && !monitor.isOutOfTime(); i++) {
      if (program.lower[i] < program.point[i] && program.point[i] < program.upper[i]) {
        taken[i] = face.add(i, INDEPENDENT);
      }
    }
    int entered = -1;
    for (int step = 0; step < STEPS_PER_VARIABLE * taken.length && monitor.mayStep(); step++) {
      double before = entered < 0 ? 0 : program.point[entered];
      int blocking = face.size() > 1 ? step() : -1;
      if (blocking >= 0) {
        int leaving = face.variable(blocking);
        taken[leaving] = leaving == entered && program.point[leaving] == before;
        face.remove(blocking);
        entered = -1;
      } else {
        entered = mostViolating(EXTRA_ACCURACY * accuracy);
        if (entered < 0) {
          return;
        }
        taken[entered] = face.add(entered, 0);
      }
    }
  }

  /** Returns the mean slope on the face, which estimates the multiplier of the sum. */
  private double meanSlope() {
    double sum = 0;
    for (int k = 0; k < face.size(); k++) {
      sum += program.slopes[face.variable(k)];
    }
    return sum / face.size();
  }

  /** Returns a variable that violates by more than the accuracy, or -1. An empty face takes any. */
  private int mostViolating(double accuracy) {
    double mean = face.size() > 0 ? meanSlope() : 0;
    double most = face.size() > 0 ? accuracy : Double.NEGATIVE_INFINITY;
    int found = -1;
    for (int i = 0; i < taken.length; i++) {
      double excess = program.slopes[i] - mean;
      double room = (excess > 0 ? program.upper[i] : program.lower[i]) - program.point[i];
      double violation = room == 0 ? 0 : Math.abs(excess);
      if (!taken[i] && violation > most && program.lower[i] < program.upper[i]) {
        most = violation;
        found = i;
      }
    }
    return found;
  }

  /**
   * Takes Newton's step as far as it gains. Returns the place of a variable that stops it, or -1.
   */
  private int step() {
    double mean = meanSlope();
    double[] slopes = new double[face.size()];
    Arrays.setAll(slopes, k -> program.slopes[face.variable(k)] - mean);
    double[] d = face.direction(slopes);
    double rise = Vectors.dot(slopes, d);
    if (!(rise > 0)) {
      return -1;
    }
    double[] curved = new double[taken.length];
    for (int k = 0; k < d.length; k++) {
      KernelLoops.addScaled(d[k], program.curvature[face.variable(k)], curved, curved.length);
    }
    double bend = 0;
    for (int k = 0; k < d.length; k++) {
      bend += d[k] * curved[face.variable(k)];
    }
    double length = bend > 0 ? rise / bend : Double.POSITIVE_INFINITY;
    int blocking = -1;
    for (int k = 0; k < d.length; k++) {
      int i = face.variable(k);
      double room = ((d[k] > 0 ? program.upper[i] : program.lower[i]) - program.point[i]) / d[k];
      if (d[k] != 0 && room <= length) {
        length = room;
        blocking = k;
      }
    }
    for (int k = 0; k < d.length; k++) {
      program.shift(face.variable(k), (k == blocking ? Double.POSITIVE_INFINITY : length) * d[k]);
    }
    KernelLoops.addScaled(-length, curved, program.slopes, curved.length);
    return blocking;
  }
}
