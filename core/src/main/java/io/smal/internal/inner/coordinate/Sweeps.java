package io.smal.internal.inner.coordinate;

import io.smal.internal.backend.Backend;
import io.smal.internal.inner.coordinate.LossModel.Pass;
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

    /** The errors that the last run left, over the length of its last sweep. */
    private double gapPerLength;

    private double steepnessPerLength;
    private boolean measured;
    private boolean shuffles;

    /** Whether a thread is likely to be free for half of each sweep. */
    boolean halves;
  }

  private static final double FASTEST_RATE = 0.1;
  private static final double SLOWEST_RATE = 0.995;

  /**
   * The order is shuffled once a sweep has grown, or an early one exceeds this share of the last.
   */
  private static final double CRAWL = 0.8;

  private static final int EARLY_SWEEPS = 8;

  private static final int LONGEST_RUN = 24;
  private static final int FEWEST_FOR_RATE = 20;

  /** A smaller sweep does not repay the few more that two halves need. */
  private static final double LEAST_HALVED_WORK = 1e6;

  private final SplittableRandom random = new SplittableRandom(0);
  private final LossModel model;
  private final Levels levels;
  private final Subspace subspace;
  private final Pace pace;
  private final Backend backend;
  private final @Nullable GroupStep[] groups;
  private final @Nullable Pass[] passes = new Pass[2];
  private final double[] secondImage;
  private int count;
  private double last;

  Sweeps(LossModel model, Levels levels, Subspace subspace, Pace pace, Backend backend) {
    this.backend = backend;
    this.model = model;
    this.levels = levels;
    this.subspace = subspace;
    this.pace = pace;
    secondImage = new double[model.drift.length];
    groups = new GroupStep[levels.blocks()];
  }

  void beginSolve() {
    count = 0;
  }

  /** Returns whether the rate is more than a hope. */
  boolean hasMeasuredRate() {
    return pace.measured;
  }

  /** Returns whether this solve has swept long enough to have shown its own rate. */
  boolean knowsRate() {
    return count >= FEWEST_FOR_RATE;
  }

  /** Returns the work of the sweeps still to come, or of this solve's so far if that is more. */
  double cost(Survey survey, double goal) {
    double work = work(survey.moving, 0, survey.moving.length);
    double coming = Math.log(Math.max(Rounding.UNIT, goal / survey.gap)) / Math.log(pace.rate);
    return work * (coming > count ? coming : count);
  }

  /** Takes note of what the last run has left, at the survey that follows it. */
  void calibrate(Survey survey) {
    if (last > 0 && survey.settled) {
      pace.gapPerLength = survey.gap / last;
      pace.steepnessPerLength = survey.steepestGroup / last;
    }
    last = 0;
  }

  /** Returns the length of a sweep that has left such a gap or such a group's violation, or 0. */
  double lengthAt(double gap, double steepness) {
    double byGap = pace.gapPerLength > 0 ? gap / pace.gapPerLength : 0;
    return pace.steepnessPerLength > 0
        ? Math.max(byGap, steepness / pace.steepnessPerLength)
        : byGap;
  }

  /**
   * Sweeps what moves, until a sweep has shrunk to a length or to a share of the first. Returns
   * whether one has.
   */
  boolean run(Survey survey, double length, double share, BooleanSupplier mayStep) {
    double first = sweep(survey);
    double enough = Math.max(length, share * first);
    last = first;
    int more = 0;
    for (; more < LONGEST_RUN && last > enough && mayStep.getAsBoolean(); more++) {
      double before = last;
      last = sweep(survey);
      pace.shuffles |= last > (count < EARLY_SWEEPS ? CRAWL : 1) * before;
    }
    if (more > 1) {
      double rate = Math.pow(last / first, 1.0 / more);
      pace.measured = true;
      pace.rate = Math.max(FASTEST_RATE, Math.min(SLOWEST_RATE, rate));
    }
    return last <= enough;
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
  double sweep(Survey survey) {
    int[] blocks = survey.moving;
    count++;
    if (pace.shuffles) {
      shuffle(blocks);
    }
    Subspace.Step taken = subspace.room();
    System.arraycopy(model.x, 0, taken.step, 0, model.x.length);
    double work = work(blocks, 0, blocks.length);
    model.work += work;
    int[] starts =
        pace.halves && model.sweepsInHalves() && work > LEAST_HALVED_WORK
            ? new int[] {0, middle(blocks, work), blocks.length}
            : new int[] {0, blocks.length};
    double[] image = taken.image;
    double[] squares = new double[starts.length - 1];
    // Each half sweeps as if the other stood still. With only two, their sum still converges.
    backend.inParallel(
        squares.length,
        half -> {
          Pass pass = pass(half);
          pass.begin(survey.unit());
          squares[half] = visit(blocks, starts[half], starts[half + 1], pass);
          pass.end(half == 0 ? image : secondImage);
        });
    if (squares.length > 1) {
      model.vectors.addScaled(1, secondImage, image, image.length);
    }
    model.vectors.addScaled(1, image, model.drift, image.length);
    Vectors.subtract(model.x, taken.step, taken.step);
    subspace.extrapolate(taken);
    return Math.sqrt(Vectors.sum(squares));
  }

  private Pass pass(int half) {
    Pass pass = passes[half];
    if (pass == null) {
      pass = model.newPass();
      passes[half] = pass;
    }
    return pass;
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

  private int middle(int[] blocks, double work) {
    int middle = 0;
    for (double before = 0; before < work / 2; middle++) {
      before += work(blocks, middle, middle + 1);
    }
    return middle;
  }

  private double visit(int[] blocks, int from, int to, Pass pass) {
    double squares = 0;
    for (int b = from; b < to; b++) {
      int block = blocks[b];
      squares +=
          levels.isGroup(block)
              ? group(block, pass).take(pass)
              : single(levels.starts[block], pass);
    }
    return squares;
  }

  private GroupStep group(int block, Pass pass) {
    GroupStep step = groups[block];
    if (step == null) {
      step = new GroupStep(model, levels, block, pass);
      groups[block] = step;
    }
    return step;
  }

  private double single(int k, Pass pass) {
    double x = model.x[k];
    double curvature = pass.curvature(k);
    double pull = softThreshold(curvature * x - pass.slope(k), levels.threshold(k));
    curvature += levels.ridge(k);
    double to = curvature > 0 ? levels.clamp(k, pull / curvature) : 0;
    if (to != x) {
      pass.step(k, to - x);
      model.x[k] = to;
    }
    return curvature * (to - x) * (to - x);
  }

  static double softThreshold(double value, double threshold) {
    return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
  }
}
