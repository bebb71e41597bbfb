package io.smal.internal.strategy.session;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.Evaluators;
import io.smal.internal.evaluate.TermEvaluator;
import io.smal.internal.lagrangian.Ending;
import io.smal.internal.lagrangian.Term;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.TermDefinition;
import io.smal.internal.strategy.Attempts;
import io.smal.internal.strategy.Course;
import io.smal.internal.strategy.DirectSolve;
import io.smal.internal.strategy.Outcome;
import io.smal.internal.strategy.WarmStart;
import io.smal.internal.strategy.choice.Backends;
import io.smal.internal.strategy.control.Settings;
import io.smal.internal.strategy.control.WorkLimits;
import io.smal.internal.strategy.separable.Lanes;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What outlasts a solve: the backend, and the evaluators that the last problem prepared. */
public final class Workspace implements AutoCloseable {
  private static final String CLOSED = "the session is closed";

  private record Opened(Backends.Opened choice, Engine engine) {}

  private final Settings settings;
  private @Nullable Opened opened;
  private IdentityHashMap<TermDefinition, TermEvaluator> kept = new IdentityHashMap<>();
  private final SeparableProblem.Reader reader = new SeparableProblem.Reader();
  private @Nullable Lanes lanes;
  private boolean closed;

  public Workspace(Settings settings) {
    this.settings = settings;
  }

  /** Solves courses to their ends. Those of separable problems on one matrix go side by side. */
  public void solve(List<Course> courses) {
    if (closed) {
      throw new IllegalStateException(CLOSED);
    }
    for (int c = 0; c < courses.size(); c++) {
      Course course = courses.get(c);
      if (opened == null && course.isOpen()) {
        long began = System.nanoTime();
        opened = open(course.statement(0));
        course.spend((System.nanoTime() - began) / 1e9);
      }
      while (course.isOpen()) {
        int remaining = course.remaining();
        advanceInLanes(course, untried(courses.subList(c, courses.size())));
        // Each failure of the lanes doubles the time before they are tried again.
        boolean stuck = course.hasJustFailed() || course.remaining() == remaining;
        if (stuck && course.isOpen() && course.failures() == 0) {
          foresee(
              course,
              courses.subList(c, courses.size()).stream().mapToInt(Course::remaining).sum());
        }
        long turns = stuck ? 1L << Math.min(30, Math.max(0, course.failures() - 1)) : 0;
        for (; turns > 0 && course.isOpen(); turns--) {
          course.acceptIfOpen(solveNext(course));
        }
      }
    }
  }

  /** Each problem that the lanes leave takes a pass at least. */
  private void foresee(Course course, int problems) {
    Backend backend = Objects.requireNonNull(opened).engine.backend();
    matrices(course.statement(0)).forEach(matrix -> backend.foresee(matrix, problems));
  }

  private static List<Course> untried(List<Course> courses) {
    List<Course> untried = new ArrayList<>(courses.subList(0, 1));
    courses.stream().skip(1).filter(course -> course.failures() == 0).forEach(untried::add);
    return untried;
  }

  private void advanceInLanes(Course first, List<Course> courses) {
    // With no step allowed, even the intercept must stay where it starts.
    boolean free = settings.leavesMethodOpen() && settings.steps > 0;
    SeparableProblem problem =
        free && !first.hasJustFailed() ? reader.read(first.statement(0)).orElse(null) : null;
    if (problem == null) {
      return;
    }
    if (lanes == null || !lanes.serves(problem)) {
      Matrix matrix = problem.loss().allRows().map().matrix();
      lanes = new Lanes(matrix, reader, Objects.requireNonNull(opened).engine, settings);
    }
    lanes.advance(courses);
  }

  private Outcome solveNext(Course course) {
    Opened opened = Objects.requireNonNull(this.opened);
    Statement statement = course.statement(0);
    WarmStart start = course.start();
    WorkLimits limits = new WorkLimits(settings, opened.engine, course.spent());
    opened.engine.stopWhen(limits::isOutOfTime);
    Optional<Outcome> direct =
        settings.leavesMethodOpen()
            ? DirectSolve.of(statement, settings, limits)
            : Optional.empty();
    Outcome outcome = direct.orElseGet(() -> run(statement, start, opened, limits));
    if (outcome.ending() != Ending.UNBOUNDED) {
      return outcome;
    }
    // A falling ray proves nothing until some point meets the constraints.
    Outcome feasible = run(statement.withoutObjective(), null, opened, limits);
    Ending ending = feasible.ending() == Ending.OPTIMAL ? Ending.UNBOUNDED : feasible.ending();
    return outcome.endingAs(ending);
  }

  /** Returns the engine that the first solve has opened. */
  public Engine engine() {
    if (opened == null) {
      throw new IllegalStateException(closed ? CLOSED : "the session has solved nothing yet");
    }
    return opened.engine;
  }

  /** Returns the backend that has run so far. */
  public Backends.Report backend() {
    return Objects.requireNonNull(opened).choice.report();
  }

  private Outcome run(
      Statement statement, @Nullable WarmStart start, Opened on, WorkLimits limits) {
    List<Term> terms = new ArrayList<>();
    List<TermEvaluator> repeated = new ArrayList<>();
    IdentityHashMap<TermDefinition, TermEvaluator> earlier = kept;
    kept = new IdentityHashMap<>();
    try {
      for (Statement.Part part : statement.parts()) {
        TermEvaluator evaluator = earlier.remove(part.term());
        evaluator = evaluator == null ? Evaluators.open(part.term(), on.engine) : evaluator;
        if (kept.putIfAbsent(part.term(), evaluator) != null) {
          repeated.add(evaluator);
        }

        terms.add(new Term(part.function(), part.weight(), evaluator));
      }
      return Attempts.solve(statement, terms, start, settings, limits);
    } finally {
      earlier.values().forEach(TermEvaluator::close);
      repeated.forEach(TermEvaluator::close);
    }
  }

  private Opened open(Statement statement) {
    BackendProvider.Request request = settings.request();
    for (Matrix matrix : matrices(statement)) {
      request = request.plus(matrix);
    }
    Backends.Opened choice = Backends.open(settings, request);
    return new Opened(choice, new Engine(choice.backend()));
  }

  private static Set<Matrix> matrices(Statement statement) {
    Set<Matrix> matrices = Collections.newSetFromMap(new IdentityHashMap<>());
    statement.parts().forEach(part -> part.term().matrix().ifPresent(matrices::add));
    return matrices;
  }

  @Override
  public void close() {
    closed = true;
    Opened closing = opened;
    opened = null;
    lanes = null;
    try {
      kept.values().forEach(TermEvaluator::close);
      kept.clear();
    } finally {
      if (closing != null) {
        closing.engine.close();
      }
    }
  }
}
