package io.smal.internal.linalg;

import java.util.function.BooleanSupplier;

/**
 * When the analysis of a sparse pattern gives up.
 *
 * @param work the most multiply-adds that a factor may take
 * @param stopped whether the solve has ended
 */
public record AnalysisLimit(double work, BooleanSupplier stopped) {
  /** So many pivots or rows take far longer than a look at the clock. */
  private static final int PERIOD = 32;

  /** Returns whether to give up after so many turns of a loop. */
  public boolean stopsAfter(int turns) {
    return turns % PERIOD == PERIOD - 1 && stopped.getAsBoolean();
  }
}
