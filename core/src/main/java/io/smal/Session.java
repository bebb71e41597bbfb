package io.smal;

import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.Engine;
import io.smal.internal.problem.Stacks;
import io.smal.internal.problem.Statement;
import io.smal.internal.strategy.Course;
import io.smal.internal.strategy.WarmStart;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.session.Workspace;
import io.smal.matrix.Matrix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Solves one problem after another, on one thread at a time, and keeps the backend and its data in
 * between. Problems that share a {@link ConvexFunction} object share the work of preparing it.
 * Every matrix that a session has seen stays loaded until it is closed.
 */
public final class Session implements AutoCloseable {
  private final Workspace workspace;
  private final Stacks stacks = new Stacks();

  Session(Settings settings) {
    workspace = new Workspace(settings);
  }

  /** As {@link Solver#solve(Problem)}. */
  public Solution solve(Problem problem) {
    return solveFrom(problem, null);
  }

  /** As {@link Solver#solve(Problem, Solution)}. */
  public Solution solve(Problem problem, Solution start) {
    return solveFrom(problem, start.asStart().orElse(null));
  }

  /** As {@link Solver#solve(Problem, double[])}. */
  public Solution solve(Problem problem, double[] start) {
    return solveFrom(problem, WarmStart.at(Checks.finite("start", start, start.length)));
  }

  /**
   * Solves each path to its end. Paths of a smooth loss on one matrix, such as the folds of a
   * cross-validation given as row weights, go side by side and share each pass over the data.
   */
  public void solve(List<ProblemPath> paths) {
    List<Course> courses = new ArrayList<>();
    for (ProblemPath path : paths) {
      double[] start = path.start();
      WarmStart warm = WarmStart.at(Checks.finite("start", start, start.length));
      courses.add(course(path.size(), path::problem, warm, path::accept, new Stacks()));
    }
    run(courses);
  }

  /**
   * Returns the product of some of a matrix's columns with each of many vectors, from one pass on
   * the session's backend. It scores a path's solutions on other rows, and may be called while the
   * path is being solved.
   *
   * @param columns in increasing order
   * @throws IllegalStateException before the first solve, which chooses the backend
   */
  public double[][] multiply(Matrix matrix, int[] columns, double[][] vectors) {
    for (int k = 0; k < columns.length; k++) {
      boolean valid = (k == 0 ? -1 : columns[k - 1]) < columns[k] && columns[k] < matrix.columns();
      Checks.require(valid, "a column", "in the matrix, and after the one before", columns[k]);
    }
    for (double[] vector : vectors) {
      Checks.requireLength("entries in a vector", vector, columns.length);
    }
    double[][] products = new double[vectors.length][matrix.rows()];
    onBackend(engine -> engine.multiplyColumns(matrix, columns, vectors, products));
    return products;
  }

  /**
   * Returns each column's weighted sum of distances from its origin, and then those of their
   * squares, from one pass on the session's backend. A fold is standardised by them.
   *
   * @throws IllegalStateException before the first solve, which chooses the backend
   */
  public double[][] moments(Matrix matrix, double[] weights, double[] origins) {
    Checks.requireLength("weights", weights, matrix.rows());
    Checks.requireLength("origins", origins, matrix.columns());
    double[][] sums = new double[2][matrix.columns()];
    onBackend(
        engine ->
            engine.withLoaded(
                matrix, products -> products.moments(weights, origins, sums[0], sums[1])));
    return sums;
  }

  private void onBackend(Consumer<Engine> pass) {
    try {
      pass.accept(workspace.engine());
    } catch (BackendException e) {
      throw new SolverException(e);
    }
  }

  private Solution solveFrom(Problem problem, @Nullable WarmStart start) {
    List<Solution> solved = new ArrayList<>();
    run(List.of(course(1, index -> problem, start, (index, each) -> solved.add(each), stacks)));
    return solved.get(0);
  }

  private Course course(
      int size,
      IntFunction<Problem> problems,
      @Nullable WarmStart start,
      BiPredicate<Integer, Solution> receiver,
      Stacks shared) {
    Queue<Translation> pending = new ArrayDeque<>();
    IntFunction<Statement> statements =
        index -> {
          Translation translation = new Translation(problems.apply(index), shared);
          int variables = translation.statement().variables();
          int length = start == null ? variables : start.point().length;
          Checks.require(length == variables, "the start's length", "" + variables, length);
          pending.add(translation);
          return translation.statement();
        };
    return new Course(
        size,
        statements,
        start,
        (index, outcome) -> {
          Map<String, double[]> multipliers = pending.remove().multipliers(outcome.multipliers());
          return receiver.test(index, new Solution(outcome, multipliers, workspace.backend()));
        });
  }

  private void run(List<Course> courses) {
    try {
      workspace.solve(courses);
    } catch (BackendException e) {
      throw new SolverException(e);
    }
  }

  /** Releases the backend's threads and device memory. */
  @Override
  public void close() {
    stacks.clear();
    workspace.close();
  }
}
