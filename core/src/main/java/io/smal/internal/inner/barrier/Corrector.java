package io.smal.internal.inner.barrier;

/** One of Gondzio's centrality correctors, which judges each product after two trial steps. */
record Corrector(double target, double primalStep, double dualStep) {
  /** A product within this factor of the target is left alone. */
  private static final double SPREAD = 3;

  /**
   * Returns the change that it asks of a pair's product. A large one is not forced down at once.
   */
  double change(double primal, double primalRise, double dual, double dualRise) {
    double product = (primal + primalStep * primalRise) * (dual + dualStep * dualRise);
    double least = target / SPREAD;
    double most = target * SPREAD;
    return product < least ? least - product : product > most ? Math.max(-most, most - product) : 0;
  }
}
