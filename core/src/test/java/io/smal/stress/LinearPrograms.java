package io.smal.stress;

import io.smal.Measure;
import java.util.Arrays;

/** Portfolios and general linear programmes, some of them infeasible or unbounded. */
final class LinearPrograms {
  private LinearPrograms() {}

  static Instance portfolio(Draw draw) {
    int assets = draw.integer(2, 6);
    int scenarios = draw.integer(4, 16);
    double unit = draw.pick(0.01, 0.01, 1.0, 1e4);
    double[] drifts = Vectors.of(assets, j -> draw.uniform(0, 1));
    double[] risks = Vectors.of(assets, j -> draw.powerOfTen(draw.chance(0.15) ? -8 : -0.5, 0.5));
    double[][] returns =
        Designs.of(scenarios, assets, (i, j) -> unit * risks[j] * (drifts[j] + draw.gaussian()));
    Expression cvar = Expression.cvar(draw.pick(0.5, 0.75, 0.9, 0.95), returns);
    Expression meanLoss =
        Expression.linear(Vectors.of(assets, j -> -Vectors.mean(Vectors.column(returns, j))));

    Program program = new Program(Vectors.of(assets, j -> 1));
    String domain = draw.pick("simplex", "simplex", "short sales", "limited short sales");
    if (domain.equals("simplex")) {
      program.simplex();
    } else {
      program.sum(assets, 1);
    }
    if (domain.equals("limited short sales")) {
      program.limit(Expression.of(Measure.L1, assets), draw.uniform(1.1, 3));
    }
    boolean limitsRisk = draw.chance(0.5);
    program.add(limitsRisk ? meanLoss : cvar);
    if (limitsRisk || draw.chance(0.5)) {
      Expression limited = limitsRisk ? cvar : meanLoss;
      double even = limited.value(Vectors.of(assets, j -> 1.0 / assets));
      program.limit(limited, even + Math.abs(even) * draw.uniform(-1, 1));
    }
    String description =
        "%s, %d x %d, %s, unit %.0e"
            .formatted(limitsRisk ? "most return" : "least CVaR", scenarios, assets, domain, unit);
    return Instance.of(program, () -> Oracle.solveLinear(program), description);
  }

  /** Small integers make degeneracy common, and powers of two keep it exact in other units. */
  static Instance general(Draw draw) {
    int n = draw.integer(1, 8);
    int m = draw.integer(1, 10);
    int spread = draw.pick(0, 0, 10);
    double[] sizes = Vectors.of(n, j -> draw.powerOfTwo(-spread, spread));
    double[] point = Vectors.of(n, j -> draw.integer(0, 3) * sizes[j]);
    int leastSlack = draw.chance(0.25) ? -4 : 0;
    double[][] a = new double[m][];
    double[] b = new double[m];
    for (int i = 0; i < m; i++) {
      double unit = draw.powerOfTwo(-spread, spread);
      a[i] = integers(draw, sizes, unit);
      b[i] = Vectors.dot(a[i], point) + unit * draw.integer(leastSlack, 3);
    }
    Program program = new Program(sizes);
    program.add(Expression.linear(integers(draw, sizes, draw.powerOfTwo(-spread, spread))));
    program.atMost(a, b);
    int equalities = draw.integer(0, Math.min(2, n - 1));
    for (int i = 0; i < equalities; i++) {
      double[] row = integers(draw, sizes, 1);
      program.equal(row, Vectors.dot(row, point));
    }
    double bounded = draw.pick(0.0, 0.7, 1.0);
    program.box(
        Vectors.of(n, j -> draw.chance(bounded) ? 0 : Double.NEGATIVE_INFINITY),
        Vectors.of(n, j -> draw.chance(bounded / 2) ? 5 * sizes[j] : Double.POSITIVE_INFINITY));
    String description =
        "%d variables, %d inequalities, %d equalities, units to 2^%d"
            .formatted(n, m, equalities, spread);
    return Instance.of(program, () -> Oracle.solveLinear(program), description).general();
  }

  /** Returns a row that is not all zero. */
  private static double[] integers(Draw draw, double[] sizes, double unit) {
    double[] row = Vectors.of(sizes.length, j -> unit * draw.integer(-4, 4) / sizes[j]);
    return Arrays.stream(row).anyMatch(value -> value != 0) ? row : integers(draw, sizes, unit);
  }
}
