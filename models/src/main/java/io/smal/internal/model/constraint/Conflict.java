package io.smal.internal.model.constraint;

import io.smal.Functions;
import io.smal.Problem;
import io.smal.Schedule;
import io.smal.Solver;
import io.smal.Status;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/**
 * Finds an irreducible infeasible subset of constraints by a deletion filter: a block of them is
 * dropped if the rest are proven infeasible, and is otherwise halved. For k of m constraints that
 * takes about 2 k log2(m / k) solves. A solve that decides nothing keeps its block, so the result
 * is always a proven conflict.
 */
public final class Conflict {
  private final Solver solver;
  private List<Restriction> kept;

  private Conflict(Solver solver, List<Restriction> all) {
    this.solver = solver.withSchedule(Schedule.adaptive());
    kept = all;
  }

  /**
   * Returns the names of such a subset, or none. Earlier constraints are the first to be dropped.
   */
  public static List<String> among(List<Restriction> all, Solver solver) {
    Conflict conflict = new Conflict(solver, all);
    if (!conflict.isInfeasible(all)) {
      return List.of();
    }
    conflict.filterHalves(all);
    return conflict.kept.stream().map(Restriction::name).toList();
  }

  private void filterHalves(List<Restriction> block) {
    if (block.size() > 1) {
      filter(block.subList(0, block.size() / 2));
      filter(block.subList(block.size() / 2, block.size()));
    }
  }

  private void filter(List<Restriction> block) {
    List<Restriction> rest = new ArrayList<>(kept);
    rest.removeAll(new HashSet<>(block));
    if (isInfeasible(rest)) {
      kept = rest;
    } else {
      filterHalves(block);
    }
  }

  private boolean isInfeasible(List<Restriction> restrictions) {
    Problem problem = Restriction.impose(restrictions, Problem.minimize(Functions.zero()));
    return problem.variables() > 0
        && !solver.isCancelled()
        && solver.solve(problem).status() == Status.INFEASIBLE;
  }
}
