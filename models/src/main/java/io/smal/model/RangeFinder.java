package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Schedule;
import io.smal.Solution;
import io.smal.Solver;
import io.smal.Status;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the range of a sweep by asking the solver, so that one method serves every loss and measure
 * under any other constraints.
 *
 * <p>The tight end is the least penalty at which the measure rests at its minimum. It is sought on
 * a lattice of steps of 1% through the lasso's closed form, and so is exact where that form holds.
 * A squared norm never comes to rest, so its range is converted from that of the norm.
 */
final class RangeFinder implements AutoCloseable {
  private static final double ACCURACY = 1e-6;
  private static final double STEP = 1.01;

  /** In steps: a factor of about 13, and one of about 1e10. */
  private static final int LONGEST_STRIDE = 256;

  private static final int FARTHEST = 2300;

  /** A positive minimum of the measure leaves no interior, so the range starts just above it. */
  private static final double CLEARANCE = 1.001;

  private final Training training;
  private final Sweep sweep;
  private final boolean squared;
  private final ConvexFunction norm;
  private final Formulation probe;
  private final Solver solver;
  private final WarmSolver session;
  private Work work = Work.NONE;
  private double least;

  /** Optimal until a solve is infeasible or cut short, after which nothing more can be learned. */
  private Status status = Status.OPTIMAL;

  RangeFinder(Training training, Sweep sweep) {
    this.training = training;
    this.sweep = sweep;
    squared = sweep.measure().root().isPresent();
    // The name keeps this budget apart from a fixed one on the same measure.
    Measure measure = sweep.measure().root().orElse(sweep.measure()).named(Options.LIMIT);
    probe = training.formulation().plus(new Regularizer(measure, Role.PENALTY, 0));
    norm = probe.lastFunction().orElseThrow(this::noRange);
    Solver given = training.options().solver;
    solver =
        given
            .withTolerance(Math.min(given.tolerance(), ACCURACY))
            .withSchedule(Schedule.adaptive());
    session = new WarmSolver(solver, NullModel.point(training));
  }

  /** Returns the values, or a single one if the search was abandoned. */
  double[] values(int count) {
    double slope =
        NullModel.steepestSlope(training, sweep.measure()) / sweep.measure().slopeAtZero();
    double guess = slope > 0 ? slope : 1;
    least = probe.admitsZero() ? 0 : CLEARANCE * minimum();
    double first = firstPenalty(guess);
    boolean whole = sweep.givenDepth().isEmpty() && NullModel.isTall(training.data());
    double depth = sweep.givenDepth().orElse(whole ? 1e-4 : 1e-2);
    // Fusing a long run takes a penalty that grows with its length, so the depth counts from the
    // slope in a single coefficient if that is less.
    double last = depth * (slope > 0 ? Math.min(first, slope) : first);
    double[] values =
        sweep.role() == Role.BUDGET
            ? budgets(first, last, whole, count)
            : penalties(first, last, count);
    return abandoned()
        ? new double[] {sweep.role() == Role.BUDGET ? measure(least) : guess}
        : values;
  }

  private double[] penalties(double first, double last, int count) {
    // The gradient of |b|^2 / 2 is |b| times that of |b|.
    double moving = first / (STEP * STEP);
    double top = squared ? moving / normAt(moving) : first;
    double bottom = squared ? last / descend(moving, last) : last;
    return spaced(count, share -> top * Math.pow(bottom / top, share));
  }

  /** With {@code whole}, the range runs on to the fit without this budget if that lies near by. */
  private double[] budgets(double first, double last, boolean whole, int count) {
    double reached = descend(first, last);
    double free =
        whole && !abandoned() ? normOf(solve(probe.at(Role.BUDGET, 2 * reached))) : reached;
    double end = free < 1.99 * reached ? Math.max(reached, free) : reached;
    // Squared steps give a sparse start its due, which even ones would skip.
    return spaced(count, share -> measure(least + (end - least) * share * share));
  }

  private static double[] spaced(int count, DoubleUnaryOperator atShare) {
    return IntStream.range(0, count).mapToDouble(k -> k / (count - 1.0)).map(atShare).toArray();
  }

  private double measure(double normValue) {
    return squared ? normValue * normValue / 2 : normValue;
  }

  private double minimum() {
    return note(solver.solve(training.formulation().withoutPenalties(norm))).objective();
  }

  /** Strides away from the guess until rest begins or ends, and then bisects. */
  private double firstPenalty(double guess) {
    boolean restsAtGuess = rests(guess);
    int direction = restsAtGuess ? -1 : 1;
    IntToDoubleFunction penalty = steps -> guess * Math.pow(STEP, direction * steps);
    IntPredicate crossed =
        steps -> abandoned() || rests(penalty.applyAsDouble(steps)) != restsAtGuess;
    int near = 0;
    int far = 1;
    while (!crossed.test(far)) {
      if (far > FARTHEST) {
        throw noRange();
      }
      near = far;
      far += Math.min(15 * far, LONGEST_STRIDE);
    }
    while (far - near > 1) {
      int middle = (near + far) / 2;
      if (crossed.test(middle)) {
        far = middle;
      } else {
        near = middle;
      }
    }
    return penalty.applyAsDouble(restsAtGuess ? near : far);
  }

  /** Returns whether the measure's excess over its minimum is worth too little to resolve. */
  private boolean rests(double penalty) {
    if (abandoned()) {
      return true;
    }
    Solution solution = solve(probe.at(Role.PENALTY, penalty));
    return penalty * (normOf(solution) - least) <= ACCURACY * solution.gapDivisor();
  }

  /** Returns the norm at the last penalty, reached through warm starts. */
  private double descend(double first, double last) {
    for (double penalty = first / 4; penalty > 2 * last; penalty /= 4) {
      normAt(penalty);
    }
    return normAt(last);
  }

  private double normAt(double penalty) {
    return abandoned() ? least : normOf(solve(probe.at(Role.PENALTY, penalty)));
  }

  private double normOf(Solution solution) {
    return norm.value(solution.point());
  }

  private Solution solve(Formulation formulation) {
    return note(session.solve(formulation.problem(training.meanLoss())));
  }

  private Solution note(Solution solution) {
    work = work.plus(Work.of(solution));
    boolean useless =
        switch (solution.status()) {
          case INTERRUPTED, INFEASIBLE, UNBOUNDED -> true;
          case LIMIT_REACHED -> solution.gap() > Math.sqrt(ACCURACY);
          case OPTIMAL, STALLED -> false;
        };
    status = useless ? solution.status() : status;
    return solution;
  }

  private IllegalArgumentException noRange() {
    return new IllegalArgumentException(
        "the "
            + sweep.measure()
            + " "
            + sweep.role()
            + " has no range: the fit is the same at every value");
  }

  private boolean abandoned() {
    return status != Status.OPTIMAL;
  }

  /** Returns optimal, or why the search was abandoned. */
  Status status() {
    return status;
  }

  Work work() {
    return work;
  }

  @Override
  public void close() {
    session.close();
  }
}
