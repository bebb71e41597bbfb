package io.smal.internal.atom;

/**
 * A smooth loss that is never negative, and is no sum over its rows. It holds its own weights. Its
 * Hessian is never formed: a product with it costs about as much as reading the rows.
 */
public interface Coupled extends Atom {
  /** The Hessian in the scores that the rows are made of, indexed by output and then by row. */
  interface Hessian {
    /** {@code out = H v}. */
    void multiply(double[][] v, double[][] out);

    /** The same for the Hessian in the rows themselves. */
    void multiplyRows(double[] v, double[] out);

    /** Returns a new diagonal matrix that is at least H, once the intercepts are at their best. */
    double[][] majorant();
  }

  /** Returns the Hessian at z, given the gradient u there. */
  Hessian hessian(double[] z, double[] u);

  @Override
  default void curvature(Smoother smoother, double[] z, double[] u, Curvature curvature) {
    FiniteDifferences.curvature(this, smoother, z, u, curvature);
  }

  @Override
  default boolean differenced() {
    return true;
  }

  @Override
  default boolean holdsRowData() {
    return true;
  }

  @Override
  default boolean smooth() {
    return true;
  }

  @Override
  default boolean nonnegative() {
    return true;
  }

  @Override
  default double rowUnit() {
    return 1;
  }
}
