package io.smal.internal.linalg;

/** A symmetric matrix with two bands below its diagonal, and its factor {@code L D L'}. */
public final class Pentadiagonal {
  /** Entry i of each is in row i, and any that would lie outside the matrix is zero. */
  private final double[] diagonal;

  private final double[] first;
  private final double[] second;
  private final double[] inversePivots;
  private final double[] firstOfL;
  private final double[] secondOfL;

  /** Takes the entries (i, i), (i, i - 1) and (i, i - 2). */
  public Pentadiagonal(double[] diagonal, double[] first, double[] second) {
    this.diagonal = diagonal;
    this.first = first;
    this.second = second;
    inversePivots = new double[diagonal.length];
    firstOfL = new double[diagonal.length];
    secondOfL = new double[diagonal.length];
  }

  /** Factors the matrix plus a diagonal, and returns whether every pivot was positive. */
  public boolean factor(double[] added) {
    double inverse = 0;
    double inverseBefore = 0;
    double near = 0;
    for (int i = 0; i < diagonal.length; i++) {
      double far = second[i] * inverseBefore;
      double entry = first[i] - second[i] * near;
      near = entry * inverse;
      double pivot = diagonal[i] + added[i] - far * second[i] - near * entry;
      if (!(pivot > 0)) {
        return false;
      }
      inverseBefore = inverse;
      inverse = 1 / pivot;
      inversePivots[i] = inverse;
      firstOfL[i] = near;
      secondOfL[i] = far;
    }
    return true;
  }

  /** Overwrites b with the solution of the system that was last factored. */
  public void solve(double[] b) {
    double last = 0;
    double lastButOne = 0;
    for (int i = 0; i < b.length; i++) {
      double solved = b[i] - secondOfL[i] * lastButOne - firstOfL[i] * last;
      b[i] = solved * inversePivots[i];
      lastButOne = last;
      last = solved;
    }
    double owedNext = 0;
    double owedAfter = 0;
    for (int i = b.length - 1; i >= 0; i--) {
      double solved = b[i] - owedNext;
      b[i] = solved;
      owedNext = owedAfter + firstOfL[i] * solved;
      owedAfter = secondOfL[i] * solved;
    }
  }
}
