package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.backend.Engine;
import io.smal.internal.backend.Products;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.problem.Stacks;
import io.smal.internal.problem.TermDefinition;
import io.smal.matrix.Matrix;
import io.smal.matrix.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Cost is in proportion to the input: held by counts, and by sizes whose square is out of reach.
 */
class ProportionalCostTest {
  private static final Solver SOLVER = Solver.defaults().withTolerance(1e-9);
  private static final int GROUP = 4;

  private static double[] target(int size) {
    return new Random(1).doubles(size, -2, 2).toArray();
  }

  private static ConvexFunction distanceTo(double[] y) {
    return Functions.halfSquaredNorm().of(Operator.identity(y.length).minus(y));
  }

  private static Operator group(int size, int g) {
    return Operator.selection(size, IntStream.range(GROUP * g, GROUP * (g + 1)).toArray());
  }

  private static double[] part(double[] y, int g) {
    return Arrays.copyOfRange(y, GROUP * g, GROUP * (g + 1));
  }

  private static double length(double[] v) {
    return Math.sqrt(Arrays.stream(v).map(e -> e * e).sum());
  }

  private static ConvexFunction sum(int count, IntFunction<ConvexFunction> term) {
    return IntStream.range(0, count).mapToObj(term).reduce(Functions.zero(), ConvexFunction::plus);
  }

  private static double weight(int g) {
    return 0.3 + 0.7 * (g % 5);
  }

  private static ConvexFunction weightedNorms(int size) {
    return sum(size / GROUP, g -> Functions.l2().of(group(size, g)).times(weight(g)));
  }

  private static Solution solved(Solver solver, Problem problem) {
    Solution solution = solver.solve(problem);
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    return solution;
  }

  private static SparseMatrix tridiagonal(int order) {
    int[] starts = new int[order + 1];
    int[] indices = new int[3 * order];
    double[] values = new double[indices.length];
    for (int i = 0, k = 0; i < order; starts[++i] = k) {
      for (int j = Math.max(0, i - 1); j <= Math.min(order - 1, i + 1); j++) {
        indices[k] = j;
        values[k++] = i == j ? 2.5 : -1;
      }
    }
    return SparseMatrix.of(order, starts, indices, values);
  }

  @ParameterizedTest
  @EnumSource(InnerSolver.class)
  void aTridiagonalQuadraticOfAHundredThousandIsSolved(InnerSolver inner) {
    double[] optimum = target(100_000);
    SparseMatrix q = tridiagonal(optimum.length);
    double[] slope = new double[optimum.length];
    Arrays.setAll(slope, i -> -q.dotRow(i, optimum));
    Problem problem = Problem.minimize(Functions.quadratic(q).plus(Functions.linear(slope)));
    assertThat(solved(Solver.defaults().withInnerSolver(inner), problem).point())
        .containsExactly(optimum, within(1e-4));
  }

  /** The planted point has most variables at their bound, where the gradient is one. */
  @ParameterizedTest
  @EnumSource(InnerSolver.class)
  void aSparseQuadraticIsSolvedWithinBounds(InnerSolver inner) {
    double[] optimum = new double[2000];
    Arrays.setAll(optimum, j -> j % 10 < 2 ? 1 : 0);
    SparseMatrix q = tridiagonal(optimum.length);
    double[] slope = new double[optimum.length];
    Arrays.setAll(slope, i -> (optimum[i] > 0 ? 0 : 1) - q.dotRow(i, optimum));
    Problem problem =
        Problem.minimize(Functions.quadratic(q).plus(Functions.linear(slope)))
            .within(Domain.box(0, 5));
    assertThat(solved(SOLVER.withInnerSolver(inner), problem).point())
        .containsExactly(optimum, within(1e-3));
  }

  @Test
  void anEntryOfASparseQuadraticNeedsItsMirrorImage() {
    Matrix upper =
        SparseMatrix.of(2, new int[] {0, 2, 3}, new int[] {0, 1, 1}, new double[] {2, 1, 2});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Functions.quadratic(upper))
        .withMessageContaining("row 1, column 0");
  }

  @Test
  void separateNormsTakeTheStepsOfGroupNorms() {
    double[] y = target(200_000);
    int[] sizes = new int[y.length / GROUP];
    Arrays.fill(sizes, GROUP);
    ConvexFunction norms = sum(sizes.length, g -> Functions.l2().of(group(y.length, g)));
    Solution separate = solved(SOLVER, Problem.minimize(distanceTo(y).plus(norms)));
    Solution stacked =
        solved(SOLVER, Problem.minimize(distanceTo(y).plus(Functions.groupNorms(sizes))));
    assertThat(separate.point()).isEqualTo(stacked.point());
    assertThat(separate.passes()).isEqualTo(stacked.passes());
  }

  @ParameterizedTest
  @EnumSource(InnerSolver.class)
  void normsKeepTheirOwnWeights(InnerSolver inner) {
    double[] y = target(400);
    double[] shrunk = new double[y.length];
    Arrays.setAll(
        shrunk, j -> y[j] * Math.max(0, 1 - weight(j / GROUP) / length(part(y, j / GROUP))));
    double optimum =
        distanceTo(y).value(shrunk)
            + IntStream.range(0, y.length / GROUP)
                .mapToDouble(g -> weight(g) * length(part(shrunk, g)))
                .sum();
    Solution solution =
        solved(
            SOLVER.withInnerSolver(inner),
            Problem.minimize(distanceTo(y).plus(weightedNorms(y.length))));
    assertThat(solution.point()).containsExactly(shrunk, within(1e-3));
    assertThat(solution.objective()).isCloseTo(optimum, within(1e-6));
    assertThat(solution.lowerBound().orElseThrow()).isBetween(optimum - 1e-6, optimum + 1e-12);
  }

  /** A site that outweighs all the others together is the weighted geometric median. */
  @Test
  void distancesToSitesAreOneTerm() {
    Random random = new Random(2);
    double[] heavy = {3, -1};
    ConvexFunction distances =
        sum(500, i -> Functions.l2().of(Operator.identity(2).minus(random.doubles(2).toArray())));
    Problem problem =
        Problem.minimize(
            distances.plus(Functions.l2().of(Operator.identity(2).minus(heavy)).times(600)));
    assertThat(problem.statement().parts()).hasSize(1);
    assertThat(solved(SOLVER, problem).point()).containsExactly(heavy, within(1e-6));
  }

  @Test
  void eachKindOfTermIsStackedApartAndKeepsItsValue() {
    int size = 40;
    Random random = new Random(3);
    List<IntFunction<ConvexFunction>> kinds =
        List.of(
            i -> Functions.l1().of(group(size, i)),
            i -> Functions.l1().of(Operator.differences(GROUP).of(group(size, i))),
            i -> Functions.halfSquaredNorm().of(group(size, i).plus(i + 1)),
            i -> Functions.linear(random.doubles(size - i).toArray()),
            i ->
                Functions.sum(Elementwise.positivePart())
                    .of(
                        Operator.row(random.doubles(size - 1).toArray())
                            .withIntercept()
                            .negate()
                            .plus(i)));
    List<ConvexFunction> terms =
        IntStream.range(0, 10 * kinds.size())
            .mapToObj(t -> kinds.get(t % kinds.size()).apply(t / kinds.size()).times(1 + t))
            .toList();
    ConvexFunction total = sum(terms.size(), terms::get);
    double[] x = target(size);
    assertThat(Problem.minimize(total).statement().parts()).hasSameSizeAs(kinds);
    assertThat(total.value(x))
        .isCloseTo(terms.stream().mapToDouble(term -> term.value(x)).sum(), within(1e-9));
  }

  @Test
  void aLargeMatrixIsNotCopied() {
    Matrix data = Matrix.of(new double[1000][100]);
    ConvexFunction losses = sum(10, i -> Functions.squaredError(data, target(1000)));
    assertThat(Problem.minimize(losses).statement().parts())
        .allMatch(part -> part.term().matrix().orElseThrow().equals(data));
  }

  @Test
  void aStackOutlastsAChangeOfFactorButNotOfItsTerms() {
    ConvexFunction norms = weightedNorms(400);
    Stacks stacks = new Stacks();
    TermDefinition first = onlyTerm(norms, stacks);
    assertThat(onlyTerm(norms.times(0.37), stacks)).isSameAs(first);
    Operator rows = Operator.identity(3);
    TermDefinition shifted = onlyTerm(sum(5, i -> Functions.l1().of(rows.plus(1))), stacks);
    assertThat(onlyTerm(sum(5, i -> Functions.l1().of(rows.plus(2))), stacks)).isNotSameAs(shifted);
  }

  private static TermDefinition onlyTerm(ConvexFunction function, Stacks stacks) {
    return new Translation(Problem.minimize(function), stacks).statement().parts().get(0).term();
  }

  @Test
  void aStackLeavesTheBackendWithItsEvaluator() {
    TermDefinition stack = onlyTerm(sum(20, i -> Functions.linear(target(20))), new Stacks());
    try (Engine engine = new Engine(new ScalarBackend())) {
      Products loaded = engine.shared(stack.matrix().orElseThrow());
      Evaluators.open(stack, engine).close();
      assertThat(engine.shared(stack.matrix().orElseThrow())).isNotSameAs(loaded);
    }
  }

  @Test
  void aWarmStartKeepsTheCentresOfAStack() {
    Problem problem =
        Problem.minimize(
            distanceTo(target(400)).plus(sum(100, g -> Functions.l2().of(group(400, g).plus(1)))));
    Solution cold = solved(SOLVER, problem);
    assertThat(Solver.defaults().solve(problem, cold).steps()).isLessThan(cold.steps() / 2);
  }

  /** The projection on {@code sum z = 1} has the multiplier {@code (sum y - 1) / 4}. */
  @Test
  void stackedConstraintsKeepTheirOwnMultipliers() {
    double[] y = target(GROUP * 30_000);
    Problem problem = Problem.minimize(distanceTo(y));
    for (int g = 0; g < y.length / GROUP; g++) {
      Operator own = group(y.length, g);
      Constraint constraint =
          switch (g % 4) {
            case 0 -> Operator.sum(GROUP).of(own).plus(-1).equalToZero();
            case 1 -> Functions.linear(1, 1, 1, 1).of(own).atMost(1);
            case 2 -> Functions.linf().of(own).atMost(1);
            default -> own.atLeastZero();
          };
      problem = problem.subjectTo("c" + g, constraint);
    }
    assertThat(problem.statement().parts()).hasSize(5);
    Solution solution = solved(SOLVER, problem);
    assertThat(solution.multipliers().keySet()).startsWith("c0", "c1", "c2", "c4");
    for (int g = 0; g < y.length / GROUP; g++) {
      double[] own = part(y, g);
      double shift = (Arrays.stream(own).sum() - 1) / GROUP;
      double[] expected =
          switch (g % 4) {
            case 0 -> new double[] {shift};
            case 1 -> new double[] {Math.max(0, shift)};
            case 2 ->
                new double[] {Arrays.stream(own).map(v -> Math.max(0, Math.abs(v) - 1)).sum()};
            default -> Arrays.stream(own).map(v -> Math.min(0, v)).toArray();
          };
      assertThat(solution.rowMultipliers("c" + g)).containsExactly(expected, within(1e-4));
    }
  }

  /** The projection on the unit ball has the multiplier {@code max(0, |y| - 1)}. */
  @Test
  void hundredsOfBallsKeepTheirOwnMultipliers() {
    double[] y = target(GROUP * 400);
    Problem problem = Problem.minimize(distanceTo(y));
    for (int g = 0; g < y.length / GROUP; g++) {
      problem = problem.subjectTo("c" + g, Functions.l2().of(group(y.length, g)).atMost(1));
    }
    Solution solution = solved(Solver.defaults().withStepLimit(1000), problem);
    for (int g = 0; g < y.length / GROUP; g++) {
      assertThat(solution.multiplier("c" + g))
          .isCloseTo(Math.max(0, length(part(y, g)) - 1), within(1e-2));
    }
  }

  @Test
  void problemsThatBranchFromALongOneKeepTheirOwnNames() {
    Constraint constraint = Operator.identity(1).atMostZero();
    Domain domain = Domain.box(-1, 1);
    Problem problem = Problem.minimize(Functions.l1());
    for (int k = 0; k < 300_000; k++) {
      problem = problem.subjectTo("c" + k, constraint).within(domain);
    }
    Problem trunk = problem;
    assertThat(trunk.subjectTo("branch", constraint).constraints()).hasSize(300_001);
    assertThat(trunk.subjectTo("branch", constraint).variables()).isEqualTo(1);
    assertThatIllegalArgumentException().isThrownBy(() -> trunk.subjectTo("c7", constraint));
  }
}
