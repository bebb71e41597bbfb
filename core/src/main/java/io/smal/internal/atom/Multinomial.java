package io.smal.internal.atom;

import java.util.Arrays;
import java.util.Optional;

/**
 * The sum over observations of {@code w log(1 + sum exp(z))}. An observation's rows follow each
 * other, and are each other class's score less that of its own class.
 */
public final class Multinomial implements Coupled {
  final int others;
  final double[] weights;
  private final int[] labels;

  /** Takes each observation's class, from 0, and its weight, which may be zero. */
  public Multinomial(int classes, int[] labels, double[] weights) {
    others = classes - 1;
    this.labels = labels;
    this.weights = weights;
  }

  @Override
  public void gradient(Smoother smoother, double[] z, double[] u, int from, int to) {
    for (int i = 0, first = 0; i < weights.length; i++, first += others) {
      if (weights[i] == 0) {
        Arrays.fill(u, first, first + others, 0);
        continue;
      }
      double top = 0;
      for (int r = first; r < first + others; r++) {
        top = z[r] > top ? z[r] : top;
      }
      double sum = top > 0 ? Math.exp(-top) : 1;
      for (int r = first; r < first + others; r++) {
        u[r] = Math.exp(z[r] - top);
        sum += u[r];
      }
      double factor = weights[i] / sum;
      for (int r = first; r < first + others; r++) {
        u[r] *= factor;
      }
    }
  }

  /** The loss is {@code z - log p} for any class. The likelier ones have the more exact log. */
  @Override
  public void addValues(Smoother smoother, double[] z, double[] u, Values sums) {
    double value = 0;
    for (int i = 0, first = 0; i < weights.length; i++, first += others) {
      int likeliest = first;
      double wrong = 0;
      for (int r = first; r < first + others; r++) {
        likeliest = u[r] > u[likeliest] ? r : likeliest;
        wrong += u[r];
      }
      double w = weights[i];
      if (w > 0) {
        value +=
            w
                * (wrong < w / 2
                    ? -Math.log1p(-wrong / w)
                    : z[likeliest] - Math.log(u[likeliest] / w));
      }
    }
    sums.addSmooth(value);
  }

  @Override
  public Hessian hessian(double[] z, double[] u) {
    double[][] p = new double[others + 1][weights.length];
    for (int i = 0; i < weights.length; i++) {
      double left = 1;
      for (int m = 0; m < others && weights[i] > 0; m++) {
        double share = u[i * others + m] / weights[i];
        p[m < labels[i] ? m : m + 1][i] = share;
        left -= share;
      }
      p[labels[i]][i] = Math.max(0, left);
    }
    return new Softmax(u, p, weights, new double[weights.length]);
  }

  /** For each observation, {@code w (diag(p) - p p')}. */
  private record Softmax(double[] u, double[][] p, double[] weights, double[] means)
      implements Hessian {
    @Override
    public void multiply(double[][] v, double[][] out) {
      Arrays.fill(means, 0);
      for (int k = 0; k < p.length; k++) {
        addProducts(p[k], v[k], means);
      }
      for (int k = 0; k < p.length; k++) {
        weighDeviations(p[k], v[k], out[k]);
      }
    }

    @Override
    public void multiplyRows(double[] v, double[] out) {
      int others = p.length - 1;
      for (int i = 0, first = 0; i < weights.length; i++, first += others) {
        double mean = 0;
        for (int r = first; r < first + others && weights[i] > 0; r++) {
          mean += u[r] * v[r] / weights[i];
        }
        for (int r = first; r < first + others; r++) {
          out[r] = u[r] * (v[r] - mean);
        }
      }
    }

    private static void addProducts(double[] a, double[] b, double[] sums) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += a[i] * b[i];
      }
    }

    private void weighDeviations(double[] shares, double[] v, double[] out) {
      for (int i = 0; i < means.length; i++) {
        out[i] = weights[i] * shares[i] * (v[i] - means[i]);
      }
    }

    /** Both {@code diag(p)} and twice the diagonal lie above it. The smaller trace is taken. */
    @Override
    public double[][] majorant() {
      double[] squares = new double[weights.length];
      for (double[] shares : p) {
        addProducts(shares, shares, squares);
      }
      double[][] diagonal = new double[p.length][weights.length];
      for (int k = 0; k < p.length; k++) {
        for (int i = 0; i < weights.length; i++) {
          diagonal[k][i] = weights[i] * p[k][i] * (squares[i] > 0.5 ? 2 * (1 - p[k][i]) : 1);
        }
      }
      return diagonal;
    }
  }

  @Override
  public Optional<Conjugate> conjugate() {
    return Optional.of(new MultinomialConjugate(others, weights));
  }
}
