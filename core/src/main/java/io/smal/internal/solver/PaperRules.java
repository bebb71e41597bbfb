package io.smal.internal.solver;

import io.smal.internal.atom.Smoothing;

/** The parameters of one of the paper's schedules. A zero stands for a rule that is not in use. */
public final class PaperRules implements Cloneable {
  public double rho = 10;
  public double zeta = 1;
  public double delta = 0.01;
  public double fixedEta;
  public double strongConvexity;
  public Smoothing smoothing = Smoothing.SQRT;
  public boolean subgradient;
  public double gamma;
  public boolean gammaTimesEta;
  public boolean gammaOverRho;
  public int epochs = 50;

  public PaperRules copy() {
    try {
      return (PaperRules) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
