package io.smal.model;

import io.smal.ConvexFunction;
import io.smal.Operator;
import io.smal.Problem;
import io.smal.RetainedData;
import io.smal.Session;
import io.smal.Solution;
import io.smal.data.DataSet;
import io.smal.internal.model.common.Require;
import io.smal.internal.model.loss.ElementwiseFamily;
import io.smal.internal.model.loss.Family;
import io.smal.internal.model.loss.Observations;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/**
 * Regression, classification or survival analysis: minimises the mean loss plus the penalties,
 * within the budgets.
 *
 * <pre>{@code
 * LinearModel model = Regression.of(Loss.squared())
 *     .budget(Measure.l1(), 800)
 *     .budget(Measure.totalVariation(), 200)
 *     .fit(data);
 * }</pre>
 */
public final class Regression extends LinearEstimator<Regression> {
  private final Loss loss;
  private final Optional<String> positive;

  private Regression(Loss loss, Optional<String> positive, Options options) {
    super(options);
    this.loss = loss;
    this.positive = positive;
  }

  /** Returns the estimator with an intercept and no constraint. */
  public static Regression of(Loss loss) {
    return new Regression(loss, Optional.empty(), new Options());
  }

  @Override
  Regression with(Options changed) {
    return new Regression(loss, positive, changed);
  }

  /**
   * Names the class with y = 1, and makes all other labels -1. The model is then a classifier under
   * any loss of the residual or the margin. Without it, the hinge and logistic losses take the
   * later of two labels.
   */
  public Regression positive(String label) {
    Require.that(
        loss.family() instanceof ElementwiseFamily, "the " + loss + " loss has no positive class");
    return new Regression(loss, Optional.of(label), options);
  }

  /** Fits a model. Its {@link LinearModel#summary() summary} says whether it is optimal. */
  public LinearModel fit(DataSet data) {
    long start = System.nanoTime();
    Training training = training(data, classes(data));
    Formulation formulation = training.formulation();
    Problem problem = formulation.problem(training.meanLoss());
    // Offsets can put the best intercept any distance from zero.
    Solution solution =
        data.hasOffsets()
            ? options.solver.solve(problem, NullModel.point(training))
            : options.solver.solve(problem);
    LinearModel model = training.model(formulation, solution);
    Summary summary = model.summary();
    List<Note> notes = Diagnosis.completed(summary.notes(), summary.status(), training);
    return model.withSummary(summary.withNotes(notes)).timedSince(start);
  }

  /** Fits a model at each value of one more budget or penalty, with the others held fixed. */
  public RegularizationPath path(DataSet data, Sweep sweep) {
    return path(data, sweep, progress -> {});
  }

  /** As {@link #path(DataSet, Sweep)}, telling a listener of each finished point. */
  public RegularizationPath path(DataSet data, Sweep sweep, Consumer<SweepProgress> listener) {
    try (RetainedData retained = options.solver.retain(data.features())) {
      return solver(retained.solver()).follow(data, sweep, listener);
    }
  }

  private RegularizationPath follow(DataSet data, Sweep sweep, Consumer<SweepProgress> listener) {
    long start = System.nanoTime();
    Training training = training(data, classes(data));
    Grid grid = Grid.find(training, List.of(sweep));
    Tally tally = new Tally(listener);
    tally.expect(grid, 1);
    List<RegularizationPath.Point> points = new ArrayList<>();
    ObjIntConsumer<LinearModel> receiver =
        (model, index) -> points.add(new RegularizationPath.Point(grid.settings(index)[0], model));
    try (Session session = options.solver.openSession()) {
      session.solve(List.of(grid.path(training, NullModel.point(training), tally, receiver)));
    }
    List<Note> found = Diagnosis.ofModels(points.stream().map(RegularizationPath.Point::model));
    List<Note> notes = Diagnosis.completed(found, tally.status(), training);
    return new RegularizationPath(
        sweep.measure().name(),
        sweep.role(),
        points,
        tally.status(),
        tally.work().since(start),
        notes);
  }

  Optional<Classes> classes(DataSet data) {
    boolean single =
        loss.needsClasses()
            || positive.isPresent()
            || loss.scoresEachClass()
            || !loss.hasIntercept();
    Require.that(
        !single || data.responses().size() < 2,
        "several targets must be numbers, under a loss of the residual or the poisson loss");
    return loss.needsClasses() || positive.isPresent()
        ? Optional.of(Classes.find(data, positive))
        : Optional.empty();
  }

  Training training(DataSet data, Optional<Classes> classes) {
    return training(data, classes, Optional.empty());
  }

  /** A session that has solved something lends its backend to the standardising. */
  Training training(DataSet data, Optional<Classes> classes, Optional<Session> session) {
    Family family = loss.family();
    Observations rows = new Observations(data, classes.map(Classes::sides), family.outputs(data));
    Formulation formulation =
        Formulation.of(
            family.hasIntercept() ? options : options.with(all -> all.intercept = true),
            rows,
            family,
            session);
    Operator scores = formulation.scores(data.features());
    ConvexFunction meanLoss =
        family.mean(data.hasOffsets() ? scores.plus(data.offsets()) : scores, rows);
    return new Training(options, rows, classes, loss, formulation, meanLoss);
  }
}
