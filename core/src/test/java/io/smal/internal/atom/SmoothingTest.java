package io.smal.internal.atom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.linalg.AffineMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every atom under every smoothing: Definition 1 of the paper, and the derivatives. */
class SmoothingTest {
  private static final int ROWS = 5;
  private static final int TRIALS = 200;
  private static final double[] WEIGHTS = {1, 0.5, 2, 1, 0.5};

  /** The sum of the weights. */
  private static final double MASS = 5;

  /** An atom that claims to be an (alpha, beta)-smoothing of a definition. */
  record Claim(
      String name,
      Atom atom,
      Smoothing smoothing,
      double alpha,
      double beta,
      ToDoubleFunction<double[]> definition) {
    @Override
    public String toString() {
      return name + ", " + smoothing;
    }
  }

  /** A smoothing with a given eta and, if it has one, a random centre. */
  private record Subject(Atom atom, Smoother smoother) {
    static Subject of(Claim claim, double eta, SplittableRandom random) {
      Smoother smoother = new Smoother(claim.atom.separable() ? WEIGHTS : AffineMap.ones(ROWS));
      smoother.smoothing = claim.smoothing;
      Subject subject = new Subject(claim.atom, smoother);
      if (claim.smoothing == Smoothing.CENTRED) {
        System.arraycopy(subject.duals(point(1, random)), 0, smoother.centre, 0, ROWS);
      }
      smoother.eta = eta;
      return subject;
    }

    double[] duals(double[] z) {
      double[] u = new double[ROWS];
      atom.gradient(smoother, z, u, 0, ROWS);
      return u;
    }

    double[] gradient(double[] z) {
      double[] u = duals(z);
      Arrays.setAll(u, i -> smoother.weights[i] * u[i]);
      return u;
    }

    Values values(double[] z) {
      Values values = new Values();
      atom.addValues(smoother, z, duals(z), values);
      return values;
    }

    double[] hessianTimes(double[] z, double[] direction) {
      double[] heights = new double[ROWS];
      double[] product = new double[ROWS];
      atom.curvature(
          smoother,
          z,
          duals(z),
          new Atom.Curvature() {
            @Override
            public double[] diagonal() {
              return heights;
            }

            @Override
            public void addOuter(double factor, double[] v, int from, int to) {
              for (int i = from; i < to; i++) {
                for (int j = from; j < to; j++) {
                  product[i] += factor * v[i] * v[j] * direction[j];
                }
              }
            }
          });
      Arrays.setAll(product, i -> product[i] + heights[i] * direction[i]);
      return product;
    }
  }

  static List<Claim> nonsmooth() {
    List<Claim> claims = new ArrayList<>();
    addInterval(claims, "absolute", Interval.ABSOLUTE, Math::abs);
    addInterval(claims, "hinge", Interval.HINGE, z -> Math.max(0, z));
    addInterval(claims, "quantile", new Interval(-0.3, 0.7), z -> z > 0 ? 0.7 * z : -0.3 * z);
    // Beta is half the squared diameter of U, or less.
    for (Smoothing smoothing : Smoothing.values()) {
      Atom groups = new Balls(new int[] {0, 2, ROWS});
      Atom linf = new Simplex(AffineMap.ones(ROWS), true);
      Atom max = new Simplex(AffineMap.ones(ROWS), false);
      Atom cvar = new Simplex(new double[] {0.4, 0.4, 0.4, 0.4, 0.4}, false);
      Atom support =
          new Support(
              z -> sizes(z).sum(),
              u -> Arrays.setAll(u, i -> Math.max(-1, Math.min(1, u[i]))),
              true);
      claims.addAll(
          List.of(
              new Claim("groups", groups, smoothing, 1, 4, SmoothingTest::normsOfTwoAndThree),
              new Claim("linf", linf, smoothing, 1, 2, z -> sizes(z).max().orElseThrow()),
              new Claim("max", max, smoothing, 1, 1, z -> Arrays.stream(z).max().orElseThrow()),
              new Claim("cvar", cvar, smoothing, 1, 1, SmoothingTest::meanOfWorstHalf),
              new Claim("a user's set", support, smoothing, 1, 2 * ROWS, z -> sizes(z).sum())));
    }
    Atom own = new Smoothed(SmoothingTest::length, SmoothingTest::smoothedLength, true);
    claims.add(new Claim("a user's smoothing", own, Smoothing.SQRT, 1, 1, SmoothingTest::length));
    return claims;
  }

  private static void addInterval(
      List<Claim> claims, String name, Interval atom, DoubleUnaryOperator h) {
    double width = atom.upper() - atom.lower();
    double heaviest = 2;
    ToDoubleFunction<double[]> sum = weightedSum(h);
    claims.add(new Claim(name, atom, Smoothing.CENTRED, heaviest, MASS * width * width / 2, sum));
    claims.add(new Claim(name, atom, Smoothing.SQRT, heaviest * width / 2, MASS * width / 2, sum));
    claims.add(
        new Claim(
            name, atom, Smoothing.SOFTPLUS, heaviest * width / 4, MASS * width * Math.log(2), sum));
  }

  static List<Claim> finite() {
    List<Claim> claims = nonsmooth();
    claims.add(smooth("square", Huber.SQUARE, z -> z * z / 2));
    claims.add(smooth("huber", new Huber(1), z -> z * z <= 1 ? z * z / 2 : Math.abs(z) - 0.5));
    claims.add(smooth("logistic", new Logistic(), z -> Math.log(1 + Math.exp(z))));
    claims.add(smooth("linear", Interval.LINEAR, z -> z));
    return claims;
  }

  static List<Claim> all() {
    List<Claim> claims = finite();
    for (Interval cone : List.of(Interval.NONPOSITIVE, Interval.NONNEGATIVE, Interval.ZERO)) {
      claims.add(new Claim(cone.toString(), cone, Smoothing.CENTRED, 0, 0, z -> 0));
    }
    return claims;
  }

  private static Claim smooth(String name, Atom atom, DoubleUnaryOperator h) {
    return new Claim(name, atom, Smoothing.SQRT, 0, 0, weightedSum(h));
  }

  @ParameterizedTest
  @MethodSource("nonsmooth")
  void meetsDefinitionOne(Claim claim) {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < TRIALS; trial++) {
      double eta = Math.pow(10, random.nextDouble(-6, 2));
      double size = eta * Math.pow(10, random.nextDouble(-2, 3));
      double rounding = 1e-12 * (size + eta);
      Subject subject = Subject.of(claim, eta, random);
      double[] z = point(size, random);
      double[] step = point(Math.min(size, eta), random);
      double exact = claim.definition.applyAsDouble(z);
      assertThat(subject.values(z).smoothed)
          .isBetween(exact - eta * claim.beta - rounding, exact + rounding);

      double[] change = along(subject.gradient(along(z, 1, step)), -1, subject.gradient(z));
      assertThat(length(change)).isLessThanOrEqualTo(claim.alpha / eta * length(step) + 1e-9);
      assertThat(dot(change, step)).as("convexity").isGreaterThanOrEqualTo(-rounding);
    }
  }

  /** The certificate rests on this. */
  @ParameterizedTest
  @MethodSource("finite")
  void hasTheExactValueAndAnAffineMinorant(Claim claim) {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < TRIALS; trial++) {
      Subject subject = Subject.of(claim, random.nextDouble(0.01, 3), random);
      double[] z = point(2, random);
      double[] step = trial == 0 ? along(z, -2, z) : point(random.nextDouble(3), random);
      Values values = subject.values(z);
      assertThat(values.exact).isCloseTo(claim.definition.applyAsDouble(z), within(1e-12));
      assertThat(values.minorant + dot(subject.gradient(z), step))
          .isLessThanOrEqualTo(claim.definition.applyAsDouble(along(z, 1, step)) + 1e-12);
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void derivativesMatchFiniteDifferences(Claim claim) {
    SplittableRandom random = new SplittableRandom(3);
    double h = 1e-6;
    for (int trial = 0; trial < TRIALS; trial++) {
      Subject subject = Subject.of(claim, random.nextDouble(0.3, 3), random);
      double[] z = point(random.nextDouble(2), random);
      double[] direction = point(1, random);
      double[] ahead = along(z, h, direction);
      double[] behind = along(z, -h, direction);
      double rise = subject.values(ahead).smoothed - subject.values(behind).smoothed;
      assertThat(dot(subject.gradient(z), direction)).isCloseTo(rise / (2 * h), within(1e-6));

      double[] change = along(subject.gradient(ahead), -1, subject.gradient(behind));
      Arrays.setAll(change, i -> change[i] / (2 * h));
      assertThat(subject.hessianTimes(z, direction)).containsExactly(change, within(1e-3));
    }
  }

  @Test
  void thePapersSmoothingsAreTheFormulasThatItPrints() {
    double eta = 0.25;
    double[] z = {-3, -0.1, 0, 0.2, 5};
    Smoother smoother = new Smoother(WEIGHTS);
    smoother.eta = eta;
    smoother.smoothing = Smoothing.SQRT;
    assertThat(new Subject(Interval.ABSOLUTE, smoother).values(z).smoothed)
        .isCloseTo(weightedSum(t -> Math.hypot(t, eta) - eta).applyAsDouble(z), within(1e-13));
    smoother.smoothing = Smoothing.SOFTPLUS;
    DoubleUnaryOperator softplus = t -> eta * Math.log(1 + Math.exp(t / eta)) - eta * Math.log(2);
    assertThat(new Subject(Interval.HINGE, smoother).values(z).smoothed)
        .isCloseTo(weightedSum(softplus).applyAsDouble(z), within(1e-13));
  }

  /** N-AL takes its subgradients from here. */
  @ParameterizedTest
  @MethodSource("nonsmooth")
  void aVanishingEtaGivesASubgradient(Claim claim) {
    SplittableRandom random = new SplittableRandom(4);
    for (int trial = 0; trial < 20; trial++) {
      Subject subject = Subject.of(claim, 1e-12, random);
      double[] z = point(1, random);
      double exact = claim.definition.applyAsDouble(z);
      assertThat(dot(subject.gradient(z), z)).isCloseTo(exact, within(1e-9));
      assertThat(subject.values(z).smoothed).isCloseTo(exact, within(1e-9));
    }
  }

  private static ToDoubleFunction<double[]> weightedSum(DoubleUnaryOperator h) {
    return z -> dot(WEIGHTS, Arrays.stream(z).map(h).toArray());
  }

  private static double normsOfTwoAndThree(double[] z) {
    return length(Arrays.copyOf(z, 2)) + length(Arrays.copyOfRange(z, 2, ROWS));
  }

  private static double meanOfWorstHalf(double[] z) {
    double[] sorted = Arrays.stream(z).sorted().toArray();
    return (sorted[4] + sorted[3] + sorted[2] / 2) / 2.5;
  }

  private static double smoothedLength(double[] z, double eta, double[] gradient) {
    double length = Math.hypot(length(z), eta);
    Arrays.setAll(gradient, i -> z[i] / length);
    return length - eta;
  }

  private static DoubleStream sizes(double[] z) {
    return Arrays.stream(z).map(Math::abs);
  }

  private static double[] point(double size, SplittableRandom random) {
    return DoubleStream.generate(() -> size * random.nextGaussian()).limit(ROWS).toArray();
  }

  private static double[] along(double[] z, double step, double[] direction) {
    double[] moved = new double[ROWS];
    Arrays.setAll(moved, i -> z[i] + step * direction[i]);
    return moved;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double length(double[] z) {
    return Math.sqrt(dot(z, z));
  }
}
