package io.smal;

import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.KernelFormula;
import io.smal.internal.backend.KernelProducts;

/**
 * Offers a GPU the sums {@code sums[i] = sum factors[k] K(x[sources[k]], x[i])} over a kernel's
 * columns. Each method returns false if the GPU did not take the work, which leaves it to the
 * caller.
 *
 * <p>Beside the rounding of the kernel's values, a sum errs by at most five units in the last place
 * of its terms' sizes. Differences are taken before they are squared.
 */
public final class KernelSums {
  private final KernelProducts products;

  KernelSums(KernelProducts products) {
    this.products = products;
  }

  /** Sums columns of {@code exp(-gamma |x - z|^2)}. */
  public boolean gaussian(double gamma, int[] sources, double[] factors, double[] sums) {
    return sum(new KernelFormula(0, gamma), sources, factors, sums);
  }

  /** Sums columns of {@code (1 + x . z)^degree}. */
  public boolean polynomial(int degree, int[] sources, double[] factors, double[] sums) {
    Checks.require(degree > 0, "the degree", "positive", degree);
    return sum(new KernelFormula(degree, 0), sources, factors, sums);
  }

  private boolean sum(KernelFormula kernel, int[] sources, double[] factors, double[] sums) {
    int points = products.points();
    Checks.require(sums.length == points, "the number of sums", "" + points, sums.length);
    Checks.require(
        factors.length == sources.length,
        "the number of factors",
        "" + sources.length,
        factors.length);
    for (int source : sources) {
      Checks.require(0 <= source && source < points, "a source", "one of the points", source);
    }
    try {
      return products.sum(kernel, sources, factors, sums);
    } catch (BackendException e) {
      throw new SolverException(e);
    }
  }
}
