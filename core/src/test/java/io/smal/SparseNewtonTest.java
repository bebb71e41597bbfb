package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.atom.Smoothing;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.inner.newton.DenseSystem;
import io.smal.internal.inner.newton.SparseSystem;
import io.smal.internal.lagrangian.Centring;
import io.smal.internal.lagrangian.Lagrangian;
import io.smal.internal.lagrangian.Scales;
import io.smal.internal.lagrangian.Scaling;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.Statement;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Newton on more variables than a dense matrix could hold. */
class SparseNewtonTest {
  private static final Solver NEWTON =
      Solver.defaults().withInnerSolver(InnerSolver.NEWTON).withTolerance(1e-8);

  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theSparseSystemAgreesWithTheDenseOne(int seed) {
    try (Engine engine = new Engine(new ScalarBackend())) {
      Lagrangian lagrangian = lagrangian(new RandomProblem(seed).problem().statement(), engine);
      Scales scales = lagrangian.scales;
      SplittableRandom random = new SplittableRandom(seed);
      double[] x = new double[lagrangian.variables()];
      Arrays.setAll(x, j -> scales.origin()[j] + 0.3 * random.nextGaussian() * scales.size(j));
      double[] dense = new double[x.length];
      lagrangian.gradient(x, dense);
      double[] sparse = dense.clone();

      assertThat(new DenseSystem(lagrangian, Maps.range(x.length)).solve(x, 0.1, 0, dense))
          .isTrue();
      assertThat(SparseSystem.analyse(lagrangian, 1e9).orElseThrow().solve(x, 0.1, 0, sparse))
          .isTrue();

      double error = 0;
      double length = 0;
      for (int j = 0; j < x.length; j++) {
        error = Math.hypot(error, (sparse[j] - dense[j]) / scales.size(j));
        length = Math.hypot(length, dense[j] / scales.size(j));
      }
      assertThat(error).isLessThanOrEqualTo(1e-5 * length);
    }
  }

  private static Lagrangian lagrangian(Statement statement, Engine engine) {
    List<Term> terms =
        statement.parts().stream()
            .map(
                part ->
                    new Term(part.function(), part.weight(), Evaluators.open(part.term(), engine)))
            .toList();
    List<Statement.Function> functions = statement.functions();
    Scales scales =
        Scaling.of(terms, functions, Centring.apply(terms), new double[statement.variables()]);
    Lagrangian lagrangian = new Lagrangian(terms, 0, functions, scales, engine);
    for (int k = 1; k < functions.size(); k++) {
      lagrangian.fixMultiplier(k, scales.objective() / scales.functions()[k]);
      lagrangian.penalise(k, lagrangian.lambda(k) / scales.functions()[k]);
    }
    terms.forEach(term -> term.smooth(Smoothing.CENTRED, 0.1));
    return lagrangian;
  }

  /** One row a and a ball of radius r: the best score is r |a|. */
  @Test
  void oneWideRowReachesTheEdgeOfItsBall() {
    double[] row = new SplittableRandom(1).doubles(50_000, -1, 1).toArray();
    double radius = 0.25 / Functions.l2().value(row);
    Operator margin = Operator.of(Matrix.of(new double[][] {row})).negate().plus(1);
    Solution solution =
        NEWTON.solve(
            Problem.minimize(Functions.mean(Elementwise.positivePart(), margin))
                .subjectTo("ball", Functions.l2().atMost(radius)));

    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(0.75, within(1e-7));
  }

  /** Each half of a step moves inward by the penalty times the cut's length, over its area. */
  @Test
  void anImageOfOneStepShrinksByAKnownAmount() {
    int side = 40;
    int[] pixels = IntStream.range(0, side * side).toArray();
    int[] right = IntStream.of(pixels).map(j -> j % side == side - 1 ? j - 1 : j + 1).toArray();
    int[] below = IntStream.of(pixels).map(j -> j < side ? j + side : j - side).toArray();
    double[] image = IntStream.of(pixels).mapToDouble(j -> j % side < side / 2 ? 0 : 1).toArray();
    ConvexFunction edges =
        Functions.l1()
            .of(Operator.edgeDifferences(pixels.length, pixels, right))
            .plus(Functions.l1().of(Operator.edgeDifferences(pixels.length, pixels, below)));
    ConvexFunction error =
        Functions.halfSquaredNorm().of(Operator.identity(pixels.length).minus(image));
    Solution solution = NEWTON.solve(Problem.minimize(error.plus(edges.times(2))));

    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    for (int j : pixels) {
      assertThat(solution.point()[j]).isCloseTo(0.1 + 0.8 * image[j], within(1e-4));
    }
  }
}
