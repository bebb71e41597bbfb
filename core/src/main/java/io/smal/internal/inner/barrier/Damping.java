package io.smal.internal.inner.barrier;

import java.util.ArrayList;
import java.util.List;

/** Keeps the barrier method's steps where its smooth losses are near their quadratic model. */
final class Damping {
  /** A rise this small, in the problem's units, is rounding error. */
  private static final double ROUNDING = 1e-16;

  /** A damped step keeps a tenth of the decrease that its slope promises. */
  private static final double MOST_RISE = 0.9;

  /** A step that needs more is given up for a better direction. */
  private static final int MOST_HALVINGS = 8;

  /** A shorter step raises Levenberg and Marquardt's term. */
  private static final double SHORT_STEP = 0.03;

  /** A longer one lowers it. */
  private static final double LONG_STEP = 0.3;

  /** The least that it is raised to, in the problem's units. */
  private static final double FIRST_TERM = 0.03;

  /** The factor by which one step changes it. */
  private static final double CHANGE = 30;

  /** The last step's decrement overstates the error that it left by about this factor. */
  private static final double SMOOTHING_ERRORS = 3;

  private final List<SmoothBlock> blocks = new ArrayList<>();
  private final List<EvaluatedTerm> evaluated;
  private double term;
  private double surprise;

  /** The losses' curvature along the last direction: Newton's decrement, squared. */
  private double decrement = Double.POSITIVE_INFINITY;

  /** Whether they let the last step go as far as the cones did. */
  private boolean fullStep;

  Damping(Lifting lifting) {
    evaluated = lifting.evaluated;
    for (Block block : lifting.blocks) {
      if (block instanceof SmoothBlock loss && !loss.isQuadratic()) {
        blocks.add(loss);
      }
    }
  }

  /** Returns Levenberg and Marquardt's term, in the problem's units. */
  double term() {
    return term;
  }

  /** Returns how far the losses rose above their quadratic model in the last step. */
  double surprise() {
    return surprise;
  }

  /**
   * Halves a step until the losses rise above their tangents by less than their curvature and the
   * products allow. With no barrier, that is Armijo's rule. Returns zero if no step will do.
   */
  double shorten(double[] dx, double longest, double products, double energy) {
    List<Bending> losses = new ArrayList<>();
    blocks.forEach(loss -> losses.add(loss.along(dx)));
    evaluated.forEach(loss -> losses.add(loss.along(dx)));
    double slack = products + smoothingError() + ROUNDING * energy;
    evaluated.forEach(loss -> loss.resmooth(fullStep));
    double step = search(losses, longest, slack);
    // A loss that is flat here and steep further on makes directions long, and so steps short.
    if (step < SHORT_STEP && !losses.isEmpty()) {
      term = Math.max(FIRST_TERM, CHANGE * term);
    } else if (step > LONG_STEP) {
      term /= CHANGE;
    }
    return step;
  }

  private double search(List<Bending> losses, double longest, double slack) {
    double curvature = losses.stream().mapToDouble(Bending::curvature).sum();
    double step = longest;
    for (int count = 0; count < MOST_HALVINGS; count++, step /= 2) {
      double rise = 0;
      for (Bending loss : losses) {
        rise += loss.rise().applyAsDouble(step);
      }
      if (rise <= step * (MOST_RISE * curvature + slack)) {
        surprise = Math.abs(rise - step * step * curvature / 2);
        decrement = curvature;
        fullStep = count == 0;
        return step;
      }
    }
    fullStep = false;
    return 0;
  }

  /** Returns whether losses with kinks are smoothed, and that outweighs the cones' error. */
  boolean isLimitedBySmoothing(double conesError) {
    return evaluated.stream().allMatch(EvaluatedTerm::isSharp)
        && conesError + decrement < SMOOTHING_ERRORS * smoothingError();
  }

  private double smoothingError() {
    return evaluated.stream().mapToDouble(EvaluatedTerm::smoothingError).sum();
  }
}
