package io.smal.internal.inner.gradient;

import io.smal.internal.linalg.Triangles;
import java.util.Arrays;
import java.util.List;

/**
 * How fast budgets' values fall as their multipliers rise: {@code N' H^-1 N}, where N holds their
 * gradients on the face of a proximal step's minimiser, and H is the step's Hessian on that face.
 */
final class Sensitivity {
  private final ProximalStep step;
  private final List<Penalty> budgets;
  private final double[] normal;
  private final double[] radial;
  private final boolean[] grouped;

  Sensitivity(ProximalStep step, List<Penalty> budgets) {
    this.step = step;
    this.budgets = budgets;
    normal = new double[budgets.size()];
    radial = new double[budgets.size()];
    grouped = new boolean[step.curvatures.length];
    for (int member : step.groups.members()) {
      grouped[member] = true;
    }
  }

  /** Adds the matrix at the minimiser x under the given total penalty. */
  void add(Penalty total, double[] x, double[][] lower) {
    for (int from = 0, to; from < x.length; from = to) {
      double curvature = step.curvatures[from];
      for (to = from + 1; to < x.length && total.jumps[to - 1] > 0 && x[to] == x[from]; to++) {
        curvature += step.curvatures[to];
      }
      if (moves(from, x) && !grouped[from]) {
        for (int k = 0; k < normal.length; k++) {
          normal[k] = budgets.get(k).slope(x, from, to);
        }
        Triangles.addOuter(1 / curvature, normal, lower);
      }
    }
    for (int group = 0; group < step.groups.count(); group++) {
      addGroup(group, total, x, lower);
    }
  }

  private boolean moves(int j, double[] x) {
    return x[j] != 0 && x[j] > step.box.lower()[j] && x[j] < step.box.upper()[j];
  }

  /** A group's Hessian is a diagonal less a term of rank one, which Sherman and Morrison invert. */
  private void addGroup(int group, Penalty total, double[] x, double[][] lower) {
    Groups groups = step.groups;
    double norm = groups.norm(group, x);
    if (norm == 0) {
      return;
    }
    double theta = total.groups / norm;
    double rest = 0;
    Arrays.fill(radial, 0);
    for (int i = groups.starts()[group]; i < groups.starts()[group + 1]; i++) {
      int j = groups.members()[i];
      if (x[j] != 0) {
        double scale = groups.scales()[i];
        double u = scale * x[j] / norm;
        double curvature = step.curvatures[j] + theta * scale * scale;
        for (int k = 0; k < normal.length; k++) {
          normal[k] = budgets.get(k).slope(x, j, j + 1) + budgets.get(k).groups * scale * u;
          radial[k] += normal[k] * scale * u / curvature;
        }
        Triangles.addOuter(1 / curvature, normal, lower);
        rest += u * u * step.curvatures[j] / curvature;
      }
    }
    Triangles.addOuter(theta / rest, radial, lower);
  }
}
