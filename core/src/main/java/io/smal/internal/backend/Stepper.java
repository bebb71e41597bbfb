package io.smal.internal.backend;

/**
 * The state of the accelerated gradient method, and its whole-loop operations. Only scalars cross
 * this interface inside the loop.
 *
 * <p>The state is the iterate x, the extrapolated point y, the gradient g at y, and an estimate e
 * of the gradient at x. Norms are in the metric: {@code |v|^2 = sum D v^2} for points and {@code
 * sum v^2 / D} for gradients.
 */
public interface Stepper extends AutoCloseable {
  /** The device has failed and the state is gone. The solve can go on with another stepper. */
  final class Lost extends RuntimeException {}

  /** The scalars of one attempted step. */
  final class Trial {
    /** {@code |x+ - y|^2}. */
    public double step;

    /** {@code <e+ - g, x+ - y>}: over {@link #step}, the curvature along it, for a quadratic. */
    public double bend;

    /** {@code |g+ - g|^2}. */
    public double gradientChange;

    /** {@code <g+ - g, y+ - y>}. */
    public double secant;

    /** {@code <y - x+, x+ - x>} in the metric: positive when momentum points uphill. */
    public double uphill;

    /**
     * How far the duals would move at y+: the sum over terms of {@code mu weight Values.move}, and
     * over constraints that have terms of {@code (mu - lambda)^2 / rho}.
     */
    public double move;
  }

  /**
   * Starts an epoch: sets y = x, and g = e = the gradient there.
   *
   * @param eta {@code Smoother.eta} for each term
   * @param lambda one for each function; entry 0 is not read
   * @param rho likewise
   */
  void begin(double[] eta, double[] lambda, double[] rho);

  /**
   * Computes, without changing the state, {@code x+ = project(y - g / (lipschitz D))}, {@code y+ =
   * x+ + momentum (x+ - x)}, the gradient g+ at y+, and {@code e+ = (g+ + momentum e) / (1 +
   * momentum)}. That is one sweep over the data.
   */
  void attempt(double lipschitz, double momentum, Trial trial);

  /** Makes the last attempt the state. */
  void accept();

  /** Copies x to the host. */
  void read(double[] x);

  /**
   * Moves the centres of the flagged terms to the gradient u of their smoothing at x, under the eta
   * of the epoch that ends.
   */
  void recentre(boolean[] terms);

  @Override
  void close();
}
