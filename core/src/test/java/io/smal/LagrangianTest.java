package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Triangles;
import io.smal.internal.problem.Statement;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The whole Lagrangian's derivatives, through scales, signs, centring and an intercept. */
class LagrangianTest {
  private static final int VARIABLES = 6;

  private static Problem everything(Matrix matrix, double[] y) {
    Operator scores = Operator.of(matrix).scaleColumns(1, 2, -1, 0.5, 3).withIntercept().plus(5);
    ConvexFunction bowl = Functions.quadratic(Matrix.of(Known.vector(2, 1), Known.vector(1, 2)));
    Problem problem =
        Problem.minimize(
                Loss.HUBER.of(scores, y, 2).plus(Loss.QUANTILE.of(scores, y, 1)).plus(bowl))
            .subjectTo("risk", Functions.cvar(0.6).of(scores.negate().plus(y)).atMost(0.5))
            .subjectTo("fit", Functions.l2().of(scores.minus(y)).atMost(3))
            .subjectTo("sum", Operator.sum(5).plus(-1).equalToZero())
            .subjectTo("rising", Operator.differences(5).atLeastZero());
    for (Measure measure : Measure.values()) {
      problem = problem.subjectTo(measure.name(), measure.of(5).atMost(2));
    }
    return problem;
  }

  private static Lagrangian lagrangian(Problem problem, Smoothing smoothing, Engine engine) {
    Statement statement = problem.statement();
    List<Term> terms =
        statement.parts().stream()
            .map(
                part ->
                    new Term(part.function(), part.weight(), Evaluators.open(part.term(), engine)))
            .toList();
    assertThat(Centring.apply(terms).intercept()).isEqualTo(5);
    terms.forEach(term -> term.smooth(smoothing, 0.7));
    int functions = statement.functions().size();
    double[] ones = AffineMap.ones(VARIABLES);
    Scales scales =
        new Scales(
            1,
            0,
            0,
            AffineMap.ones(functions),
            AffineMap.ones(functions),
            ones,
            new double[VARIABLES]);
    Lagrangian lagrangian = new Lagrangian(terms, 0, statement.functions(), scales, engine);
    for (int k = 1; k < functions; k++) {
      if (lagrangian.hasLimit(k)) {
        lagrangian.fixMultiplier(k, 0.5);
        lagrangian.penalise(k, 0.1 * k);
      }
    }
    return lagrangian;
  }

  @ParameterizedTest
  @EnumSource
  void derivativesMatchFiniteDifferences(Smoothing smoothing) {
    Sample sample = Sample.of(12, 5, 9);
    SplittableRandom random = new SplittableRandom(1);
    for (Matrix matrix : List.of(Matrix.of(sample.features()), sample.sparse())) {
      try (Engine engine = new Engine(new ScalarBackend())) {
        Lagrangian lagrangian =
            lagrangian(everything(matrix, sample.response()), smoothing, engine);
        for (int trial = 0; trial < 20; trial++) {
          assertDerivatives(lagrangian, random.doubles(VARIABLES, -1.5, 1.5).toArray());
        }
      }
    }
  }

  private static void assertDerivatives(Lagrangian lagrangian, double[] x) {
    double h = 1e-6;
    double[] gradient = new double[VARIABLES];
    double[][] hessian = Triangles.create(VARIABLES);
    lagrangian.gradient(x, gradient);
    lagrangian.addCurvature(x, Maps.range(VARIABLES), hessian);
    for (int j = 0; j < VARIABLES; j++) {
      double[] ahead = new double[VARIABLES];
      double[] behind = new double[VARIABLES];
      double rise = valueAt(lagrangian, x, j, h, ahead) - valueAt(lagrangian, x, j, -h, behind);
      assertThat(gradient[j]).isCloseTo(rise / (2 * h), within(1e-5));
      double[] row = new double[j + 1];
      Arrays.setAll(row, i -> (ahead[i] - behind[i]) / (2 * h));
      assertThat(hessian[j]).containsExactly(row, within(1e-5));
    }
  }

  private static double valueAt(Lagrangian lagrangian, double[] x, int j, double h, double[] g) {
    double[] moved = x.clone();
    moved[j] += h;
    lagrangian.gradient(moved, g);
    return lagrangian.liveValue();
  }
}
