package io.smal.internal.inner.barrier;

import io.smal.internal.backend.Engine;
import io.smal.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Newton's system {@code H dx + sum A'dy = top}, with each set of {@link Equations}.
 *
 * <p>The factor is of a regularised matrix: a proximal term is added to H, and the augmented
 * Lagrangian's {@code 1 / rho} to each equality's compliance. Generalised conjugate residuals then
 * remove what that and rounding have changed, and how they fare sets the next regularisation.
 */
final class SaddleSystem {
  /** The first proximal term and 1 / rho, in the problem's units. */
  private static final double FIRST_REGULARISATION = 1e-10;

  /** More would slow the steps too much, whatever rounding error it removed. */
  private static final double MOST_REGULARISATION = 1e-8;

  /** Less only keeps a pivot from being zero. */
  private static final double LEAST_REGULARISATION = 1e-30;

  /** The factor by which one step changes the regularisation. */
  private static final double CHANGE = 100;

  /** One cause of error can be ignored beside another that is this many times its size. */
  private static final double DOMINANT = 10;

  /** An inequality has its own compliance, and so needs only this share of 1 / rho. */
  private static final double INEQUALITY_SHARE = 1e-6;

  /** The rounding error of a pivot, relative to its diagonal entry. */
  private static final double LEAST_INFLATION = 1e-15;

  /** Each failure costs a factorisation, so there are at most eight. */
  private static final int INFLATION_GROWTH = 100;

  /** Each keeps two vectors. */
  private static final int MOST_REFINEMENTS = 10;

  /** More refinements than this cost as much as a sparse factor, and are worth avoiding. */
  private static final int FEW_REFINEMENTS = 2;

  /** A refinement that leaves this share of the residual has met rounding error. */
  private static final double STAGNATION = 0.9;

  /** A residual this many times the one asked for would undo the progress of earlier steps. */
  private static final double USELESS = 1e5;

  /** What the blocks add to the diagonal of H. */
  final double[] diagonal;

  private final List<Equations> equations;
  private final List<Expansion> expansions;
  private final Factor factor;
  private final Engine engine;
  private final double[][] regularised;
  private final int sets;
  private final int moving;

  /** Vectors have a part for each set of equations, and then one for the variables. */
  private final double[][] norm;

  private final double[][] scratch;
  private final double[] padded;
  private double inflation = LEAST_INFLATION;
  private double proximal = FIRST_REGULARISATION;
  private double softening = FIRST_REGULARISATION;
  private int refinements;

  SaddleSystem(Lifting lifting, List<Equations> equations, Factor factor, Engine engine) {
    this.engine = engine;
    int order = lifting.sizes.length;
    moving = lifting.moving;
    this.equations = equations;
    expansions = lifting.expansions;
    this.factor = factor;
    diagonal = new double[order];
    padded = new double[order];
    sets = equations.size();
    regularised = Arrays.copyOf(vector(true), sets);
    norm = vector(false);
    scratch = vector(true);
  }

  /** Returns zeros, with or without parts for the equations that the factor has eliminated. */
  private double[][] vector(boolean whole) {
    double[][] vector = new double[sets + 1][];
    Arrays.setAll(
        vector,
        e ->
            new double
                [e == sets
                    ? diagonal.length
                    : whole || factor.keeps(e) ? equations.get(e).dy.length : 0]);
    return vector;
  }

  /**
   * Factors the matrix as the equations now have it, and returns whether that succeeded.
   *
   * @param energy the size of a variable times that of its dual
   */
  boolean factor(double[] sizes, double energy) {

    for (int j = 0; j < padded.length; j++) {
      // A cone's auxiliary variable has a tiny diagonal, which must not be drowned.
      double size = j < moving ? sizes[j] : Math.sqrt(energy / diagonal[j]);
      padded[j] = diagonal[j] + proximal * energy / (size * size);
      norm[sets][j] = size / energy;
    }
    for (int e = 0; e < sets; e++) {
      regularise(e, sizes, energy);
    }
    inflation = Math.max(LEAST_INFLATION, inflation / INFLATION_GROWTH);
    for (; inflation < 1 && !engine.isStopped(); inflation *= INFLATION_GROWTH) {
      if (factor.factor(padded, regularised, inflation)) {
        return true;
      }
    }
    return false;
  }

  private void regularise(int e, double[] sizes, double energy) {
    Equations rows = equations.get(e);
    System.arraycopy(rows.compliance, 0, regularised[e], 0, rows.compliance.length);
    if (factor.keeps(e) || rows.isRigid()) {
      double[] units = rows.map.explicit().units(sizes);
      for (int i = 0; i < units.length; i++) {
        regularised[e][i] +=
            (rows.isRigid() ? 1 : INEQUALITY_SHARE) * softening * units[i] * units[i] / energy;
      }
      for (int i = 0; i < norm[e].length; i++) {
        norm[e][i] = units[i] / (units[i] * units[i] + rows.compliance[i] * energy);
      }
    }
  }

  /**
   * Writes dx, and each set's dy. Returns false if they are useless, and a new factor would do
   * better.
   *
   * @param accuracy the residual that is enough, in the problem's units. It may be infinite.
   */
  boolean solve(double[] top, double[] dx, double accuracy) {
    double[][] right = right(top);
    double[][] solution = solution(dx);
    precondition(right, solution);
    if (accuracy == Double.POSITIVE_INFINITY) {
      return true;
    }
    double[][] residual = residual(right, solution);
    double byProximal = regularisationError(solution, sets, sets + 1);
    double bySoftening = regularisationError(solution, 0, sets);
    double left = refine(solution, residual, accuracy);
    if (left > accuracy && left > DOMINANT * Math.max(byProximal, bySoftening)) {
      // The factor is too inexact, and more regularisation makes it more stable.
      boolean curable = Math.min(proximal, softening) < MOST_REGULARISATION;
      proximal = Math.min(MOST_REGULARISATION, proximal * CHANGE);
      softening = Math.min(MOST_REGULARISATION, softening * CHANGE);
      return !curable || left < USELESS * accuracy;
    }
    if (left > accuracy || refinements > FEW_REFINEMENTS) {
      proximal = lowered(proximal, byProximal, Math.max(bySoftening, left));
      softening = lowered(softening, bySoftening, Math.max(byProximal, left));
    }
    return true;
  }

  /** The same without a change to the regularisation. Returns whether it met the accuracy. */
  boolean solveAgain(double[] top, double[] dx, double accuracy) {
    double[][] right = right(top);
    double[][] solution = solution(dx);
    precondition(right, solution);
    return refine(solution, residual(right, solution), accuracy) <= accuracy;
  }

  private double[][] right(double[] top) {
    double[][] right = new double[sets + 1][];
    Arrays.setAll(right, e -> e == sets ? top : equations.get(e).right);
    return right;
  }

  private double[][] solution(double[] dx) {
    double[][] solution = new double[sets + 1][];
    Arrays.setAll(solution, e -> e == sets ? dx : equations.get(e).dy);
    return solution;
  }

  private double[][] residual(double[][] right, double[][] solution) {
    double[][] residual = image(solution);
    for (int e = 0; e <= sets; e++) {
      for (int i = 0; i < residual[e].length; i++) {
        residual[e][i] = norm[e][i] * right[e][i] - residual[e][i];
      }
    }
    return residual;
  }

  /** Returns the length of the residual that regularising some parts has caused. */
  private double regularisationError(double[][] solution, int from, int to) {
    double squares = 0;
    for (int e = from; e < to; e++) {
      double[] exact = e == sets ? diagonal : equations.get(e).compliance;
      double[] factored = e == sets ? padded : regularised[e];
      for (int i = 0; i < norm[e].length; i++) {
        double error = norm[e][i] * (factored[i] - exact[i]) * solution[e][i];
        squares += error * error;
      }
    }
    return Math.sqrt(squares);
  }

  private static double lowered(double regularisation, double itsError, double otherError) {
    return DOMINANT * itsError > otherError
        ? Math.max(LEAST_REGULARISATION, regularisation / CHANGE)
        : regularisation;
  }

  /** Improves a solution, and returns the length of the residual that is left. */
  private double refine(double[][] solution, double[][] residual, double accuracy) {
    List<double[][]> directions = new ArrayList<>();
    List<double[][]> images = new ArrayList<>();
    double before = Double.POSITIVE_INFINITY;
    double now = Math.sqrt(dot(residual, residual));
    while (now > accuracy && now < STAGNATION * before && images.size() < MOST_REFINEMENTS) {
      double[][] right = vector(false);
      for (int e = 0; e <= sets; e++) {
        for (int i = 0; i < right[e].length; i++) {
          right[e][i] = residual[e][i] / norm[e][i];
        }
      }
      double[][] direction = vector(true);
      precondition(right, direction);
      double[][] image = image(direction);
      for (int k = 0; k < images.size(); k++) {
        double along = dot(image, images.get(k)) / dot(images.get(k), images.get(k));
        add(-along, images.get(k), image);
        add(-along, directions.get(k), direction);
      }
      double step = dot(residual, image) / dot(image, image);
      if (!Double.isFinite(step)) {
        break;
      }
      add(step, direction, solution);
      add(-step, image, residual);
      directions.add(direction);
      images.add(image);
      before = now;
      now = Math.sqrt(dot(residual, residual));
    }
    refinements = images.size();
    return now;
  }

  /** Solves with the factor. An empty right side stands for zeros. */
  private void precondition(double[][] right, double[][] solution) {
    double[] dx = solution[sets];
    System.arraycopy(right[sets], 0, dx, 0, dx.length);
    for (int e = 0; e < sets; e++) {
      double[] dy = solution[e];
      if (factor.keeps(e)) {
        System.arraycopy(right[e], 0, dy, 0, dy.length);
      } else if (right[e].length > 0) {
        for (int i = 0; i < dy.length; i++) {
          dy[i] = right[e][i] / regularised[e][i];
        }
        equations.get(e).map.addTransposed(dy, dx);
      }
    }
    factor.solve(dx, solution);
    for (int e = 0; e < sets; e++) {
      if (!factor.keeps(e)) {
        double[] dy = solution[e];
        double[] dz = scratch[e];
        equations.get(e).map.multiply(dx, dz);
        for (int i = 0; i < dy.length; i++) {
          dy[i] = dz[i] / regularised[e][i] - dy[i];
        }
      }
    }
  }

  /** Returns the matrix times v, in the norm's units. Eliminated equations hold by construction. */
  private double[][] image(double[][] v) {
    double[][] image = vector(false);
    double[] top = image[sets];
    Arrays.setAll(top, j -> diagonal[j] * v[sets][j]);
    for (Expansion expansion : expansions) {
      expansion.addHessianTimes(v[sets], top);
    }
    for (int e = 0; e < sets; e++) {
      Equations rows = equations.get(e);
      rows.map.addTransposed(v[e], top);
      if (factor.keeps(e)) {
        rows.map.multiply(v[sets], image[e]);
        for (int i = 0; i < image[e].length; i++) {
          image[e][i] = norm[e][i] * (image[e][i] - rows.compliance[i] * v[e][i]);
        }
      }
    }
    Arrays.setAll(top, j -> norm[sets][j] * top[j]);
    return image;
  }

  private static double dot(double[][] a, double[][] b) {
    double sum = 0;
    for (int e = 0; e < a.length; e++) {
      sum += Vectors.dot(a[e], b[e], a[e].length);
    }
    return sum;
  }

  private static void add(double factor, double[][] a, double[][] sums) {
    for (int e = 0; e < a.length; e++) {
      for (int i = 0; i < a[e].length; i++) {
        sums[e][i] += factor * a[e][i];
      }
    }
  }
}
