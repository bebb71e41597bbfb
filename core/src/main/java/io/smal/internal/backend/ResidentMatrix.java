package io.smal.internal.backend;

import io.smal.matrix.Matrix;
import java.util.List;

/** A matrix in an {@link Accelerator}'s memory. */
public interface ResidentMatrix extends Products {
  /**
   * Makes a matrix of some of these entries, none of which crosses from the host.
   *
   * @param copy the same matrix on the host, which gives its precision and its pattern
   */
  ResidentMatrix gather(Submatrix part, Matrix copy);

  /**
   * Forms the products of {@link #screenTransposedBlock} all at once, and returns how many entries
   * each screen keeps.
   */
  int[] screen(double[][] u, List<Screen> screens);

  /** Writes those entries into vectors of zeros. It must come next, and be given those counts. */
  void downloadKept(int[] kept, double[][] g);

  /**
   * {@code sums[i] = sum factors[k] K(column sources[k], column i)}, for a matrix of doubles. The
   * sum errs by at most five units in the last place of its terms' sizes.
   */
  void kernelSums(KernelFormula kernel, int[] sources, double[] factors, double[] sums);
}
