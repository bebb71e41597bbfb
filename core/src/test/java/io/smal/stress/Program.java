package io.smal.stress;

import io.smal.Domain;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A convex programme twice over: by its definition, and as it is stated to smal. */
final class Program {
  record Limit(Expression function, double limit) {}

  /** The natural size of each variable. */
  final double[] sizes;

  /** Where the starting objective is taken. */
  final double[] origin;

  final List<Limit> limits = new ArrayList<>();

  /** Rows that must be at most zero, bounds among them. */
  final List<Row> inequalities = new ArrayList<>();

  final List<Row> equalities = new ArrayList<>();
  Expression objective = Expression.ZERO;

  private final List<UnaryOperator<Problem>> statements = new ArrayList<>();

  Program(double... sizes) {
    this.sizes = sizes;
    origin = new double[sizes.length];
  }

  int variables() {
    return sizes.length;
  }

  void add(Expression term) {
    objective = objective.plus(term);
  }

  void limit(Expression function, double limit) {
    limit(function, limit, limit);
  }

  /** Adds a limit that is stated with a rounding error. */
  void limit(Expression function, double meant, double stated) {
    limits.add(new Limit(function, meant));
    String name = nextName();
    statements.add(problem -> problem.subjectTo(name, function.stated().atMost(stated)));
  }

  /** Requires {@code Ax <= b}. */
  void atMost(double[][] a, double[] b) {
    IntStream.range(0, b.length).forEach(i -> inequalities.add(Row.of(a[i], -b[i])));
    String name = nextName();
    statements.add(p -> p.subjectTo(name, Operator.of(Matrix.of(a)).minus(b).atMostZero()));
  }

  /** Requires {@code <a, x> = b}. */
  void equal(double[] a, double b) {
    equalities.add(Row.of(a, -b));
    String name = nextName();
    statements.add(problem -> problem.subjectTo(name, Operator.row(a).plus(-b).equalToZero()));
  }

  /** Fixes the sum of the first p variables. */
  void sum(int p, double total) {
    equal(Vectors.of(p, j -> 1), total);
  }

  /** Gives the first p variables the same bounds. */
  void box(int p, double lower, double upper) {
    box(Vectors.of(p, j -> lower), Vectors.of(p, j -> upper));
  }

  void box(double[] lower, double[] upper) {
    for (int j = 0; j < lower.length; j++) {
      if (lower[j] == upper[j]) {
        equalities.add(Row.window(j, 1).withOffset(-upper[j]));
        continue;
      }
      if (Double.isFinite(lower[j])) {
        inequalities.add(Row.window(j, -1).withOffset(lower[j]));
      }
      if (Double.isFinite(upper[j])) {
        inequalities.add(Row.window(j, 1).withOffset(-upper[j]));
      }
    }
    statements.add(problem -> problem.within(Domain.box(lower, upper)));
  }

  void simplex() {
    IntStream.range(0, variables()).forEach(j -> inequalities.add(Row.window(j, -1)));
    equalities.add(Row.of(Vectors.of(variables(), j -> 1), -1));
    statements.add(problem -> problem.within(Domain.simplex()));
  }

  private String nextName() {
    return "constraint " + statements.size();
  }

  Problem problem() {
    return problemWith(Expression.ZERO);
  }

  /** States the programme with one more term in its objective. */
  Problem problemWith(Expression term) {
    Problem problem = Problem.minimize(objective.plus(term).stated());
    for (UnaryOperator<Problem> statement : statements) {
      problem = statement.apply(problem);
    }
    return problem;
  }

  /** Returns the size of the starting objective, or of what the variables can do if that is 0. */
  double start() {
    for (double[] x : List.of(origin, new double[variables()])) {
      double size = Math.abs(objective.value(x));
      if (size > objective.roundingError(x)) {
        return size;
      }
    }
    return objective.magnitude(sizes);
  }

  /** Returns the largest violation, each relative to its constraint's documented scale. */
  double violation(Dyadic[] x) {
    double[] rounded = Vectors.of(x.length, j -> x[j].doubleValue());
    double[] reach = Vectors.of(x.length, j -> Math.max(Math.abs(rounded[j]), 100 * sizes[j]));
    double worst = 0;
    for (Limit limit : limits) {
      double excess = limit.function.value(x).minus(Dyadic.of(limit.limit)).doubleValue();
      double scale = limit.limit == 0 ? limit.function.magnitude(reach) : Math.abs(limit.limit);
      worst = excess > 0 ? Math.max(worst, excess / scale) : worst;
    }
    for (Row row : inequalities) {
      worst = Math.max(worst, relative(row.at(x).doubleValue(), row, rounded));
    }
    for (Row row : equalities) {
      worst = Math.max(worst, relative(row.at(x).abs().doubleValue(), row, rounded));
    }
    return worst;
  }

  /** Measures by the row's largest product, or by the point's extent where those all vanish. */
  private double relative(double excess, Row row, double[] x) {
    if (excess <= 0) {
      return 0;
    }
    double extent =
        Arrays.stream(Vectors.of(x.length, j -> Math.abs(x[j]) / sizes[j])).reduce(1e-6, Math::max);
    double largest = Math.abs(row.offset());
    double smallest = row.indices().length == 0 ? 0 : Double.POSITIVE_INFINITY;
    for (int k = 0; k < row.indices().length; k++) {
      int j = row.indices()[k];
      largest = Math.max(largest, Math.abs(row.values()[k] * x[j]));
      smallest = Math.min(smallest, Math.abs(row.values()[k]) * sizes[j]);
    }
    return excess / Math.max(largest, Math.min(1, extent) * smallest);
  }
}
