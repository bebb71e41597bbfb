package io.smal.internal.problem;

/** Finds the run of neighbouring coefficients along which a function falls fastest. */
public final class Runs {
  /** The coefficients in [from, to), and the function's slope as they rise or fall together. */
  public record Run(int from, int to, double slope) {}

  private Runs() {}

  /**
   * Returns the run of least slope within [first, end), by Kadane's algorithm.
   *
   * @param inside what each coefficient adds to the slope
   * @param opening what a run adds that starts at each coefficient
   * @param closing what a run adds that ends with each coefficient
   */
  public static Run steepest(
      double[] inside, double[] opening, double[] closing, int first, int end) {
    Run best = new Run(0, 0, Double.POSITIVE_INFINITY);
    double open = Double.POSITIVE_INFINITY;
    for (int j = first, from = first; j < end; j++) {
      if (opening[j] < open) {
        open = opening[j];
        from = j;
      }
      open += inside[j];
      if (!(open + closing[j] >= best.slope)) {
        best = new Run(from, j + 1, open + closing[j]);
      }
    }
    return best;
  }
}
