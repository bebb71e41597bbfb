package io.smal;

import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.backend.ColumnCache;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.certificate.SeparableCertificate;
import io.smal.internal.certificate.SeparableCertificate.Claim;
import io.smal.internal.certificate.SeparableCertificate.Finding;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;
import io.smal.internal.problem.Stacks;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.Course;
import io.smal.internal.strategy.Outcome;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.separable.Lanes;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Coordinate descent and its certificate, with no general solver to fall back on. */
class SeparableTest {
  private static final int SEEDS = Integer.getInteger("smal.seeds", 300);

  private static Statement statement(Problem problem) {
    return new Translation(problem, new Stacks()).statement();
  }

  private static SeparableProblem separable(Problem problem) {
    return new SeparableProblem.Reader().read(statement(problem)).orElseThrow();
  }

  private static Matrix matrix(SeparableProblem problem) {
    return problem.loss().allRows().map().matrix();
  }

  private static List<Outcome> solve(Problem problem, double tolerance) {
    Settings settings = new Settings();
    settings.tolerance = tolerance;
    List<Outcome> outcomes = new ArrayList<>();
    Course course = new Course(1, k -> statement(problem), null, (k, each) -> outcomes.add(each));
    try (Engine engine = new Engine(new ScalarBackend())) {
      new Lanes(matrix(separable(problem)), new SeparableProblem.Reader(), engine, settings)
          .advance(List.of(course));
    }
    return outcomes;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-9})
  void findsPlantedSolutions(double tolerance) {
    List<Long> unsolved = new ArrayList<>();
    for (long seed = 0; seed < SEEDS; seed++) {
      PlantedSeparable planted = new PlantedSeparable(seed);
      List<Outcome> outcomes = solve(planted.problem, tolerance);
      if (outcomes.isEmpty()) {
        unsolved.add(seed);
        continue;
      }
      Outcome outcome = outcomes.get(0);
      assertThat(outcome.ending()).isEqualTo(Ending.OPTIMAL);
      assertThat(outcome.last().objective())
          .as("seed %d", seed)
          .isCloseTo(planted.optimum, within(tolerance * planted.optimum));
      assertThat(outcome.last().lowerBound()).isLessThanOrEqualTo(planted.optimum * (1 + 1e-13));
      // Two budgets can share their work in many ways.
      if (planted.l1IsBudget && outcome.multipliers().size() == 1 && tolerance < 1e-8) {
        assertThat(outcome.multipliers().get("l1")[0])
            .as("seed %d", seed)
            .isCloseTo(planted.l1Level, within(1e-2));
      }
    }
    assertThat(unsolved).isEmpty();
  }

  /**
   * Columns that all but coincide, bent so that the residual r and the point x are optimal for a
   * group penalty of 1e-4.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void solvesStronglyCorrelatedGroupsInFewSteps(boolean budget) {
    int rows = 40;
    int width = 30;
    double level = 1e-4;
    SplittableRandom random = new SplittableRandom(1);
    double[] r = random.doubles(rows, -0.01, 0.01).toArray();
    double[] x = random.doubles(width, -1, 1).toArray();
    Arrays.fill(x, 20, width, 0);
    double[][] features = new double[rows][width];
    double[] offsets = r.clone();
    double[] column = random.doubles(rows).toArray();
    for (int j = 0; j < width; j++) {
      double size = Math.pow(10, -random.nextDouble(1, 3));
      Arrays.setAll(column, i -> column[i] + size * random.nextGaussian());
      double norm = Vectors.length(Arrays.copyOfRange(x, j - j % 5, j - j % 5 + 5));
      double lack = -level * (norm > 0 ? x[j] / norm : 0.3) - Vectors.dot(column, r, rows);
      for (int i = 0; i < rows; i++) {
        features[i][j] = column[i] + lack * r[i] / Vectors.dot(r, r, rows);
        offsets[i] -= features[i][j] * x[j];
      }
    }
    ConvexFunction loss =
        Functions.sum(Elementwise.halfSquare()).of(Operator.of(Matrix.of(features)).plus(offsets));
    ConvexFunction groups =
        Functions.groupNorms(new int[] {5, 5, 5, 5, 5, 5}).of(Operator.identity(width));
    ConvexFunction objective = budget ? loss : loss.plus(groups.times(level));
    Problem problem = Problem.minimize(objective);

    List<Outcome> outcomes =
        solve(budget ? problem.subjectTo("g", groups.atMost(groups.value(x))) : problem, 1e-6);

    double optimum = objective.value(x);
    assertThat(outcomes).hasSize(1);
    assertThat(outcomes.get(0).last().objective()).isCloseTo(optimum, within(1e-6 * optimum));
    assertThat(outcomes.get(0).last().steps()).isLessThan(400);
  }

  /** Wide data can be fitted exactly, so the optimum is zero, and no relative gap can close. */
  @Test
  void huberReachesAnOptimumOfZero() {
    SplittableRandom random = new SplittableRandom(2);
    double[][] features = new double[20][];
    Arrays.setAll(features, i -> random.doubles(60, -1, 1).toArray());
    double[] offsets = random.doubles(20, -1, 1).toArray();
    ConvexFunction loss =
        Functions.sum(Elementwise.huber(0.5)).of(Operator.of(Matrix.of(features)).plus(offsets));
    ConvexFunction l1 = Functions.sum(Elementwise.absolute()).of(Operator.identity(60));

    List<Outcome> outcomes = solve(Problem.minimize(loss).subjectTo("l1", l1.atMost(1000)), 1e-6);

    assertThat(outcomes).hasSize(1);
    assertThat(loss.value(outcomes.get(0).warmStart().point())).isLessThan(1e-9);
  }

  @Test
  void noPointOrMultiplierGivesABoundAboveTheOptimum() {
    LongStream.range(0, SEEDS).forEach(SeparableTest::checkBounds);
  }

  private static void checkBounds(long seed) {
    PlantedSeparable planted = new PlantedSeparable(seed);
    SeparableProblem problem = separable(planted.problem);
    SplittableRandom random = new SplittableRandom(seed);
    List<Claim> claims = new ArrayList<>();
    for (double noise = 1e-8; noise < 10; noise *= 30) {
      double[] x = planted.solution.clone();
      for (int j = 0; j < x.length; j++) {
        x[j] += x[j] != 0 || random.nextInt(20) == 0 ? noise * random.nextGaussian() : 0;
      }
      SparsePoint point = SparsePoint.of(x, problem.measures().width());
      claims.add(new Claim(problem, point, random.doubles(KINDS, 0, 2).toArray(), false));
      claims.add(new Claim(problem, point, new double[KINDS], true));
    }
    try (Engine engine = new Engine(new ScalarBackend())) {
      ColumnCache copies = new ColumnCache(matrix(problem), engine);
      List<Finding> findings =
          new SeparableCertificate(matrix(problem), engine, copies).check(claims);
      for (Finding finding : findings) {
        assertThat(finding.bound().value())
            .as("seed %d", seed)
            .isLessThanOrEqualTo(planted.optimum * (1 + 1e-13));
      }
    }
  }
}
