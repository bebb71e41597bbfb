package io.smal.internal.inner.barrier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The units of a problem, and the first point inside its cones. */
final class Start {
  /** Each round passes a variable's units on by one row, and public programmes need this many. */
  private static final int MEAN_ROUNDS = 40;

  /** Each round halves the logarithm of the worst imbalance. */
  private static final int LARGEST_ROUNDS = 6;

  /** The size of each variable. */
  final double[] sizes;

  /** The size of a variable times that of its dual. */
  final double energy;

  private final Lifting lifting;
  private final List<Block> constraints = new ArrayList<>();

  /** Whether the only kinks are those of linear constraints. */
  final boolean isProgramme;

  /** Finds the units at x, where the blocks must be. */
  Start(Lifting lifting, double[] x, boolean byMeans) {
    this.lifting = lifting;
    sizes = lifting.sizes.clone();
    boolean losses = !lifting.evaluated.isEmpty();
    for (Block block : lifting.blocks) {
      if (block.isRigid() || (block instanceof IntervalBlock rows && rows.isInequality())) {
        constraints.add(block);
      } else {
        losses = true;
      }
    }
    isProgramme = !losses && !constraints.isEmpty();
    if (isProgramme) {
      equilibrate(byMeans);
      fitOffsets();
    }
    double pull = isProgramme ? pull(x) : 0;
    energy = pull > 0 ? pull : lifting.problem.objectiveSize();
  }

  /**
   * Brings the entries of the constraints near one: first their geometric means, then the largest.
   */
  private void equilibrate(boolean byMeans) {
    List<SparseRows> matrices =
        constraints.stream()
            .map(block -> block.map.explicit())
            .filter(rows -> rows.longest() > 1)
            .toList();
    if (byMeans) {
      balanceMeans(matrices);
    }
    balanceLargest(matrices);
  }

  /** Returns whether several constraints are more than bounds. */
  boolean hasLongRows() {
    return constraints.stream()
            .filter(block -> block.map.entries() > block.map.rows())
            .mapToInt(block -> block.map.rows())
            .sum()
        > 1;
  }

  /** Approaches Curtis and Reid's scaling, which minimises the entries' squared logarithms. */
  private void balanceMeans(List<SparseRows> matrices) {
    List<double[]> entries =
        matrices.stream()
            .map(rows -> Arrays.stream(rows.values).map(a -> Math.log(Math.abs(a))).toArray())
            .toList();
    double[] logs = Arrays.stream(sizes).map(Math::log).toArray();
    for (int round = 0; round < MEAN_ROUNDS; round++) {
      double[] excess = new double[logs.length];
      int[] counts = new int[logs.length];
      for (int m = 0; m < matrices.size(); m++) {
        SparseRows rows = matrices.get(m);
        double[] entry = entries.get(m);
        for (int i = 0; i < rows.rows(); i++) {
          double sum = 0;
          for (int k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
            sum += entry[k] + logs[rows.indices[k]];
          }
          double mean = sum / (rows.starts[i + 1] - rows.starts[i]);
          for (int k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
            excess[rows.indices[k]] += entry[k] + logs[rows.indices[k]] - mean;
            counts[rows.indices[k]]++;
          }
        }
      }
      Arrays.setAll(logs, j -> logs[j] - excess[j] / Math.max(1, counts[j]));
    }
    Arrays.setAll(sizes, j -> Math.exp(logs[j]));
  }

  /** Ruiz's method. */
  private void balanceLargest(List<SparseRows> matrices) {
    List<double[]> units = matrices.stream().map(rows -> rows.units(sizes)).toList();
    for (int round = 0; round < LARGEST_ROUNDS; round++) {
      double[] largest = new double[sizes.length];
      for (int m = 0; m < matrices.size(); m++) {
        SparseRows rows = matrices.get(m);
        double[] unit = units.get(m);
        double[] reach = rows.units(sizes);
        for (int i = 0; i < unit.length; i++) {
          for (int k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
            int j = rows.indices[k];
            largest[j] = Math.max(largest[j], Math.abs(rows.values[k]) * sizes[j] / unit[i]);
          }
          unit[i] = Math.sqrt(unit[i] * reach[i]);
        }
      }
      Arrays.setAll(sizes, j -> largest[j] > 0 ? sizes[j] / Math.sqrt(largest[j]) : sizes[j]);
    }
  }

  /** Scales the sizes together, until one size in a variable can bring any row to zero. */
  private void fitOffsets() {
    double worst = 0;
    for (Block block : constraints) {
      double[] units = block.map.explicit().units(sizes);
      for (int i = 0; i < units.length; i++) {
        worst = Math.max(worst, Math.abs(block.z[i]) / units[i]);
      }
    }
    double factor = worst > 0 ? worst : 1;
    Arrays.setAll(sizes, j -> factor * sizes[j]);
  }

  /** Returns the most that moving a variable by its size changes the objective. */
  private double pull(double[] x) {
    double[] change = new double[sizes.length];
    for (Expansion expansion : lifting.expansions) {
      if (expansion.function == 0) {
        expansion.moveTo(x);
        expansion.addGradient(1, change);
      }
    }
    Arrays.setAll(change, j -> Math.abs(change[j]));
    for (Expansion expansion : lifting.expansions) {
      if (expansion.function == 0) {
        expansion.forHessian((i, j, value) -> change[i] += i == j ? value * sizes[i] : 0);
      }
    }
    return IntStream.range(0, sizes.length).mapToDouble(j -> change[j] * sizes[j]).max().orElse(0);
  }

  /** Starts the blocks and the limits. */
  void place(Limits limits, Guess guess, int pairs) {
    double[] natural = lifting.problem.multipliers();
    double doubt = guess.doubt();
    double[] multipliers = natural.clone();
    for (int k = 0; doubt < 1 && k < natural.length; k++) {
      multipliers[k] +=
          lifting.problem.limited()[k] ? (1 - doubt) * (guess.multipliers()[k] - natural[k]) : 0;
    }
    double eta = firstEta(multipliers, pairs);
    limits.start(multipliers, Arrays.stream(multipliers).map(mu -> doubt * eta / mu).toArray());
    for (Block block : lifting.blocks) {
      double[] room = {};
      if (block instanceof IntervalBlock rows && rows.isInequality()) {
        double[] units = block.map.explicit().units(sizes);
        double share = Math.sqrt(eta / energy);
        Arrays.setAll(units, i -> share * units[i]);
        room = units;
      }
      block.start(multipliers[block.function], eta, room);
    }
    for (int t = 0; doubt < 1 && t < lifting.blockOf.length; t++) {
      Block block = lifting.blockOf[t];
      if (block != null) {
        double mu = multipliers[block.function];
        block.blend(mu, lifting.weighted(t, mu, guess.duals().get(t)), doubt);
      }
    }
  }

  /** No term's own products may be much larger. */
  private double firstEta(double[] multipliers, int pairs) {
    double eta = isProgramme ? energy : energy / Math.max(1, pairs);
    for (Block block : lifting.blocks) {
      eta = Math.max(eta, multipliers[block.function] * block.typicalProduct());
    }
    return eta;
  }
}
