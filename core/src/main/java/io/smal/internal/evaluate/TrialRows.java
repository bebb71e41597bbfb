package io.smal.internal.evaluate;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Smoother;
import io.smal.internal.atom.Values;
import org.jspecify.annotations.Nullable;

/** A term's rows at points other than its current one: any single point, or those along a line. */
final class TrialRows {
  private final Atom atom;
  private final Smoother smoother;
  private final LinearPart linear;
  private final double[] z;
  private final double[] u;
  private final Values values = new Values();

  /** The change in the rows over a unit step along the line. */
  private final double[] along;

  TrialRows(Atom atom, Smoother smoother, LinearPart linear) {
    this.atom = atom;
    this.smoother = smoother;
    this.linear = linear;
    z = new double[linear.map().rows()];
    u = new double[z.length];
    along = new double[z.length];
  }

  /** Returns Ax + b, in an array that the next call reuses. */
  double[] image(double[] x) {
    linear.apply(x, 1, z);
    return z;
  }

  /** Returns h(Ax + b). */
  double value(double[] x) {
    atom.gradient(smoother, image(x), u, 0, z.length);
    return values().exact;
  }

  void aim(double[] direction) {
    linear.apply(direction, 0, along);
  }

  /** As {@link TermEvaluator#probe}, on the line through the given rows. */
  void probe(double[] from, double[] steps, double[] slopes, double @Nullable [] smoothed) {
    for (int k = 0; k < steps.length; k++) {
      step(from, steps[k], z);
      atom.gradient(smoother, z, u, 0, z.length);
      double slope = 0;
      for (int i = 0; i < z.length; i++) {
        slope += smoother.weights[i] * u[i] * along[i];
      }
      slopes[k] = slope;
      if (smoothed != null) {
        smoothed[k] = values().smoothed;
      }
    }
  }

  /** Writes the rows after a step along the line. The two arrays may be the same. */
  void step(double[] from, double step, double[] to) {
    for (int i = 0; i < along.length; i++) {
      to[i] = from[i] + step * along[i];
    }
  }

  private Values values() {
    values.clear();
    atom.addValues(smoother, z, u, values);
    return values;
  }
}
