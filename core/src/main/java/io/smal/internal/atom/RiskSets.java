package io.smal.internal.atom;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Survival times, sorted once. A <em>stage</em> is a time with events, and holds those events and
 * then the rows that are censored before the next stage. Its risk set is itself and all later
 * stages. A row without weight, or censored before any event, is in no stage.
 */
public final class RiskSets {
  /** The rows, stage by stage. */
  final int[] order;

  /** Where each stage starts in that order, and where the last one ends. */
  final int[] starts;

  /** Where each stage's censored rows start. */
  final int[] censored;

  /** The weight of each stage's events. */
  final double[] deaths;

  /** By row, its weight if it is an event, and otherwise zero. */
  final double[] events;

  final double[] weights;
  final double total;
  private final boolean efron;

  /** With {@code efron}, tied events leave the risk set gradually. */
  public RiskSets(double[] times, boolean[] isEvent, double[] weights, boolean efron) {
    this.weights = weights;
    this.efron = efron;
    events = new double[weights.length];
    Arrays.setAll(events, i -> isEvent[i] ? weights[i] : 0);
    // Adding zero makes -0.0 the same time as 0.0.
    order =
        IntStream.range(0, times.length)
            .filter(i -> weights[i] > 0)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> times[i] + 0.0)
                    .thenComparing(i -> !isEvent[i]))
            .mapToInt(Integer::intValue)
            .dropWhile(i -> !isEvent[i])
            .toArray();
    starts =
        IntStream.rangeClosed(0, order.length)
            .filter(
                k ->
                    k == 0
                        || k == order.length
                        || (isEvent[order[k]] && times[order[k]] != times[order[k - 1]]))
            .toArray();
    censored = Arrays.copyOf(starts, starts.length - 1);
    deaths = new double[censored.length];
    for (int t = 0; t < deaths.length; t++) {
      while (censored[t] < starts[t + 1] && isEvent[order[censored[t]]]) {
        deaths[t] += weights[order[censored[t]++]];
      }
    }
    total = Arrays.stream(deaths).sum();
  }

  /** Returns how many rows are at risk of the first event. */
  public int rowsAtRisk() {
    return order.length;
  }

  int stages() {
    return deaths.length;
  }

  /**
   * Returns how many terms of equal weight a stage has. In term r of d, the stage's own events are
   * at risk with the share {@code 1 - r / d}.
   */
  int terms(int stage) {
    return efron ? censored[stage] - starts[stage] : 1;
  }

  /** Returns the infimum of minus the log partial likelihood: that of a perfect ranking. */
  public double leastLoss() {
    double least = 0;
    for (int t = 0; t < stages(); t++) {
      least += Entropy.at(deaths[t]);
      for (int r = 1, terms = terms(t); r < terms; r++) {
        least += deaths[t] / terms * Math.log1p(-(double) r / terms);
      }
    }
    return least;
  }
}
