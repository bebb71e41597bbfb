package io.smal.internal.inner.barrier;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.Engine;
import io.smal.internal.linalg.AnalysisLimit;
import io.smal.internal.linalg.SparseCholesky;
import io.smal.internal.linalg.SparseLdl;
import io.smal.internal.linalg.SparseSymmetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A sparse factor. Bounds, norms and differences are eliminated first. Longer rows and equalities
 * stay, since eliminating them would square the condition number and fill the matrix.
 */
final class SparseFactor implements Factor {
  private static final int LONGEST_ELIMINATED = 2;

  /** Rough nanoseconds for a multiply-add in a supernodal factor, and in one by rows. */
  private static final double SUPERNODAL_PRODUCT = 0.2;

  private static final double PLAIN_PRODUCT = 1;

  /** The same for forming one entry of the factor, and using it in a step's solves. */
  private static final double ENTRY = 15;

  private static final double SOLVED_ENTRY = 5;

  private final int order;
  private final List<Equations> equations;
  private final List<Expansion> expansions;
  private final Backend backend;
  private final SparseSymmetric matrix;

  /** Where each set of kept equations starts in the matrix, or -1. */
  private final int[] first;

  private final double[] stacked;

  /** Where the matrix holds what each entry of each set adds off the diagonal. */
  private int[][] places = {};

  private SparseFactor(
      int order,
      List<Equations> equations,
      List<Expansion> expansions,
      Backend backend,
      SparseSymmetric matrix,
      int[] first,
      int size) {
    this.order = order;
    this.equations = equations;
    this.expansions = expansions;
    this.backend = backend;
    this.matrix = matrix;
    this.first = first;
    stacked = new double[size];
  }

  /** Finds the pattern, unless a factor would take more than so many nanoseconds. */
  static Optional<Factor> analyse(
      int order,
      List<Equations> equations,
      List<Expansion> expansions,
      Engine engine,
      double mostCost) {
    int[] first = new int[equations.size()];
    int size = order;
    double keptEntries = 0;
    for (int e = 0; e < first.length; e++) {
      SparseRows rows = equations.get(e).map.explicit();
      boolean kept = rows.longest() > (equations.get(e).isRigid() ? 1 : LONGEST_ELIMINATED);
      first[e] = kept ? size : -1;
      size += kept ? rows.rows() : 0;
      keptEntries += kept ? rows.starts[rows.rows()] : 0;
    }
    // The work is least if nothing fills in, and the columns share the entries evenly.
    if (PLAIN_PRODUCT * keptEntries * keptEntries / (2.0 * size) > mostCost || engine.isStopped()) {
      return Optional.empty();
    }
    AnalysisLimit limit =
        new AnalysisLimit(
            mostCost / (size == order ? SUPERNODAL_PRODUCT : PLAIN_PRODUCT), engine::isStopped);
    List<int[]> pairs = new ArrayList<>();
    for (int e = 0; e < first.length; e++) {
      SparseRows rows = equations.get(e).map.explicit();
      boolean kept = first[e] >= 0;
      for (int i = 0; i < rows.rows(); i++) {
        if (limit.stopsAfter(i)) {
          return Optional.empty();
        }
        for (int k = rows.starts[i] + (kept ? 0 : 1); k < rows.starts[i + 1]; k++) {
          pairs.add(new int[] {kept ? first[e] + i : rows.indices[k - 1], rows.indices[k]});
        }
      }
    }
    for (Expansion expansion : expansions) {
      expansion.forHessian(
          (i, j, value) -> {
            if (i != j) {
              pairs.add(new int[] {j, i});
            }
          });
    }
    int all = size;
    Optional<? extends SparseSymmetric> found =
        size == order
            ? SparseCholesky.analyse(size, pairs, limit)
            : SparseLdl.analyse(size, order, pairs, limit);
    return found.map(
        matrix ->
            new SparseFactor(order, equations, expansions, engine.backend(), matrix, first, all));
  }

  @Override
  public double cost() {
    return matrix.work() * (stacked.length == order ? SUPERNODAL_PRODUCT : PLAIN_PRODUCT)
        + ENTRY * matrix.entries();
  }

  @Override
  public double solveCost() {
    return SOLVED_ENTRY * matrix.entries();
  }

  @Override
  public boolean keeps(int equations) {
    return first[equations] >= 0;
  }

  @Override
  public boolean factor(double[] diagonal, double[][] compliances, double inflation) {
    matrix.clear();
    if (places.length == 0) {
      places = IntStream.range(0, first.length).mapToObj(this::places).toArray(int[][]::new);
    }
    double[] sums = stacked;
    Arrays.fill(sums, 0);
    for (int e = 0; e < first.length; e++) {
      SparseRows rows = equations.get(e).map.explicit();
      if (keeps(e)) {
        addKept(rows, compliances[e], places[e], first[e]);
      } else {
        addEliminated(rows, compliances[e], places[e], sums);
      }
    }
    for (Expansion expansion : expansions) {
      expansion.forHessian(
          (i, j, value) -> matrix.add(i, j, i == j ? value + inflation * value : value));
    }
    for (int j = 0; j < order; j++) {
      matrix.add(j, j, sums[j] + inflation * sums[j] + diagonal[j]);
    }
    return matrix.factor(backend);
  }

  private int[] places(int e) {
    SparseRows rows = equations.get(e).map.explicit();
    int[] found = new int[rows.starts[rows.rows()]];
    for (int i = 0; i < rows.rows(); i++) {
      for (int k = rows.starts[i] + (keeps(e) ? 0 : 1); k < rows.starts[i + 1]; k++) {
        found[k] = matrix.place(keeps(e) ? first[e] + i : rows.indices[k - 1], rows.indices[k]);
      }
    }
    return found;
  }

  private void addKept(SparseRows rows, double[] compliance, int[] places, int start) {
    for (int i = 0; i < compliance.length; i++) {
      matrix.add(start + i, start + i, -compliance[i]);
      for (int k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
        matrix.addAt(places[k], rows.values[k]);
      }
    }
  }

  private void addEliminated(
      SparseRows rows, double[] compliance, int[] places, double[] diagonal) {
    for (int i = 0; i < compliance.length; i++) {
      for (int k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
        double height = rows.values[k] / compliance[i];
        diagonal[rows.indices[k]] += height * rows.values[k];
        if (k > rows.starts[i]) {
          matrix.addAt(places[k], height * rows.values[k - 1]);
        }
      }
    }
  }

  @Override
  public void solve(double[] top, double[][] rows) {
    System.arraycopy(top, 0, stacked, 0, order);
    for (int e = 0; e < first.length; e++) {
      if (keeps(e)) {
        System.arraycopy(rows[e], 0, stacked, first[e], rows[e].length);
      }
    }
    matrix.solve(stacked);
    System.arraycopy(stacked, 0, top, 0, order);
    for (int e = 0; e < first.length; e++) {
      if (keeps(e)) {
        System.arraycopy(stacked, first[e], rows[e], 0, rows[e].length);
      }
    }
  }
}
