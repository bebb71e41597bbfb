package io.smal.internal.inner.barrier;

import io.smal.internal.linalg.AffineMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The limits {@code level + slack = 0}, each with a slack that is complementary to its multiplier.
 * Each is one row of Newton's system, whose entries are its function's gradient.
 */
final class Limits extends Equations {
  /** Every function's multiplier, which is one if it has no limit. */
  final double[] mu;

  /** Every function's value, less its limit. */
  final double[] levels;

  /** The steps of {@link #mu}. */
  final double[] muStep;

  double primalRate;
  double dualRate;

  private final Lifting lifting;
  private final SparseRows gradients;
  private final int[] functions;
  private final List<List<Block>> blocks;
  private final List<List<Expansion>> expansions;
  private final double[] slack;
  private final double[] slackStep;
  private final double[] wanted;
  private double[] wantedBefore = {};

  static Limits of(Lifting lifting) {
    boolean[] limited = lifting.problem.limited();
    int[] functions = IntStream.range(0, limited.length).filter(k -> limited[k]).toArray();
    List<List<Block>> blocks = grouped(lifting.blocks, block -> block.function, functions);
    List<List<Expansion>> expansions =
        grouped(lifting.expansions, expansion -> expansion.function, functions);
    List<int[]> supports = new ArrayList<>();
    for (int a = 0; a < functions.length; a++) {
      supports.add(
          Stream.concat(
                  blocks.get(a).stream().map(block -> block.map.support()),
                  expansions.get(a).stream().map(expansion -> expansion.support))
              .flatMapToInt(Arrays::stream)
              .filter(j -> j < lifting.moving)
              .sorted()
              .distinct()
              .toArray());
    }
    return new Limits(lifting, SparseRows.withPattern(supports), functions, blocks, expansions);
  }

  private static <T> List<List<T>> grouped(
      List<T> terms, ToIntFunction<T> function, int[] functions) {
    List<List<T>> groups =
        Stream.<List<T>>generate(ArrayList::new).limit(functions.length).toList();
    for (T term : terms) {
      int at = Arrays.binarySearch(functions, function.applyAsInt(term));
      if (at >= 0) {
        groups.get(at).add(term);
      }
    }
    return groups;
  }

  private Limits(
      Lifting lifting,
      SparseRows gradients,
      int[] functions,
      List<List<Block>> blocks,
      List<List<Expansion>> expansions) {
    super(gradients);
    this.lifting = lifting;
    this.gradients = gradients;
    this.functions = functions;
    this.blocks = blocks;
    this.expansions = expansions;
    mu = AffineMap.ones(lifting.problem.limited().length);
    levels = new double[mu.length];
    muStep = new double[mu.length];
    slack = new double[functions.length];
    slackStep = new double[functions.length];
    wanted = new double[functions.length];
  }

  int pairs() {
    return functions.length;
  }

  void start(double[] multipliers, double[] slacks) {
    for (int a = 0; a < functions.length; a++) {
      mu[functions[a]] = multipliers[functions[a]];
      slack[a] = slacks[functions[a]];
    }
  }

  /** Adds to each slack what its function's level leaves. */
  void takeUpRoom() {
    for (int a = 0; a < functions.length; a++) {
      slack[a] = Math.max(slack[a], -levels[functions[a]]);
    }
  }

  /** Takes the gradients and the compliance from blocks that have been linearised. */
  void linearise() {
    double[] gradient = new double[functions.length == 0 ? 0 : lifting.sizes.length];
    for (int a = 0; a < functions.length; a++) {
      compliance[a] = softness(a);
      for (Block block : blocks.get(a)) {
        block.map.addTransposed(block.slope, gradient);
        compliance[a] += block.give;
      }
      for (Expansion expansion : expansions.get(a)) {
        expansion.addGradient(1, gradient);
      }
      for (int k = gradients.starts[a]; k < gradients.starts[a + 1]; k++) {
        gradients.values[k] = gradient[gradients.indices[k]];
        gradient[gradients.indices[k]] = 0;
      }
    }
  }

  private double softness(int a) {
    return slack[a] / mu[functions[a]];
  }

  /** Returns for each function a ratio that falls to zero with eta if its limit binds. */
  double[] softness() {
    double[] softness = new double[mu.length];
    for (int a = 0; a < functions.length; a++) {
      softness[functions[a]] = softness(a);
    }
    return softness;
  }

  /** Returns what the multipliers price the misfit of the levels at. */
  double misfit() {
    double sum = 0;
    for (int a = 0; a < functions.length; a++) {
      sum += mu[functions[a]] * Math.abs(levels[functions[a]] + slack[a]);
    }
    return sum;
  }

  /** As {@link Block#aim}, after the blocks have aimed. */
  void aim(double target, double correction) {
    for (int a = 0; a < functions.length; a++) {
      int k = functions[a];
      wanted[a] = (target - correction * slackStep[a] * muStep[k]) / mu[k] - slack[a];
    }
    setRight();
  }

  @Override
  void correct(Corrector corrector) {
    super.correct(corrector);
    wantedBefore = copy(wanted, wantedBefore);
    for (int a = 0; a < functions.length; a++) {
      int k = functions[a];
      wanted[a] += corrector.change(slack[a], slackStep[a], mu[k], muStep[k]) / mu[k];
    }
    setRight();
  }

  @Override
  void retract() {
    super.retract();
    System.arraycopy(wantedBefore, 0, wanted, 0, wanted.length);
  }

  private void setRight() {
    for (int a = 0; a < functions.length; a++) {
      right[a] = -(levels[functions[a]] + slack[a] + wanted[a]);
      for (Block block : blocks.get(a)) {
        right[a] -= block.drift;
      }
    }
  }

  void follow() {
    primalRate = dualRate = 0;
    for (int a = 0; a < functions.length; a++) {
      muStep[functions[a]] = dy[a];
      slackStep[a] = wanted[a] - softness(a) * dy[a];
      primalRate = Math.max(primalRate, -slackStep[a] / slack[a]);
      dualRate = Math.max(dualRate, -dy[a] / mu[functions[a]]);
    }
  }

  double productsAfter(double primalStep, double dualStep) {
    double sum = 0;
    for (int a = 0; a < functions.length; a++) {
      int k = functions[a];
      sum += (slack[a] + primalStep * slackStep[a]) * (mu[k] + dualStep * muStep[k]);
    }
    return sum;
  }

  void advance(double primalStep, double dualStep) {
    for (int a = 0; a < functions.length; a++) {
      slack[a] += primalStep * slackStep[a];
      mu[functions[a]] += dualStep * muStep[functions[a]];
    }
  }
}
