package io.smal.internal.linalg;

import static io.smal.internal.linalg.Forests.NONE;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The numbers of a sparse Cholesky factor, by the multifrontal method. Each supernode eliminates
 * its columns from a dense front, and adds the Schur complement to its parent's front.
 *
 * <p>The order of the additions is fixed by the pattern, so threads change no result.
 */
final class Multifrontal {
  /** A subtree is a task if it has at most this share of the work, so that tasks balance. */
  private static final double LARGEST_TASK = 1.0 / 16;

  /** And at least this share, which limits how many finished fronts wait for their parents. */
  private static final double SMALLEST_TASK = 1.0 / 1024;

  /** The multiply-adds that are worth waking a thread for. */
  private static final double THREADED_WORK = 1e5;

  /** Assembling an entry of a front takes about as long as so many multiply-adds. */
  private static final int ASSEMBLY = 8;

  /** A larger front takes far longer than a look at the clock. */
  private static final int TIMED_ORDER = 30;

  private static final double[][] CLOSED = {};

  private final Supernodes nodes;
  private final BooleanSupplier stopped;
  private Thread caller = Thread.currentThread();

  /** Each front's first columns, row by row up to the diagonal, which holds its reciprocal. */
  private final double[] values;

  private final int[] offset;

  /** The supernodes in a postorder with large subtrees first, which keeps few fronts open. */
  private final int[] sequence;

  /** The first and last place in the sequence of each subtree that is a task. */
  private final List<int[]> tasks = new ArrayList<>();

  /** The first and last supernode of each of those subtrees. */
  private final List<int[]> subtrees = new ArrayList<>();

  private final BitSet inTask = new BitSet();

  /** Where each supernode's rows leave its task's subtree. Without a task, that is at once. */
  private final int[] firstOutside;

  /** The backend of the last factorisation. */
  private DenseElimination dense = new DenseElimination() {};

  private final double[][][] fronts;
  private volatile boolean positive;

  Multifrontal(Supernodes nodes, BooleanSupplier stopped) {
    this.stopped = stopped;
    this.nodes = nodes;
    offset = new int[nodes.count + 1];
    double[] work = new double[nodes.count];
    double total = 0;
    for (int s = 0; s < nodes.count; s++) {
      long width = nodes.width(s);
      long order = nodes.order(s);
      offset[s + 1] = Math.toIntExact(offset[s] + width * order - width * (width - 1) / 2);
      double own = Supernodes.work((double) width, (double) (order - width));
      own += ASSEMBLY * (double) order * order;
      total += own;
      work[s] += own;
      if (nodes.parent[s] != NONE) {
        work[nodes.parent[s]] += work[s];
      }
    }
    values = new double[offset[nodes.count]];
    fronts = new double[nodes.count][][];
    firstOutside = nodes.start.clone();
    sequence = Forests.postorder(nodes.parent, true);
    int[] size = Forests.sizes(nodes.parent);
    for (int k = 0; k < nodes.count; k++) {
      int s = sequence[k];
      if (work[s] >= Math.max(THREADED_WORK, SMALLEST_TASK * total)
          && work[s] <= LARGEST_TASK * total
          && (nodes.parent[s] == NONE || work[nodes.parent[s]] > LARGEST_TASK * total)) {
        tasks.add(new int[] {k + 1 - size[s], k});
        addSubtree(s + 1 - size[s], s);
      }
    }
  }

  private void addSubtree(int from, int root) {
    subtrees.add(new int[] {from, root});
    inTask.set(from, root + 1);
    for (int s = from; s <= root; s++) {
      while (firstOutside[s] < nodes.start[s + 1]
          && nodes.rows[firstOutside[s]] < nodes.first[root + 1]) {
        firstOutside[s]++;
      }
    }
  }

  /**
   * Factors the matrix with this diagonal, by variable, and these entries of the pattern. It fails
   * if it is stopped.
   */
  boolean factor(double[] diagonal, double[] entries, DenseElimination dense) {
    positive = !stopped.getAsBoolean();
    this.dense = dense;
    caller = Thread.currentThread();
    Arrays.fill(fronts, CLOSED);
    dense.inParallel(
        tasks.size(),
        t -> {
          Worker worker = new Worker(diagonal, entries);
          worker.run(tasks.get(t)[0], tasks.get(t)[1]);
          if (positive) {
            worker.eliminate(sequence[tasks.get(t)[1]]);
          }
        });
    Worker worker = new Worker(diagonal, entries);
    int done = 0;
    for (int t = 0; t < tasks.size() && positive; t++) {
      int[] task = tasks.get(t);
      worker.run(done, task[0]);
      worker.passUp(sequence[task[1]]);
      done = task[1] + 1;
    }
    worker.run(done, nodes.count);
    return positive;
  }

  /** One thread's pass over fronts, whose storage it reuses. */
  private final class Worker {
    private final Deque<double[][]> spare = new ArrayDeque<>();
    private final double[] diagonal;
    private final double[] entries;

    Worker(double[] diagonal, double[] entries) {
      this.diagonal = diagonal;
      this.entries = entries;
    }

    void run(int from, int to) {
      for (int k = from; k < to && positive; k++) {
        eliminate(sequence[k]);
        passUp(sequence[k]);
        // The solve's limits belong to the thread that runs it.
        if (nodes.order(sequence[k]) > TIMED_ORDER
            && Thread.currentThread().equals(caller)
            && stopped.getAsBoolean()) {
          positive = false;
        }
      }
    }

    void eliminate(int s) {
      double[][] front = open(s);
      SparsePattern pattern = nodes.pattern;
      int width = nodes.width(s);
      int order = nodes.order(s);
      for (int c = 0, j = nodes.first[s]; c < width; c++, j++) {
        front[c][c] += diagonal[pattern.order[j]];
        for (int k = pattern.start[j]; k < pattern.start[j + 1]; k++) {
          front[nodes.placeOfEntry[k]][c] += entries[k];
        }
      }
      if (!dense.eliminate(front, order, width)) {
        positive = false;
      }
      int at = offset[s];
      for (int r = 0; r < width; r++) {
        System.arraycopy(front[r], 0, values, at, r);
        at += r;
        values[at++] = 1 / front[r][r];
      }
      for (int r = width; r < order; r++, at += width) {
        System.arraycopy(front[r], 0, values, at, width);
      }
    }

    /** Adds an eliminated front's Schur complement to its parent's front, and closes it. */
    void passUp(int s) {
      double[][] front = fronts[s];
      if (nodes.parent[s] != NONE) {
        double[][] above = open(nodes.parent[s]);
        int[] place = nodes.placeInParent;
        int width = nodes.width(s);
        int shift = nodes.start[s] - width;
        for (int r = width, order = nodes.order(s); r < order; r++) {
          double[] row = front[r];
          double[] target = above[place[shift + r]];
          for (int c = width; c <= r; c++) {
            target[place[shift + c]] += row[c];
          }
        }
      }
      fronts[s] = CLOSED;
      spare.push(front);
    }

    private double[][] open(int s) {
      if (fronts[s].length == 0) {
        int order = nodes.order(s);
        double[][] front = spare.isEmpty() ? CLOSED : spare.pop();
        int held = front.length;
        front = held < order ? Arrays.copyOf(front, order) : front;
        for (int r = 0; r < order; r++) {
          if (r < held) {
            Arrays.fill(front[r], 0);
          } else {
            front[r] = new double[r + 1];
          }
        }
        fronts[s] = front;
      }
      return fronts[s];
    }
  }

  /**
   * Overwrites x, by position, with {@code L^-1 x}. Each task solves within its own subtree, and
   * what they take from the rows above follows in a fixed order.
   */
  void forward(double[] x) {
    dense.inParallel(
        subtrees.size(),
        t -> {
          int[] subtree = subtrees.get(t);
          for (int s = subtree[0]; s <= subtree[1]; s++) {
            forwardInBlock(s, x);
            forwardBelow(s, nodes.start[s], firstOutside[s], x);
          }
        });
    for (int s = 0; s < nodes.count; s++) {
      if (!inTask.get(s)) {
        forwardInBlock(s, x);
      }
      forwardBelow(s, firstOutside[s], nodes.start[s + 1], x);
    }
  }

  private void forwardInBlock(int s, double[] x) {
    int first = nodes.first[s];
    for (int r = 0, at = offset[s], width = nodes.width(s); r < width; at += ++r) {
      x[first + r] = (x[first + r] - dot(at, x, first, r)) * values[at + r];
    }
  }

  private void forwardBelow(int s, int from, int to, double[] x) {
    int first = nodes.first[s];
    int width = nodes.width(s);
    int at = offset[s + 1] - width * (nodes.start[s + 1] - from);
    for (int k = from; k < to; k++, at += width) {
      x[nodes.rows[k]] -= dot(at, x, first, width);
    }
  }

  /** The same for each column of a matrix, which has a row for each position. */
  void forward(double[][] x) {
    for (int s = 0, at = 0; s < nodes.count; s++) {
      int width = nodes.width(s);
      for (int r = 0; r < nodes.order(s); r++) {
        double[] row = x[nodes.position(s, r)];
        for (int c = 0; c < Math.min(r, width); c++) {
          double entry = values[at++];
          double[] solved = x[nodes.first[s] + c];
          for (int k = 0; entry != 0 && k < row.length; k++) {
            row[k] -= entry * solved[k];
          }
        }
        if (r < width) {
          double inverse = values[at++];
          for (int k = 0; k < row.length; k++) {
            row[k] *= inverse;
          }
        }
      }
    }
  }

  /** Overwrites x, by position, with {@code L'^-1 x}. */
  void backward(double[] x) {
    for (int s = nodes.count; (s = inTask.previousClearBit(s - 1)) >= 0; ) {
      backward(s, x);
    }
    dense.inParallel(
        subtrees.size(),
        t -> {
          for (int s = subtrees.get(t)[1]; s >= subtrees.get(t)[0]; s--) {
            backward(s, x);
          }
        });
  }

  private void backward(int s, double[] x) {
    int first = nodes.first[s];
    int width = nodes.width(s);
    int at = offset[s + 1];
    int k = nodes.start[s + 1] - 1;
    for (; k > nodes.start[s]; k -= 2) {
      at -= 2 * width;
      double upper = x[nodes.rows[k - 1]];
      double lower = x[nodes.rows[k]];
      for (int c = 0; c < width; c++) {
        x[first + c] -= upper * values[at + c] + lower * values[at + width + c];
      }
    }
    if (k == nodes.start[s]) {
      at -= width;
      subtract(x[nodes.rows[k]], at, x, first, width);
    }
    for (int r = width - 1; r >= 0; r--) {
      at -= r + 1;
      x[first + r] *= values[at + r];
      subtract(x[first + r], at, x, first, r);
    }
  }

  private double dot(int at, double[] x, int first, int length) {
    double even = 0;
    double odd = 0;
    int c = 0;
    for (; c + 1 < length; c += 2) {
      even += values[at + c] * x[first + c];
      odd += values[at + c + 1] * x[first + c + 1];
    }
    return c < length ? even + odd + values[at + c] * x[first + c] : even + odd;
  }

  private void subtract(double scale, int at, double[] x, int first, int length) {
    for (int c = 0; c < length; c++) {
      x[first + c] -= scale * values[at + c];
    }
  }
}
