package io.smal.internal.cuda;

/**
 * The sizes in which work is cut. Tests shrink them, so that small problems cross every boundary.
 *
 * @param threads the most in a block: a power of two, up to the kernels' MOST_THREADS
 * @param blocksPerProcessor the most blocks of a launch, for each multiprocessor
 * @param transferBytes the most in one copy, a multiple of eight
 * @param gramBytes the most in one panel of a Gram product
 * @param choleskyRows the rows in one panel of a factorisation
 */
record Tuning(
    int threads, int blocksPerProcessor, int transferBytes, int gramBytes, int choleskyRows) {
  static final Tuning DEFAULT = new Tuning(256, 8, 4 << 20, 64 << 20, 192);
}
