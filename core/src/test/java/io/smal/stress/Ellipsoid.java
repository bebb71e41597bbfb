package io.smal.stress;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The ellipsoid method with deep cuts, which needs only subgradients and ignores conditioning. It
 * searches in floating point, and then judges its best points exactly, so it may miss the optimum
 * but cannot go below it.
 */
final class Ellipsoid {
  /** The radii of the first ellipsoids, in the variables' sizes. */
  private static final double[] RADII = {1e3, 1e8, 1e14};

  /** The multiplications allowed for one programme. */
  private static final double MOST_WORK = 2.5e8;

  /** With more, the work allowed cannot converge, and a tenth of it is spent. */
  private static final int MOST_DIRECTIONS = 40;

  private static final double ACCURACY = 1e-13;

  /** A few roundings: no more than a witness's own constraints were drawn with. */
  private static final double VIOLATION = 1e-15;

  private final Program program;
  private final double[] witness;

  /** The points are the witness plus combinations of these, which keep every equality. */
  private final List<Row> directions;

  private final List<Program.Limit> limits;
  private final double floor;
  private long stepsLeft;

  private Ellipsoid(Program program, double[] witness) {
    this.program = program;
    this.witness = witness;
    List<Row> fixed = new ArrayList<>(program.equalities);
    limits = new ArrayList<>();
    for (Program.Limit limit : program.limits) {
      if (limit.limit() == 0) {
        limit.function().terms().forEach(term -> fixed.addAll(term.rows()));
      } else {
        limits.add(limit);
      }
    }
    directions = NullSpace.basis(fixed, witness.length);
    floor = 1e-6 * program.start();
    double entries = 3.0 * directions.size() * directions.size() + 200;
    for (Term term : program.objective.terms()) {
      entries += term.rows().stream().mapToInt(row -> 2 * row.indices().length + 20).sum();
    }
    stepsLeft = (long) (MOST_WORK / entries / (directions.size() > MOST_DIRECTIONS ? 10 : 1));
  }

  /** Returns the least objective found among feasible points, starting from one. */
  static Reference improve(Program program, double[] witness) {
    Ellipsoid method = new Ellipsoid(program, witness);
    Dyadic best = program.objective.value(Dyadic.of(witness));
    for (double radius : RADII) {
      List<double[]> found = method.search(radius);
      // Rounding may have flattered the last points, so look ever further back.
      for (int back = 1; back <= found.size(); back *= 4) {
        Dyadic[] x = method.exactPoint(found.get(found.size() - back));
        Dyadic value = program.objective.value(x);
        best = value.compareTo(best) < 0 && program.violation(x) <= VIOLATION ? value : best;
      }
      if (!found.isEmpty() && method.extent(found.get(found.size() - 1)) < radius / 30) {
        break;
      }
    }
    return Reference.optimal(best, "the ellipsoid method");
  }

  private double size(int direction) {
    return Arrays.stream(directions.get(direction).indices())
        .mapToDouble(j -> program.sizes[j])
        .max()
        .orElseThrow();
  }

  private double extent(double[] w) {
    double[] relative = Vectors.of(w.length, k -> w[k] / size(k));
    return Math.sqrt(Vectors.dot(relative, relative));
  }

  /** Returns the feasible centres that improved on all before them. */
  private List<double[]> search(double radius) {
    int n = directions.size();
    double[] centre = new double[n];
    double[][] axes = new double[n][n];
    for (int k = 0; k < n; k++) {
      axes[k][k] = radius * size(k);
    }
    List<double[]> found = new ArrayList<>();
    double best = Double.POSITIVE_INFINITY;
    for (int step = 0; step < 200 * n * (n + 1) && stepsLeft > 0; step++, stepsLeft--) {
      double[] x = point(centre);
      double[] normal = new double[x.length];
      double depth = separate(x, normal);
      boolean feasible = depth <= 0;
      if (feasible) {
        double value = program.objective.linearize(x, normal);
        if (value < best) {
          best = value;
          found.add(centre.clone());
        }
        depth = value - best;
      }
      double[] reduced = Vectors.of(n, k -> directions.get(k).at(normal));
      double[] cut = Vectors.of(n, k -> Vectors.dot(axes[k], reduced));
      double width = Math.sqrt(Vectors.dot(cut, cut));
      if (!(width > depth + (feasible ? ACCURACY * Math.max(Math.abs(best), floor) : 0))) {
        break;
      }
      shrink(centre, axes, Vectors.normalized(cut), depth / width);
    }
    return found;
  }

  /** Returns the excess of some violated constraint and writes its normal, or returns zero. */
  private double separate(double[] x, double[] normal) {
    for (Row row : program.inequalities) {
      if (row.at(x) > 0) {
        row.addTo(normal, 1);
        return row.at(x);
      }
    }
    for (Program.Limit limit : limits) {
      double excess = limit.function().linearize(x, normal) - limit.limit();
      if (excess > 0) {
        return excess;
      }
      Arrays.fill(normal, 0);
    }
    return 0;
  }

  /** Encloses what a cut of the unit ball leaves: {@code <cut, v> <= -depth}. */
  private static void shrink(double[] centre, double[][] axes, double[] cut, double depth) {
    int n = centre.length;
    double along = n * (1 - depth) / (n + 1);
    double across = n == 1 ? 1 : n * Math.sqrt((1 - depth * depth) / (n * n - 1.0));
    double[] step = new double[n];
    for (int k = 0; k < n; k++) {
      Vectors.addTo(step, cut[k], axes[k]);
    }
    Vectors.addTo(centre, along - 1, step);
    for (int k = 0; k < n; k++) {
      double[] axis = axes[k];
      double factor = (along - across) * cut[k];
      for (int j = 0; j < n; j++) {
        axis[j] = across * axis[j] + factor * step[j];
      }
    }
  }

  private double[] point(double[] w) {
    double[] x = witness.clone();
    for (int k = 0; k < w.length; k++) {
      directions.get(k).addTo(x, w[k]);
    }
    return x;
  }

  private Dyadic[] exactPoint(double[] w) {
    Dyadic[] x = Dyadic.of(witness);
    for (int k = 0; k < w.length; k++) {
      LinearForm.of(directions.get(k))
          .times(w[k])
          .coefficients()
          .forEach((j, move) -> x[j] = x[j].plus(move));
    }
    return x;
  }
}
