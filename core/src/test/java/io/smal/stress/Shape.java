package io.smal.stress;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The h of a term {@code w h(Ax + b)}, by its definition. */
sealed interface Shape {
  Shape ABSOLUTE = new Kinked(-1, 1);
  Shape LINEAR = new Kinked(1, 1);
  Shape SQUARE = new Square();

  /** Returns h(z): exactly, but for the rounding of each square root and logarithm. */
  Dyadic value(Dyadic[] z);

  /** Returns h(z) in floating point, and writes a subgradient to u. */
  double linearize(double[] z, double[] u);

  /** A sum of one function over the entries. */
  sealed interface Separable extends Shape {
    Dyadic entry(Dyadic z);

    double entry(double z);

    double slope(double z);

    @Override
    default Dyadic value(Dyadic[] z) {
      return Arrays.stream(z).map(this::entry).reduce(Dyadic.ZERO, Dyadic::plus);
    }

    @Override
    default double linearize(double[] z, double[] u) {
      double sum = 0;
      for (int i = 0; i < z.length; i++) {
        sum += entry(z[i]);
        u[i] = slope(z[i]);
      }
      return sum;
    }
  }

  /** {@code max(left z, right z)}: absolute, quantile, hinge or linear. */
  record Kinked(double left, double right) implements Separable {
    @Override
    public Dyadic entry(Dyadic z) {
      return z.times(slope(z.signum()));
    }

    @Override
    public double entry(double z) {
      return z * slope(z);
    }

    @Override
    public double slope(double z) {
      return z < 0 ? left : right;
    }
  }

  record Square() implements Separable {
    @Override
    public Dyadic entry(Dyadic z) {
      return z.times(z).times(0.5);
    }

    @Override
    public double entry(double z) {
      return z * z / 2;
    }

    @Override
    public double slope(double z) {
      return z;
    }
  }

  record Huber(double delta) implements Separable {
    @Override
    public Dyadic entry(Dyadic z) {
      Dyadic clipped = z.abs().min(Dyadic.of(delta));
      return clipped.times(z.abs().minus(clipped.times(0.5)));
    }

    @Override
    public double entry(double z) {
      return slope(z) * (z - slope(z) / 2);
    }

    @Override
    public double slope(double z) {
      return Math.max(-delta, Math.min(delta, z));
    }
  }

  record Softplus() implements Separable {
    @Override
    public Dyadic entry(Dyadic z) {
      return z.max(Dyadic.ZERO).plus(Dyadic.of(entry(-Math.abs(z.doubleValue()))));
    }

    @Override
    public double entry(double z) {
      return Math.max(0, z) + Math.log1p(Math.exp(-Math.abs(z)));
    }

    @Override
    public double slope(double z) {
      return 1 / (1 + Math.exp(-z));
    }
  }

  record L2() implements Shape {
    @Override
    public Dyadic value(Dyadic[] z) {
      return Dyadic.of(Math.sqrt(2 * SQUARE.value(z).doubleValue()));
    }

    @Override
    public double linearize(double[] z, double[] u) {
      double norm = Math.sqrt(Vectors.dot(z, z));
      Arrays.setAll(u, i -> norm == 0 ? 0 : z[i] / norm);
      return norm;
    }
  }

  record Linf() implements Shape {
    @Override
    public Dyadic value(Dyadic[] z) {
      return Arrays.stream(z).map(Dyadic::abs).reduce(Dyadic.ZERO, Dyadic::max);
    }

    @Override
    public double linearize(double[] z, double[] u) {
      int largest = 0;
      for (int i = 0; i < z.length; i++) {
        largest = Math.abs(z[i]) > Math.abs(z[largest]) ? i : largest;
      }
      Arrays.fill(u, 0);
      u[largest] = Math.signum(z[largest]);
      return Math.abs(z[largest]);
    }
  }

  /** The largest mean of z under probabilities of at most the cap. */
  record Cvar(double cap) implements Shape {
    @Override
    public Dyadic value(Dyadic[] z) {
      Dyadic left = Dyadic.ONE;
      Dyadic sum = Dyadic.ZERO;
      for (Dyadic loss : Arrays.stream(z).sorted(Comparator.reverseOrder()).toList()) {
        Dyadic probability = left.min(Dyadic.of(cap));
        sum = sum.plus(probability.times(loss));
        left = left.minus(probability);
      }
      return sum;
    }

    @Override
    public double linearize(double[] z, double[] u) {
      double left = 1;
      Comparator<Integer> worstFirst = Comparator.comparingDouble(i -> -z[i]);
      for (int i : IntStream.range(0, z.length).boxed().sorted(worstFirst).toList()) {
        u[i] = Math.min(left, cap);
        left -= u[i];
      }
      return Vectors.dot(u, z);
    }
  }
}
