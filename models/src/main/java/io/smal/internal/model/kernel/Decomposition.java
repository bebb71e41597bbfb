package io.smal.internal.model.kernel;

import io.smal.Monitor;
import io.smal.Status;
import io.smal.internal.model.common.Vectors;
import java.util.List;
import java.util.Optional;

/**
 * Maximises the dual of kernel learning over one working set of rows after another. Only the
 * columns of coefficients that change are ever computed.
 *
 * <p>The products with the kernels are kept up to date, with a bound on their error, so every epoch
 * has a model and a true bound. Before the end they are formed anew on all rows.
 */
final class Decomposition {
  /** After so many epochs without progress the products are formed anew, as rounding may be why. */
  private static final int PATIENCE = 8;

  /** The solve has stalled when that has been done so often without progress. */
  private static final int ATTEMPTS = 4;

  /** Progress is to gain this share of the gap, in the gap itself or in the smoothed dual. */
  private static final double LEAST_GAIN = 1e-6;

  /** The latter stops counting once its centre has moved so often while the gap has not halved. */
  private static final int MOST_MOVES = 100;

  /** A model may be kept as the best if rounding is at most this share of its gap. */
  private static final double TRUSTED_SHARE = 0.1;

  private final KernelDual dual;
  private final double tolerance;
  private final Monitor monitor;
  private final SmoothedWeights weights;
  private final WorkingRows sets;

  private KernelDual.Point point;
  private KernelPrimal model;

  /** The best model of all, and the best whose products were formed anew. */
  private KernelPrimal best;

  private KernelPrimal verified;

  private double highestValue;
  private int idleEpochs;
  private double gapToHalve = 1;
  private int moves;

  /** Whether rounding alone has kept a model from being proven. */
  private boolean needsPrecision;

  /** The bytes are for the working sets. */
  Decomposition(KernelDual dual, double tolerance, long bytes, Monitor monitor) {
    this.dual = dual;
    this.tolerance = tolerance;
    this.monitor = monitor;
    weights = new SmoothedWeights(dual.weights(), dual.grams().each().size());
    sets = new WorkingRows(dual, bytes);
    point = dual.origin();
    model = dual.constant();
    best = model;
    verified = model;
  }

  KernelDual.Result solve() {
    while (verified.gap() > tolerance && monitor.ending().isEmpty() && !hasStalled()) {
      double gapBefore = best.gap();
      improveWorkingSet().ifPresent(this::moveTo);
      countProgress(gapBefore);
      if (model.gap() <= tolerance && weights.drop(point.levels())) {
        reweigh();
      }
      if (model.gap() <= tolerance || (idleEpochs > 0 && idleEpochs % PATIENCE == 0)) {
        verify();
      }
      if (verified.gap() > tolerance && areWeightsBehind()) {
        weights.recentre(point.levels());
        moves++;
        reweigh();
      }
      monitor.endEpoch(dual.grams().passes(), best.objective(), best.bound(), best.gap());
    }

    if (verified.gap() <= tolerance) {
      return new KernelDual.Result(verified, Status.OPTIMAL, List.of());
    }
    Status status = monitor.ending().orElse(Status.STALLED);
    return new KernelDual.Result(status == Status.STALLED ? verified : best, status, List.of());
  }

  private Optional<KernelDual.Point> improveWorkingSet() {
    int[] set = sets.next(point.a(), model, monitor);
    return dual.grams()
        .block(set, monitor::isOutOfTime)
        .map(kernels -> new KernelBlock(dual, point, set, kernels, weights).solve(monitor))
        .flatMap(
            improved -> {
              double[] a = point.a().clone();
              for (int k = 0; k < set.length; k++) {
                a[set[k]] = improved[k];
              }
              return dual.grams()
                  .moved(
                      point.products(), point.a(), a, i -> dual.isFree(a, i), monitor::isOutOfTime)
                  .map(products -> new KernelDual.Point(a, products));
            });
  }

  private void moveTo(KernelDual.Point next) {
    point = next;
    KernelRay ray = ray();
    model = ray.estimated();
    double gap = Math.max(tolerance, model.gap()) * model.objective();
    boolean trusted = ray.uncertainty() <= TRUSTED_SHARE * gap;
    best = trusted ? best.orBetter(model) : best.orBound(model.bound());
  }

  private KernelRay ray() {
    return new KernelRay(dual, point, weights.at(point.levels()));
  }

  /** Follows a change in the smoothing, which changes the model and the smoothed dual's value. */
  private void reweigh() {
    moveTo(point);
    highestValue = smoothedValue();
  }

  private void verify() {
    Optional<KernelDual.Point> anew =
        dual.recomputed(point.a(), needsPrecision ? 0 : tolerance, monitor::isOutOfTime);
    if (anew.isPresent()) {
      moveTo(anew.get());
      KernelPrimal proven = ray().proven(tolerance);
      verified = proven.gap() <= tolerance ? proven : verified.orBetter(proven);
      best = best.orBetter(verified);
      needsPrecision |= model.gap() <= tolerance && proven.gap() > tolerance;
    }
  }

  private double smoothedValue() {
    double[] levels = point.levels();
    return Vectors.dot(dual.hinge().targets(), point.a()) - Vectors.dot(weights.at(levels), levels);
  }

  /** Returns whether the smoothing accounts for most of the gap. */
  private boolean areWeightsBehind() {
    return !weights.isExact()
        && 2 * weights.excess(point.levels()) > model.objective() - model.bound();
  }

  private void countProgress(double gapBefore) {
    double value = smoothedValue();
    double least = LEAST_GAIN * Math.abs(value) * Math.max(tolerance, best.gap());
    boolean gained =
        best.gap() < (1 - LEAST_GAIN) * gapBefore
            || (value > highestValue + least && moves < MOST_MOVES);
    idleEpochs = gained ? 0 : idleEpochs + 1;
    highestValue = gained ? Math.max(highestValue, value) : highestValue;
    if (best.gap() < gapToHalve / 2) {
      gapToHalve = best.gap();
      moves = 0;
    }
  }

  private boolean hasStalled() {
    return idleEpochs >= ATTEMPTS * PATIENCE;
  }
}
