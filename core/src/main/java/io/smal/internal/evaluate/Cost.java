package io.smal.internal.evaluate;

/**
 * What an evaluator's operations cost, and the sizes of work that suit it. Times are rough
 * nanoseconds, the same on any machine so that runs repeat.
 *
 * @param pass the time of one gradient's arithmetic
 * @param gram the time of a Gram matrix of all rows and columns
 * @param latency the time of a round trip, which each call takes however little it computes
 * @param probes how many steps of a line search are worth probing in one call
 * @param freeHessianOrder the largest Hessian that costs nothing beside the latency
 * @param mostGramColumns the most columns whose Gram matrix is cheaper to solve on than the rows
 * @param growth the most variables worth adding to a working set in a round, over its size
 * @param entryMargin the least share by which penalties are lowered when variables are chosen for a
 *     working set, since a spare variable is cheaper than another round
 */
public record Cost(
    double pass,
    double gram,
    double latency,
    int probes,
    int freeHessianOrder,
    int mostGramColumns,
    int growth,
    double entryMargin) {
  /** The time of an entry in a product. A dense one is vectorised, and a sparse one is gathered. */
  private static final double DENSE_ENTRY = 0.3;

  private static final double SPARSE_ENTRY = 2;

  /** The time of the atom on one row. */
  private static final double ROW = 8;

  /** The time of a multiply-add in a blocked dense kernel. A sparse one takes about 1. */
  public static final double BLOCKED_PRODUCT = 0.03;

  /** Below this share of nonzeros, a matrix is priced as sparse. */
  private static final double LEAST_DENSITY = 0.5;

  /** A pass over fewer entries is too quick for a Gram matrix to save anything. */
  private static final long FEWEST_ENTRIES_FOR_GRAM = 100_000;

  /** A Gram matrix of k columns costs about k / 12 passes, which a solve must repay. */
  private static final int MOST_GRAM_COLUMNS = 1000;

  /** A product with the Gram matrix must be this many times smaller than one with the columns. */
  private static final int LEAST_COMPRESSION = 10;

  /** A round costs one pass, so only variables that very nearly move are admitted in advance. */
  private static final double ENTRY_MARGIN = 0.02;

  /** A Cholesky factor takes the cube of its order over this: n^3 / 3 operations, 30 at a time. */
  public static final double CHOLESKY_RATE = 90;

  /** The time of clearing, summing and solving with one entry of a dense Hessian. */
  private static final double HESSIAN_ENTRY = 3;

  /** Returns the time of factoring a dense matrix, and of solving with it. */
  public static double denseFactor(double order) {
    return order * order * (order / CHOLESKY_RATE + HESSIAN_ENTRY);
  }

  /** Returns the cost of a matrix in this machine's memory. */
  public static Cost inMemory(long rows, int columns, long entries) {
    boolean sparse = entries < LEAST_DENSITY * rows * columns;
    double perRow = (double) entries / Math.max(1, rows);
    double pass = (sparse ? SPARSE_ENTRY : DENSE_ENTRY) * entries + ROW * rows;
    double gram = rows * perRow * perRow * (sparse ? 1 : BLOCKED_PRODUCT);
    long gramColumns =
        entries < FEWEST_ENTRIES_FOR_GRAM ? 0 : entries / columns / LEAST_COMPRESSION;
    return new Cost(
        pass, gram, 0, 1, 0, (int) Math.min(MOST_GRAM_COLUMNS, gramColumns), 1, ENTRY_MARGIN);
  }
}
