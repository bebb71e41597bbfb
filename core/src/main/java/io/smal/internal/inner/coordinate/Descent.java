package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.GROUP;
import static io.smal.internal.problem.SeparableMeasures.KINDS;
import static io.smal.internal.problem.SeparableMeasures.RIDGE;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.CentredGram;
import io.smal.internal.backend.Columns;
import io.smal.internal.linalg.Maps;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.SeparableProblem;
import io.smal.internal.problem.SparsePoint;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves problems that share their terms, one after another, on a working set.
 *
 * <p>Sweeps are cheap, but slow on correlated columns. Steps on the face are exact, but need a
 * factor. The factor grows whenever that costs less than the sweeps would, at their measured rate.
 */
public final class Descent {
  /**
   * A point, and the level of each kind of measure there.
   *
   * @param levels a penalty or a multiplier, for the measure without its factor
   */
  public record Iterate(SparsePoint point, double[] levels) {
    public static Iterate at(SparsePoint point) {
      return new Iterate(point, new double[KINDS]);
    }
  }

  /**
   * How far a solve goes.
   *
   * @param floor the least level of the leading norm
   * @param gap relative to the objective
   * @param roughGap the same, where the floor holds the solution back
   * @param negligible an objective so small needs no more work
   * @param again whether it starts from a solution of this very problem, on another working set
   */
  public record Aim(double floor, double gap, double roughGap, double negligible, boolean again) {}

  /** What outlasts a working set. */
  public static final class Memory {
    private final Backend backend;
    private final Face face;
    private @Nullable RowLosses losses;
    private int[] columns = {};
    private final Sweeps.Pace pace = new Sweeps.Pace();
    private boolean onFace;
    private boolean onPath;

    public Memory(Backend backend) {
      this.backend = backend;
      face = new Face(backend);
    }

    /** Says whether the solves have the threads to themselves. It is no count of the threads. */
    public void setAlone(boolean alone) {
      pace.halves = alone;
    }

    /** Says whether the solves belong to a path, so that a factor will be used again. */
    public void setOnPath(boolean onPath) {
      this.onPath = onPath;
    }

    /** Returns whether it holds a factor that the next problem of a path will need. */
    public boolean hasFactor() {
      return onFace && face.size() > 0;
    }
  }

  /** A factor that will serve later problems too is worth so many times as much. */
  private static final double REUSE = 4;

  /** A solve has stalled after so many surveys with neither a smaller gap nor a new face. */
  private static final int PATIENCE = 12;

  /** An active-set method can cycle, so it gets only so many more surveys than columns. */
  private static final int SPARE_SURVEYS = 200;

  private static final double NULL_ACCURACY = 1e-3;

  private final Memory memory;
  private final Face face;
  private final int[] columns;
  private final LossModel model;
  private final Levels levels;
  private final Sweeps sweeps;
  private final Subspace subspace;
  private final @Nullable Segments segments;
  private final SweepRuns runs;
  private final boolean grouped;
  private boolean anchored;
  private double[] previous;

  private Descent(
      SeparableProblem problem, int[] columns, LossModel model, double[] level, Memory memory) {
    this.memory = memory;
    this.columns = columns;
    this.model = model;
    face = memory.face;
    levels = new Levels(problem.measures(), columns, level);
    subspace = new Subspace(model, levels, memory.backend);
    sweeps = new Sweeps(model, levels, subspace, memory.pace, memory.backend);
    segments = levels.links.length > 0 ? new Segments(model, levels, memory.backend) : null;
    runs = new SweepRuns(model, levels, sweeps, subspace, memory.backend);
    grouped = problem.measures().has(GROUP);
    previous = model.x.clone();
    if (!model.isExact()) {
      face.forget();
    }
    face.rename(memory.columns, columns);
    memory.columns = columns;
  }

  /**
   * Works on copies of the columns.
   *
   * @param columns they hold the start's support, and are increasing or whole groups in turn
   */
  public static Descent onRows(
      SeparableProblem problem, int[] columns, WorkingCopies copies, Iterate start, Memory memory) {
    memory.losses = memory.losses == null ? new RowLosses(problem) : memory.losses;
    if (ScoreLosses.areNeededBy(problem)) {
      ScoreLosses losses = new ScoreLosses(problem, memory.losses);
      int[] own = losses.coefficients(columns);
      double[] x = pick(start.point, problem, own);
      LossModel model = new ScoresModel(problem, losses, own, x, start.point, copies.exact);
      return new Descent(problem, own, model, start.levels, memory);
    }
    double[] x = pick(start.point, problem, columns);
    LossModel model =
        new RowsModel(problem, memory.losses, columns, x, start.point.intercept(), copies);
    return new Descent(problem, columns, model, start.levels, memory);
  }

  /** As {@link #onRows}, for least squares whose Gram matrix is known. */
  public static Descent onGram(
      SeparableProblem problem, int[] columns, CentredGram gram, Iterate start, Memory memory) {
    double[] x = pick(start.point, problem, columns);
    LossModel model = new GramModel(problem, columns, x, gram, memory.backend.vectors());
    return new Descent(problem, columns, model, start.levels, memory);
  }

  private static double[] pick(SparsePoint point, SeparableProblem problem, int[] columns) {
    double[] all = new double[problem.measures().width()];
    return Maps.pick(Maps.place(point.values(), point.support(), all), columns);
  }

  /** Returns the loss of the best intercept alone, to a few digits. */
  public static double nullLoss(SeparableProblem problem, Columns none, Backend backend) {
    Iterate origin = Iterate.at(SparsePoint.ORIGIN);
    Descent descent =
        onRows(problem, new int[0], new WorkingCopies(none), origin, new Memory(backend));
    descent.solve(problem, new Aim(0, NULL_ACCURACY, NULL_ACCURACY, 0, false), () -> true);
    return descent.model.value();
  }

  /** Tells it of the solution before the start, from which the path's direction follows. */
  public void cameFrom(SparsePoint point, SeparableProblem problem) {
    previous = pick(point, problem, columns);
  }

  /** Returns the numbers that it has read. */
  public double work() {
    return model.work;
  }

  /** Returns whether the last solve was held back by its floor, and so was only rough. */
  public boolean isFloored(SeparableProblem problem) {
    int kind = problem.measures().leadingNorm();
    double wanted = problem.isBudget(kind) ? 0 : problem.factors()[kind];
    return levels.level[kind] <= levels.floor[kind] && levels.floor[kind] > wanted;
  }

  /** Moves to a problem's solution on the working set, and returns whether it got there. */
  public boolean solve(SeparableProblem problem, Aim aim, BooleanSupplier mayStep) {
    levels.set(problem, aim.floor);
    boolean solved =
        segments == null ? descend(problem, aim, mayStep) : fuse(segments, aim, mayStep);
    if (!solved) {
      moveTo(levels.withinLimits(model.x, Double.MAX_VALUE));
    }
    return solved;
  }

  private boolean fuse(Segments method, Aim aim, BooleanSupplier mayStep) {
    moveTo(levels.withinLimits(model.x, 0));
    return method.solve(aim, mayStep);
  }

  private boolean descend(SeparableProblem problem, Aim aim, BooleanSupplier mayStep) {
    double[] trend = aim.again ? new double[0] : trend();
    // Under penalties, a quadratic loss's last survey already shows what will move.
    boolean predictsLate = model.isExact() && levels.budgets.length == 0;
    if (!predictsLate && predict(trend) && !model.isExact()) {
      expand();
    }
    boolean expanded = true;
    double atExpansion = Double.POSITIVE_INFINITY;
    double best = Double.POSITIVE_INFINITY;
    runs.beginSolve();
    int most = columns.length + SPARE_SURVEYS;
    for (int surveys = 0, idle = 0; surveys < most && idle < PATIENCE; surveys++, idle++) {
      Survey survey = survey(expanded);
      sweeps.calibrate(survey);
      double wanted = isFloored(problem) ? aim.roughGap : aim.gap;
      double goal = wanted * survey.objective;
      boolean solved =
          (survey.gap <= goal || survey.objective <= aim.negligible)
              && survey.excess <= wanted / 100;
      if (solved && (expanded || model.isExact())) {
        return true;
      }
      if (Double.isNaN(survey.gap) || !mayStep.getAsBoolean()) {
        break;
      }
      if (survey.gap < 0.9 * best) {
        best = survey.gap;
        idle = 0;
      }
      atExpansion = expanded ? survey.gap : atExpansion;
      boolean reduced =
          !model.isExact() && (solved || survey.gap < SweepRuns.REDUCTION * atExpansion);
      if (!reduced) {
        int[] entering = entering(survey, surveys == 0);
        memory.onFace = !grouped && facePays(survey, entering, goal);
        if (memory.onFace) {
          idle = face.step(model, levels, entering) ? 0 : idle;
        } else {
          if (surveys == 0 && predictsLate) {
            predict(trend);
          }
          reduced = runs.advance(survey, goal, mayStep);
        }
      }
      anchored = false;
      expanded = !model.isExact() && (reduced || idle == PATIENCE / 2);
      if (expanded) {
        expand();
      }
    }
    if (!model.isExact()) {
      expand();
    }
    return false;
  }

  /** The first step on a path's face only follows the change of level. */
  private int[] entering(Survey survey, boolean first) {
    return grouped
        ? new int[0]
        : face.entering(model, levels, survey, !(first && memory.hasFactor()));
  }

  private boolean facePays(Survey survey, int[] entering, double goal) {
    // Until the sweeps have shown themselves slow, the face must afford all that would move.
    int[] charged = sweeps.hasMeasuredRate() || face.size() > 0 ? entering : survey.moving;
    double reuse = memory.onPath && model.isExact() ? REUSE : 1;
    return face.cost(model, charged) <= reuse * sweeps.cost(survey, goal);
  }

  /** Returns the path's last step, or nothing if the point had to be drawn within new limits. */
  private double[] trend() {
    double[] step = Vectors.difference(model.x, previous);
    previous = model.x.clone();
    double[] allowed = levels.withinLimits(model.x, 0);
    if (Arrays.equals(allowed, model.x)) {
      return step;
    }
    moveTo(allowed);
    if (!model.isExact()) {
      expand();
    }
    return new double[0];
  }

  /** Goes on in a direction as far as it pays. Returns whether it has moved. */
  private boolean predict(double[] trend) {
    if (Vectors.length(trend) == 0 || memory.hasFactor()) {
      return false;
    }
    anchor();
    subspace.extrapolate(new Subspace.Step(trend, model.image(trend)));
    anchored = false;
    return !Arrays.equals(previous, model.x);
  }

  private void moveTo(double[] x) {
    model.jump(x);
    anchored = false;
  }

  private void expand() {
    if (model.expand(levels)) {
      face.forget();
      sweeps.forget();
      subspace.forget();
    }
    anchored = false;
  }

  private void anchor() {
    if (!anchored) {
      model.anchor();
      anchored = true;
    }
  }

  private Survey survey(boolean expanded) {
    anchor();
    for (int kind : levels.budgets) {
      if (kind != RIDGE && levels.values(model.x)[kind] == 0) {
        // Nothing spends the budget, so its level drops to just where something will.
        levels.level[kind] = 0;
        double needed = new Survey(model, levels, false).worst(kind);
        levels.level[kind] = Math.max(levels.floor[kind], 0.99 * needed);
      }
    }
    return new Survey(model, levels, expanded);
  }

  /** Returns where it stands. */
  public Iterate iterate() {
    return new Iterate(model.point(columns), levels.level.clone());
  }
}
