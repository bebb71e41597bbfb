package io.smal.model;

import io.smal.ProblemPath;
import io.smal.RetainedData;
import io.smal.Session;
import io.smal.Status;
import io.smal.data.DataSet;
import io.smal.internal.model.validation.FoldScores;
import io.smal.model.Selection.Candidate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Chooses one budget or penalty, or a pair, by how well its models predict rows that they have not
 * seen. Folds are weights on the rows, and each learns its own standardising. Each method returns a
 * changed copy.
 */
public final class CrossValidation {
  /** Folds are solved side by side, and each holds a few vectors as long as the data. */
  private static final int FOLDS_AT_ONCE = 12;

  /** So few go first, that an interruption soon finds every candidate scored. */
  private static final int FIRST_FOLDS = 2;

  private final Regression regression;
  private final List<Sweep> sweeps;
  private final Folds folds;
  private final Metric metric;

  private CrossValidation(Regression regression, List<Sweep> sweeps, Folds folds, Metric metric) {
    this.regression = regression;
    this.sweeps = sweeps;
    this.folds = folds;
    this.metric = metric;
  }

  /** Returns the search over one sweep, with the regression's own budgets and penalties fixed. */
  public static CrossValidation of(Regression regression, Sweep sweep) {
    return new CrossValidation(regression, List.of(sweep), Folds.random(), Metric.LOSS);
  }

  /** Returns the search over all pairs of two sweeps' values. */
  public static CrossValidation of(Regression regression, Sweep first, Sweep second) {
    return new CrossValidation(regression, List.of(first, second), Folds.random(), Metric.LOSS);
  }

  /** Sets the number of folds. The default is 10, or one for each row if that is fewer. */
  public CrossValidation folds(int count) {
    return folds(folds.count(count));
  }

  /** Sets how the rows are divided, with the count and the seed. The default is at random. */
  public CrossValidation folds(Folds folds) {
    return new CrossValidation(regression, sweeps, folds, metric);
  }

  /** Sets the seed that deals rows to folds. The default is 0. */
  public CrossValidation seed(long seed) {
    return folds(folds.seed(seed));
  }

  /** Sets what is measured on the held-out rows. The default is the regression's own loss. */
  public CrossValidation scoredBy(Metric metric) {
    return new CrossValidation(regression, sweeps, folds, metric);
  }

  /** Runs the search. */
  public Selection fit(DataSet data) {
    return fit(data, progress -> {});
  }

  /** As {@link #fit(DataSet)}, telling a listener of each finished fit. */
  public Selection fit(DataSet data, Consumer<SweepProgress> listener) {
    try (RetainedData retained = regression.options.solver.retain(data.features())) {
      Regression sharing = regression.solver(retained.solver());
      return new CrossValidation(sharing, sweeps, folds, metric).choose(data, listener);
    }
  }

  private Selection choose(DataSet data, Consumer<SweepProgress> listener) {
    long start = System.nanoTime();
    Optional<Classes> classes = regression.classes(data);
    Training whole = regression.training(data, classes);
    whole.requireSuits(metric);
    List<Fold> dealt = folds.deal(data, whole.loss().family().strata(whole.observations()));
    Tally tally = new Tally(listener);
    Scored scored = search(Grid.find(whole, sweeps), whole, dealt, tally);
    Selection selection = select(scored, whole, tally, start);
    if (!endsTooSoon(selection, data)) {
      return selection;
    }
    Sweep further = sweeps.get(0).beyond(selection.best().values().get(0));
    List<Candidate> looser =
        search(Grid.find(whole, List.of(further)), whole, dealt, tally).candidates;
    List<Candidate> all = new ArrayList<>(scored.candidates);
    all.addAll(tally.interrupted() ? List.of() : looser);
    return select(new Scored(all, scored.folds), whole, tally, start);
  }

  private Selection select(Scored scored, Training whole, Tally tally, long start) {
    List<Note> found = Diagnosis.ofModels(scored.candidates.stream().map(Candidate::model));
    found = Diagnosis.withConflict(found, tally.status(), whole.formulation(), List.of());
    List<Note> notes =
        Diagnosis.withResponse(Diagnosis.completed(found, tally.status(), whole.data()), whole);
    Choice.Outcome outcome =
        new Choice.Outcome(tally.status(), tally.proof(), notes, tally.work().since(start));
    return new Selection(sweeps, metric, scored.folds, scored.candidates, outcome);
  }

  /**
   * Returns whether an automatic range is best at its end, where the measure still costs the fit
   * something. Nearly collinear columns do that. Wide data would only go on to be interpolated.
   */
  private boolean endsTooSoon(Selection selection, DataSet data) {
    Candidate last = selection.candidates().get(selection.candidates().size() - 1);
    Summary summary = last.model().summary();
    MeasureValue swept = summary.measures().get(summary.measures().size() - 1);
    return sweeps.size() == 1
        && sweeps.get(0).isAutomatic()
        && selection.status() == Status.OPTIMAL
        && selection.best().equals(last)
        && swept.multiplier() * swept.value() > 0.01 * summary.gapDivisor()
        && NullModel.isTall(data);
  }

  private record Scored(List<Candidate> candidates, int folds) {}

  private Scored search(Grid grid, Training whole, List<Fold> dealt, Tally tally) {
    tally.expect(grid, dealt.size() + 1);
    // The fits to all the rows come first, so that an interruption finds its choice refitted.
    Map<Integer, LinearModel> refits = new TreeMap<>();
    FoldScores scores = new FoldScores();
    try (Session session = regression.options.solver.openSession()) {
      double[] start = NullModel.point(whole);
      session.solve(
          List.of(grid.path(whole, start, tally, (model, index) -> refits.put(index, model))));
      for (int first = 0, end = FIRST_FOLDS;
          first < dealt.size() && tally.mayContinue(regression.options.solver);
          first = end, end += FOLDS_AT_ONCE) {
        List<Fold> some = dealt.subList(first, Math.min(dealt.size(), end));
        validate(some, grid, whole, start, session, tally, scores);
      }
    }
    List<Candidate> candidates = new ArrayList<>();
    refits.forEach(
        (index, model) -> {
          List<Double> values = Arrays.stream(grid.settings(index)).boxed().toList();
          candidates.add(
              new Candidate(values, scores.mean(index), scores.standardError(index), model));
        });
    return new Scored(candidates, scores.folds());
  }

  private void validate(
      List<Fold> some,
      Grid grid,
      Training whole,
      double[] start,
      Session session,
      Tally tally,
      FoldScores scores) {
    List<ProblemPath> paths = new ArrayList<>();
    List<HeldOut> held = new ArrayList<>();
    for (Fold fold : some) {
      HeldOut heldOut =
          new HeldOut(whole.data().selectRows(fold.heldOut()), metric, grid.size(), session);
      Training training =
          regression.training(fold.keeping(whole.data()), whole.classes(), Optional.of(session));
      held.add(heldOut);
      paths.add(grid.path(training, start, tally, heldOut::add));
    }
    session.solve(paths);
    double[][] rows = held.stream().map(HeldOut::scores).toArray(double[][]::new);
    double[] weights = held.stream().mapToDouble(HeldOut::weight).toArray();
    if (tally.interrupted()) {
      scores.addInterrupted(rows, weights, held.stream().mapToInt(HeldOut::fitted).toArray());
    } else {
      IntStream.range(0, rows.length).forEach(fold -> scores.add(rows[fold], weights[fold]));
    }
  }
}
