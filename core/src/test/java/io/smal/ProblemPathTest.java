package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Paths on the columns of the identity, where the lasso is a soft threshold. */
class ProblemPathTest {
  private static final int SIZE = 240;
  private static final int POINTS = 40;
  private static final double[] RESPONSE =
      IntStream.range(0, SIZE).mapToDouble(i -> 5 * Math.sin(i)).toArray();
  private static final Matrix IDENTITY = identity();
  private static final ConvexFunction NORM = Functions.l1().of(Operator.identity(SIZE));

  private static Matrix identity() {
    double[][] rows = new double[SIZE][SIZE];
    IntStream.range(0, SIZE).forEach(i -> rows[i][i] = 1);
    return Matrix.of(rows);
  }

  private record Recorded(int wanted, IntFunction<Problem> problems, List<Solution> solutions)
      implements ProblemPath {
    Recorded(int wanted, IntFunction<Problem> problems) {
      this(wanted, problems, new ArrayList<>());
    }

    @Override
    public int size() {
      return POINTS;
    }

    @Override
    public double[] start() {
      return new double[SIZE];
    }

    @Override
    public Problem problem(int index) {
      return problems.apply(index);
    }

    @Override
    public boolean accept(int index, Solution solution) {
      assertThat(index).isEqualTo(solutions.size());
      solutions.add(solution);
      return solutions.size() < wanted;
    }
  }

  private static double penalty(int index) {
    return 6 * Math.pow(0.9, index);
  }

  /** Every fifth row, from the given one on, has no weight. */
  private static ConvexFunction loss(Elementwise function, int fold) {
    double[] weights = IntStream.range(0, SIZE).mapToDouble(i -> i % 5 == fold ? 0 : 1).toArray();
    return Functions.sum(function, Operator.of(IDENTITY).minus(RESPONSE), weights);
  }

  private static double[] thresholded(int fold, double penalty) {
    double[] x = new double[SIZE];
    for (int j = 0; j < SIZE; j++) {
      double size = j % 5 == fold ? 0 : Math.max(0, Math.abs(RESPONSE[j]) - penalty);
      x[j] = Math.copySign(size, RESPONSE[j]);
    }
    return x;
  }

  private static void solve(List<Recorded> paths) {
    try (Session session = Solver.defaults().openSession()) {
      session.solve(List.<ProblemPath>copyOf(paths));
    }
  }

  @Test
  void foldsGoSideBySideAsPenaltiesAndAsBudgets() {
    List<Recorded> paths = new ArrayList<>();
    for (int fold = 0; fold < 5; fold++) {
      int own = fold;
      ConvexFunction loss = loss(Elementwise.halfSquare(), fold);
      IntFunction<Problem> penalised = k -> Problem.minimize(loss.plus(NORM.times(penalty(k))));
      IntFunction<Problem> limited =
          k ->
              Problem.minimize(loss)
                  .subjectTo("l1", NORM.atMost(NORM.value(thresholded(own, penalty(k)))));
      paths.add(new Recorded(POINTS, fold % 2 == 0 ? penalised : limited));
    }
    solve(paths);
    for (int fold = 0; fold < 5; fold++) {
      assertThat(paths.get(fold).solutions).hasSize(POINTS);
      for (int k = 0; k < POINTS; k++) {
        Solution solution = paths.get(fold).solutions.get(k);
        assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
        assertThat(solution.point()).containsExactly(thresholded(fold, penalty(k)), within(1e-5));
        if (fold % 2 == 1 && k > 1) {
          assertThat(solution.multiplier("l1")).isCloseTo(penalty(k), within(1e-5));
        }
      }
    }
  }

  @Test
  void aPathStopsWhenAskedAndMayMixKindsOfProblem() {
    ConvexFunction squared = loss(Elementwise.halfSquare(), 0);
    ConvexFunction absolute = loss(Elementwise.absolute(), 0);
    Recorded mixed =
        new Recorded(
            9, k -> Problem.minimize((k % 4 == 2 ? absolute : squared).plus(NORM.times(2))));
    solve(List.of(mixed));
    assertThat(mixed.solutions).hasSize(9);
    for (int k = 0; k < 9; k++) {
      double[] expected = k % 4 == 2 ? new double[SIZE] : thresholded(0, 2);
      assertThat(mixed.solutions.get(k).point()).containsExactly(expected, within(1e-3));
    }
  }

  @Test
  void aBudgetThatAllowsAnExactFitIsSlack() {
    double enough = 2 * Arrays.stream(RESPONSE).map(Math::abs).sum();
    Solution solution =
        Solver.defaults()
            .solve(
                Problem.minimize(loss(Elementwise.halfSquare(), 0))
                    .subjectTo("l1", NORM.atMost(enough)));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isLessThan(1e-8);
    assertThat(solution.multiplier("l1")).isZero();
  }
}
