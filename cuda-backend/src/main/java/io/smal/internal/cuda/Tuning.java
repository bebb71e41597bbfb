package io.smal.internal.cuda;

/**
 * The sizes in which work is cut. Tests shrink them, so that small problems cross every boundary.
 *
 * @param threads the most in a block: a power of two, up to the kernels' MOST_THREADS
 * @param blocksPerProcessor the most blocks of a launch, for each multiprocessor
 * @param transferBytes the most in one copy, a multiple of eight
 * @param panelBytes the most in one panel of a product
 * @param choleskyRows the rows in one panel of a factorisation
 * @param serialSteps the most steps that one thread takes through sparse data in a launch
 */
record Tuning(
    int threads,
    int blocksPerProcessor,
    int transferBytes,
    int panelBytes,
    int choleskyRows,
    int serialSteps) {
  static final Tuning DEFAULT = new Tuning(256, 8, 4 << 20, 64 << 20, 128, 1024);

  /** Returns how many of some rows of doubles make a panel: one at least. */
  int panelRows(long rows, long width) {
    return (int) Math.max(1, Math.min(rows, panelBytes / Double.BYTES / Math.max(1, width)));
  }
}
