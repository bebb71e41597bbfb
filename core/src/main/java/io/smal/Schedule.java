package io.smal;

/** How the epochs choose rho, eta and their inner accuracy. */
public sealed interface Schedule permits Schedule.Adaptive, PaperSchedule {
  /** Returns the default, which smooths around the last dual point and needs no tuning. */
  static Schedule adaptive() {
    return new Adaptive();
  }

  /** Returns the paper's constant rho (Theorem 5a), which gives the average of its iterates. */
  static PaperSchedule constant() {
    return PaperSchedule.growingBy(1);
  }

  /**
   * Returns the paper's geometric rho (Theorem 5b), which gives its last iterate. Rho grows by 1.01
   * in an epoch, as in the paper's experiments.
   */
  static PaperSchedule geometric() {
    return PaperSchedule.growingBy(1.01);
  }

  /** The default schedule. It has no parameters. */
  record Adaptive() implements Schedule {}
}
