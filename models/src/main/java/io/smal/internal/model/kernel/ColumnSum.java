package io.smal.internal.model.kernel;

import java.util.Arrays;

/** A sum of columns, each times a factor. Short runs are summed plainly, and then compensated. */
final class ColumnSum {
  /** The columns in a run. */
  private static final int RUN = 16;

  /** The error, in units of {@link DoubleDouble#ULP} of the sum of the terms' sizes. */
  static final int ROUNDINGS = RUN / 2 + 1;

  private final Gram.Sums total;
  private final double[] run;
  private int inRun;

  ColumnSum(int length) {
    total = new Gram.Sums(length);
    run = new double[length];
  }

  void add(double factor, double[] column) {
    KernelLoops.addScaled(factor, column, run, run.length);
    if (++inRun == RUN) {
      endRun();
    }
  }

  private void endRun() {
    KernelLoops.addCompensated(1, run, total.high(), total.low(), run.length);
    Arrays.fill(run, 0);
    inRun = 0;
  }

  Gram.Sums total() {
    endRun();
    return total;
  }
}
