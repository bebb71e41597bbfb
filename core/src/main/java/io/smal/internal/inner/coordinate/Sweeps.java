package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Backend;
import io.smal.internal.linalg.Rounding;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Coordinate descent: minimises the model and the measures in one block after another. */
final class Sweeps {
  /** What the sweeps so far have shown of the data. */
  static final class Pace {
    /** The share to which a sweep shrinks the next. It starts as a hope. */
    private double rate = 0.5;

    private boolean shuffles;

    /** Whether a thread is likely to be free for half of each sweep. */
    boolean halves;
  }

  private static final double FASTEST_RATE = 0.1;
  private static final double SLOWEST_RATE = 0.995;

  /** Once a sweep is more than this share of the one before, the order is shuffled. */
  private static final double CRAWL = 0.8;

  private static final int LONGEST_RUN = 16;
  private static final int FEWEST_FOR_RATE = 20;

  /** So many columns are fetched at once. */
  private static final int TOGETHER = 4;

  /** A smaller sweep does not repay the few more that two halves need. */
  private static final double LEAST_HALVED_WORK = 1e6;

  private final SplittableRandom random = new SplittableRandom(0);
  private final LossModel model;
  private final Levels levels;
  private final Subspace subspace;
  private final Pace pace;
  private final Backend backend;
  private final double[] scratch;
  private final @Nullable GroupStep[] groups;
  private int count;

  Sweeps(LossModel model, Levels levels, Subspace subspace, Pace pace, Backend backend) {
    this.backend = backend;
    this.model = model;
    this.levels = levels;
    this.subspace = subspace;
    this.pace = pace;
    scratch = new double[model.x.length];
    groups = new GroupStep[levels.blocks()];
  }

  void beginSolve() {
    count = 0;
  }

  /** Returns whether this solve has swept long enough to have shown its own rate. */
  boolean knowsRate() {
    return count >= FEWEST_FOR_RATE;
  }

  /** Returns the work of the sweeps still to come, or of this solve's so far if that is more. */
  double cost(Survey survey, double goal) {
    double work = 2 * work(survey.moving, 0, survey.moving.length);
    double coming = Math.log(Math.max(Rounding.UNIT, goal / survey.gap)) / Math.log(pace.rate);
    return work * (coming > count ? coming : count);
  }

  /** Sweeps some blocks until the steps have shrunk to a share, and returns whether they have. */
  boolean run(int[] blocks, double share, BooleanSupplier mayStep) {
    double first = sweep(blocks);
    double last = first;
    int more = 0;
    for (; more < LONGEST_RUN && last > share * first && mayStep.getAsBoolean(); more++) {
      double before = last;
      last = sweep(blocks);
      pace.shuffles |= last > CRAWL * before;
    }
    if (more > 1) {
      double rate = Math.pow(last / first, 1.0 / more);
      pace.rate = Math.max(FASTEST_RATE, Math.min(SLOWEST_RATE, rate));
    }
    return last <= share * first;
  }

  /** Forgets the groups' Hessians, which a new expansion has changed. */
  void forget() {
    Arrays.fill(groups, null);
  }

  /**
   * Puts some blocks in a random order. A fixed one suits the extrapolation better, but crawls
   * where all the columns share one direction, as the words of a text do.
   */
  private void shuffle(int[] blocks) {
    for (int i = blocks.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int block = blocks[other];
      blocks[other] = blocks[i];
      blocks[i] = block;
    }
  }

  /** Visits the blocks and extrapolates. Returns the sweep's length in the Hessian's diagonal. */
  double sweep(int[] blocks) {
    count++;
    if (pace.shuffles) {
      shuffle(blocks);
    }
    double[] x = model.x.clone();
    double[] drift = model.drift.clone();
    double work = work(blocks, 0, blocks.length);
    model.work += work;
    model.beginSweep();
    double squares =
        pace.halves && model.sweepsInHalves() && work > LEAST_HALVED_WORK
            ? inHalves(blocks, work)
            : visit(blocks, 0, blocks.length, model.drift);
    model.endSweep();
    subspace.extrapolate(Vectors.difference(model.x, x), Vectors.difference(model.drift, drift));
    return Math.sqrt(squares);
  }

  private double work(int[] blocks, int from, int to) {
    double work = 0;
    for (int b = from; b < to; b++) {
      for (int k = levels.starts[blocks[b]]; k < levels.starts[blocks[b] + 1]; k++) {
        work += model.length(k);
      }
    }
    return work;
  }

  /** Each half sweeps as if the other stood still. With only two, their sum still converges. */
  private double inHalves(int[] blocks, double work) {
    int middle = 0;
    for (double before = 0; before < work / 2; middle++) {
      before += work(blocks, middle, middle + 1);
    }
    int[] starts = {0, middle, blocks.length};
    double[] start = model.drift.clone();
    double[][] drifts = {model.drift, start.clone()};
    double[] squares = new double[2];
    backend.inParallel(2, h -> squares[h] = visit(blocks, starts[h], starts[h + 1], drifts[h]));
    model.vectors.addScaled(1, Vectors.difference(drifts[1], start), model.drift, start.length);
    return squares[0] + squares[1];
  }

  private double visit(int[] blocks, int from, int to, double[] drift) {
    int[] together = new int[TOGETHER];
    double squares = 0;
    for (int b = from; b < to; ) {
      if (levels.isGroup(blocks[b])) {
        squares += group(blocks[b++]).take(scratch, drift);
        continue;
      }
      int singles = 0;
      while (singles < TOGETHER && b < to && !levels.isGroup(blocks[b])) {
        together[singles++] = levels.starts[blocks[b++]];
      }
      model.fetch(together, singles);
      for (int s = 0; s < singles; s++) {
        squares += single(together[s], drift);
      }
    }
    return squares;
  }

  private GroupStep group(int block) {
    GroupStep step = groups[block];
    if (step == null) {
      step = new GroupStep(model, levels, block);
      groups[block] = step;
    }
    return step;
  }

  private double single(int k, double[] drift) {
    double x = model.x[k];
    double curvature = model.curvature(k);
    double pull = softThreshold(curvature * x - model.slope(k, drift), levels.threshold(k));
    curvature += levels.ridge(k);
    double to = curvature > 0 ? levels.clamp(k, pull / curvature) : 0;
    if (to != x) {
      model.addImage(k, to - x, drift);
      model.x[k] = to;
    }
    return curvature * (to - x) * (to - x);
  }

  static double softThreshold(double value, double threshold) {
    return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
  }
}
