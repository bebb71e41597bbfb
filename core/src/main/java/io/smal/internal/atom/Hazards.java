package io.smal.internal.atom;

/**
 * Cox's model at given scores. Each stage's events are shared out over its risk set in proportion
 * to {@code w exp(z)}: some to its own rows, and the rest on to the next stage. What reaches a row
 * is its expected number of events. Only shares are stored, so no score can overflow them.
 */
final class Hazards implements Coupled.Hessian {
  /** By row. */
  final double[] expected;

  /** Half the deviance. */
  final double value;

  private final RiskSets sets;

  /** In stage order, each row's share of its own stage's risk set. */
  private final double[] shares;

  /** For each stage, the share of the later stages. */
  private final double[] passed;

  /** For each stage, the share of its events. */
  private final double[] dying;

  /** For each stage, the sums over its terms of {@code weight f^k / (1 - f dying)^2}, f = r / d. */
  private final double[][] moments;

  Hazards(RiskSets sets, double[] z) {
    this.sets = sets;
    expected = new double[z.length];
    shares = new double[sets.order.length];
    passed = new double[sets.stages()];
    dying = new double[sets.stages()];
    moments = new double[3][sets.stages()];
    value = findShares(z) + shareOut();
  }

  /** Goes back in time, and returns half of Breslow's deviance. */
  private double findShares(double[] z) {
    int[] order = sets.order;
    double top = Double.NEGATIVE_INFINITY;
    double risk = 0;
    double loss = 0;
    for (int t = sets.stages() - 1; t >= 0; t--) {
      double before = top;
      for (int k = sets.starts[t]; k < sets.starts[t + 1]; k++) {
        top = z[order[k]] > top ? z[order[k]] : top;
      }
      double later = top > before ? risk * Math.exp(before - top) : risk;
      risk = later;
      for (int k = sets.starts[t]; k < sets.starts[t + 1]; k++) {
        shares[k] = sets.weights[order[k]] * Math.exp(z[order[k]] - top);
        risk += shares[k];
      }
      passed[t] = later / risk;
      for (int k = sets.starts[t]; k < sets.starts[t + 1]; k++) {
        shares[k] /= risk;
      }
      for (int k = sets.starts[t]; k < sets.censored[t]; k++) {
        dying[t] += shares[k];
        loss += sets.weights[order[k]] * (top - z[order[k]]);
      }
      loss += sets.deaths[t] * Math.log(risk / sets.deaths[t]);
    }
    return loss;
  }

  /** Goes forward in time, and returns what Efron's rule adds to half the deviance. */
  private double shareOut() {
    double carried = 0;
    double loss = 0;
    for (int t = 0; t < sets.stages(); t++) {
      int terms = sets.terms(t);
      double weight = sets.deaths[t] / terms;
      double toCensored = carried + weight;
      double toEvents = toCensored;
      moments[0][t] = weight;
      for (int r = 1; r < terms; r++) {
        double gone = (double) r / terms;
        double left = 1 - gone * dying[t];
        toCensored += weight / left;
        toEvents += weight * (1 - gone) / left;
        loss += weight * Math.log(left / (1 - gone));
        moments[0][t] += weight / (left * left);
        moments[1][t] += weight * gone / (left * left);
        moments[2][t] += weight * gone * gone / (left * left);
      }
      for (int k = sets.starts[t]; k < sets.starts[t + 1]; k++) {
        expected[sets.order[k]] = shares[k] * (k < sets.censored[t] ? toEvents : toCensored);
      }
      carried = toCensored * passed[t];
    }
    return loss;
  }

  @Override
  public void multiply(double[][] v, double[][] out) {
    multiplyRows(v[0], out[0]);
  }

  /** Each term adds the covariance of v over its risk set. */
  @Override
  public void multiplyRows(double[] v, double[] out) {
    int[] order = sets.order;
    double[] means = new double[sets.stages()];
    double[] ofEvents = new double[sets.stages()];
    double mean = 0;
    for (int t = sets.stages() - 1; t >= 0; t--) {
      double own = 0;
      for (int k = sets.starts[t]; k < sets.censored[t]; k++) {
        own += shares[k] * v[order[k]];
      }
      ofEvents[t] = own;
      for (int k = sets.censored[t]; k < sets.starts[t + 1]; k++) {
        own += shares[k] * v[order[k]];
      }
      mean = own + passed[t] * mean;
      means[t] = mean;
    }
    double level = Cox.level(sets, v);
    for (int i = 0; i < out.length; i++) {
      out[i] = expected[i] * v[i] + level * sets.events[i];
    }
    double carried = 0;
    for (int t = 0; t < sets.stages(); t++) {
      double toCensored = carried + (means[t] * moments[0][t] - ofEvents[t] * moments[1][t]);
      double toEvents = toCensored - (means[t] * moments[1][t] - ofEvents[t] * moments[2][t]);
      for (int k = sets.starts[t]; k < sets.starts[t + 1]; k++) {
        out[order[k]] -= shares[k] * (k < sets.censored[t] ? toEvents : toCensored);
      }
      carried = toCensored * passed[t];
    }
  }

  /** Both the expected events and twice the diagonal lie above it. The smaller trace is taken. */
  @Override
  public double[][] majorant() {
    double[] doubled = new double[expected.length];
    double trace = 0;
    double carried = 0;
    for (int t = 0; t < sets.stages(); t++) {
      double toCensored = carried + moments[0][t];
      double toEvents = toCensored - 2 * moments[1][t] + moments[2][t];
      for (int k = sets.starts[t]; k < sets.starts[t + 1]; k++) {
        int i = sets.order[k];
        double squares = shares[k] * shares[k] * (k < sets.censored[t] ? toEvents : toCensored);
        doubled[i] = 2 * Math.max(0, expected[i] - squares);
        trace += doubled[i];
      }
      carried = toCensored * passed[t] * passed[t];
    }
    return new double[][] {trace < sets.total ? doubled : expected.clone()};
  }
}
