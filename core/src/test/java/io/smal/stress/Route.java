package io.smal.stress;

import io.smal.InnerSolver;
import io.smal.Measure;
import io.smal.Problem;
import io.smal.Schedule;
import io.smal.Solution;
import io.smal.Solver;

/** The options of a solve. No route may give a false answer, but some may stop short. */
enum Route {
  DEFAULT(true),
  LOOSE(true),
  TIGHT(false),
  AG(false),
  NEWTON(true),
  FROM_POINT(true),
  FROM_NEIGHBOUR(true),
  PAPER_CONSTANT(false),
  PAPER_GEOMETRIC(false),
  FEW_STEPS(false);

  private static final Solver SOLVER = Solver.defaults().withThreads(1).withStepLimit(200_000);

  final boolean owesCertificate;

  Route(boolean owesCertificate) {
    this.owesCertificate = owesCertificate;
  }

  double tolerance() {
    return this == LOOSE ? 1e-3 : this == TIGHT ? 1e-9 : 1e-6;
  }

  Solution solve(Program program, Draw draw) {
    Solver solver = SOLVER.withTolerance(tolerance());
    Solver brief = solver.withStepLimit(3000);
    Problem problem = program.problem();
    int n = program.variables();
    return switch (this) {
      case DEFAULT, LOOSE -> solver.solve(problem);
      case TIGHT -> brief.solve(problem);
      case AG -> brief.withInnerSolver(InnerSolver.AG).solve(problem);
      case NEWTON -> solver.withInnerSolver(InnerSolver.NEWTON).solve(problem);
      case FROM_POINT ->
          solver.solve(problem, Vectors.of(n, j -> program.sizes[j] * draw.gaussian()));
      case FROM_NEIGHBOUR -> {
        Expression ridge = Expression.of(Measure.RIDGE, n);
        double weight = 0.1 * program.start() / ridge.value(program.sizes);
        yield solver.solve(problem, brief.solve(program.problemWith(ridge.times(weight))));
      }
      case PAPER_CONSTANT -> brief.withSchedule(Schedule.constant()).solve(problem);
      case PAPER_GEOMETRIC ->
          brief.withSchedule(Schedule.geometric().withGrowth(1.5)).solve(problem);
      case FEW_STEPS -> solver.withStepLimit(draw.integer(0, 30)).solve(problem);
    };
  }
}
