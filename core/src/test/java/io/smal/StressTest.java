package io.smal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Random problems must never get a false answer, and nearly all must get a certified one. {@code
 * -Dsmal.stress=5000} runs that many.
 */
class StressTest {
  private static final double TOLERANCE = 1e-6;

  /** Constant columns, a lone feasible point, many bounds that bind, and tiny gradients. */
  private static final int[] AWKWARD = {774, 776, 1095, 2226};

  private static final Solver SOLVER = Solver.defaults().withStepLimit(200_000);

  @Test
  void noAnswerIsFalseAndNearlyAllAreCertified() {
    int count = Integer.getInteger("smal.stress", 400);
    List<String> faults = new ArrayList<>();
    List<String> unfinished = new ArrayList<>();
    for (int seed : IntStream.concat(IntStream.of(AWKWARD), IntStream.range(0, count)).toArray()) {
      RandomProblem random = new RandomProblem(seed);
      Solution solution = SOLVER.solve(random.problem());
      String label = "seed " + seed + " (" + random + "): " + solution;
      fault(random, solution).ifPresent(fault -> faults.add(label + ": " + fault));
      if (solution.status() != (random.infeasible ? Status.INFEASIBLE : Status.OPTIMAL)) {
        unfinished.add(label);
      }
    }
    assertThat(faults).isEmpty();
    assertThat(unfinished).hasSizeLessThanOrEqualTo(count / 200);
  }

  static Optional<String> fault(RandomProblem random, Solution solution) {
    if (solution.status() == Status.UNBOUNDED) {
      return Optional.of("a nonnegative objective is called unbounded");
    }
    if (random.infeasible || solution.status() == Status.INFEASIBLE) {
      boolean wrong = solution.status() == (random.infeasible ? Status.OPTIMAL : Status.INFEASIBLE);
      return wrong ? Optional.of("wrong about feasibility") : Optional.empty();
    }
    double[] x = solution.point();
    double objective = random.objective(x);
    double scale = Math.max(objective, 1e-6 * random.objective(new double[x.length]));
    scale = Math.max(scale, random.objective(random.witness) * 1e-8);
    double rival = bestRival(random);
    if (!(Math.abs(objective - solution.objective()) <= 1e-7 * scale)) {
      return Optional.of("the point's objective is " + objective);
    }
    if (solution.lowerBound().orElse(0) > rival + 1e-9 * scale) {
      return Optional.of("the bound is above a feasible point's " + rival);
    }
    if (solution.status() != Status.OPTIMAL) {
      return Optional.empty();
    }
    if (!(random.violation(x) <= 1.01 * TOLERANCE / 100)) {
      return Optional.of("the point's violation is " + random.violation(x));
    }
    if (objective > rival + 1.01 * TOLERANCE * scale) {
      return Optional.of("a feasible point reaches " + rival);
    }
    double bound = solution.lowerBound().orElse(random.owesBound() ? Double.NaN : objective);
    return objective - bound <= 1.01 * TOLERANCE * scale
        ? Optional.empty()
        : Optional.of("the bound is " + bound);
  }

  /** The least objective of points that are feasible by the problem's own account. */
  private static double bestRival(RandomProblem random) {
    Solver exacting =
        SOLVER.withInnerSolver(InnerSolver.NEWTON).withTolerance(1e-9).withStepLimit(600);
    double[] other = exacting.solve(random.problem()).point();
    double best = random.objective(random.witness);
    return random.violation(other) <= 1e-13 ? Math.min(best, random.objective(other)) : best;
  }
}
