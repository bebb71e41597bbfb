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
}
