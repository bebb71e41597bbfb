package io.smal.internal.inner.coordinate;

import static io.smal.internal.problem.SeparableMeasures.GROUP;

import io.smal.internal.backend.Backend;
import java.util.function.BooleanSupplier;

/**
 * Decides how far the sweeps go between two surveys, and when groups take Newton's step instead.
 */
final class SweepRuns {
  /** Between two surveys or expansions, the gap should shrink to about this share. */
  static final double REDUCTION = 0.03;

  /** Between two anchors, rounded columns can shrink it to about this share. */
  private static final double FLOAT_REDUCTION = 1e-4;

  private final LossModel model;
  private final Sweeps sweeps;
  private final Subspace subspace;
  private final GroupFace groupFace;
  private final RadialStep radial;
  private final boolean grouped;

  SweepRuns(LossModel model, Levels levels, Sweeps sweeps, Subspace subspace, Backend backend) {
    this.model = model;
    this.sweeps = sweeps;
    this.subspace = subspace;
    groupFace = new GroupFace(model, levels, backend);
    radial = new RadialStep(model, levels, backend);
    grouped = levels.has(GROUP);
  }

  void beginSolve() {
    sweeps.beginSolve();
    radial.beginSolve();
  }

  /**
   * Shrinks the gap as far as is worth while before the next survey, and returns whether it has.
   *
   * @param goal the gap that would end the solve
   */
  boolean advance(Survey survey, double goal, BooleanSupplier mayStep) {
    // A radial step leaves a gap of the groups' term times about their violations' square.
    boolean radialPays = survey.groupTerm > 0 && radial.cost() <= sweeps.cost(survey, goal) / 2;
    double steepness = radialPays ? Math.sqrt(goal / survey.groupTerm) : 0;
    if (radialPays && survey.steepestGroup <= steepness) {
      if (survey.settled && radial.take(survey.unit())) {
        return true;
      }
      steepness = 0;
    }
    double needed =
        Math.max(goal / survey.gap, steepness > 0 ? steepness / survey.steepestGroup : 0) / 2;
    if (grouped
        && sweeps.knowsRate()
        && groupFace.cost() <= sweeps.cost(survey, survey.gap * Math.max(REDUCTION, needed))) {
      sweeps.sweep(survey);
      model.anchor();
      groupFace.step();
      subspace.forget();
      return true;
    }
    // Only a survey lets more coefficients in, or lets a model follow its loss.
    boolean far = model.isExact() && (survey.settled || needed > REDUCTION * REDUCTION);
    double least = far ? FLOAT_REDUCTION : REDUCTION;
    double length = model.isExact() ? sweeps.lengthAt(goal / 2, steepness / 2) : 0;
    return sweeps.run(survey, length, length > 0 ? least : Math.max(least, needed), mayStep);
  }
}
