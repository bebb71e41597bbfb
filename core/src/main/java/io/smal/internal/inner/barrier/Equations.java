package io.smal.internal.inner.barrier;

/**
 * Rows of Newton's system: {@code A dx - compliance dy = right}. A row near a kink has almost no
 * compliance, and an equality has none.
 */
class Equations {
  final RowMap map;
  final double[] compliance;
  final double[] right;

  /** The solution. */
  final double[] dy;

  private double[] dyBefore = {};

  Equations(RowMap map) {
    this.map = map;
    compliance = new double[map.rows()];
    right = new double[map.rows()];
    dy = new double[map.rows()];
  }

  /** Returns whether the rows are equalities. */
  boolean isRigid() {
    return false;
  }

  /** Adds a centrality corrector to the right side, and keeps the present direction. */
  void correct(Corrector corrector) {
    dyBefore = copy(dy, dyBefore);
  }

  /** Goes back to the direction that was kept. */
  void retract() {
    System.arraycopy(dyBefore, 0, dy, 0, dy.length);
  }

  /** Returns a copy, in the spare array if that fits. */
  static double[] copy(double[] values, double[] spare) {
    double[] copy = spare.length == values.length ? spare : new double[values.length];
    System.arraycopy(values, 0, copy, 0, copy.length);
    return copy;
  }
}
