package io.smal.internal.atom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The multinomial loss and Cox's, against the definitions of a conjugate and of a Hessian. */
class CoupledTest {
  private static final int ROWS = 24;
  private static final double[] ONES = AffineMap.ones(ROWS);

  record Case(int seed, Coupled atom) {
    double[] point(int which, double size) {
      Random random = new Random(1000L * seed + which);
      return IntStream.range(0, ROWS).mapToDouble(i -> size * random.nextGaussian()).toArray();
    }

    double[] gradient(double[] z) {
      double[] u = new double[ROWS];
      atom.gradient(new Smoother(ONES), z, u, 0, ROWS);
      return u;
    }
  }

  static Stream<Case> cases() {
    return IntStream.range(0, 18).mapToObj(seed -> new Case(seed, atom(seed)));
  }

  private static Coupled atom(int seed) {
    Random random = new Random(seed);
    double[] weights = random.ints(ROWS, 0, 6).mapToDouble(k -> k / 3.0).toArray();
    if (seed % 3 == 0) {
      return new Multinomial(4, random.ints(8, 0, 4).toArray(), Arrays.copyOf(weights, 8));
    }
    boolean[] events = new boolean[ROWS];
    IntStream.range(0, ROWS).forEach(i -> events[i] = random.nextInt(3) > 0);
    double[] times = random.ints(ROWS, 0, 1 + seed).asDoubleStream().toArray();
    return new Cox(new RiskSets(times, events, weights, seed % 3 == 1));
  }

  /** At a gradient Fenchel's inequality is an equation, which fixes the conjugate's value. */
  @ParameterizedTest
  @MethodSource("cases")
  void theConjugateIsExactAtEveryGradient(Case each) {
    Conjugate conjugate = each.atom.conjugate().orElseThrow();
    for (double size : new double[] {0, 1, 5, 40, 2000}) {
      double[] z = each.point(0, size);
      double[] u = each.gradient(z);
      conjugate.project(u);
      double value = each.atom.value(z, ONES);
      double scale = Math.max(1, conjugate.gauge(u, new double[ROWS]));
      double least =
          (Vectors.dot(u, z, ROWS) - conjugate.value(u, new double[ROWS], ONES, scale)) / scale;
      assertThat(least).isBetween(value - 1e-7 * (1 + value), value * (1 + 1e-14));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theValueOfABoxBoundsEveryDualInIt(Case each) {
    Conjugate conjugate = each.atom.conjugate().orElseThrow();
    double[] z = each.point(0, 1);
    double[] corner = each.gradient(z);
    double exact = Vectors.dot(corner, z, ROWS) - each.atom.value(z, ONES);
    double[] room = conjugate.room(corner);
    double[] radii = Arrays.stream(room).map(root -> 1e-6 * root * root).toArray();
    for (int trial = 1; trial < 20; trial++) {
      double[] signs = each.point(trial, 1);
      double[] middle = new double[ROWS];
      Arrays.setAll(middle, i -> corner[i] + Math.signum(signs[i]) * radii[i]);
      assertThat(conjugate.gauge(middle, radii)).isLessThanOrEqualTo(1);
      assertThat(conjugate.value(middle, radii, ONES, 1)).isBetween(exact - 1e-13, exact + 0.1);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aDualThatWouldReverseTheLossHasNoScale(Case each) {
    double[] reversed = Arrays.stream(each.gradient(new double[ROWS])).map(u -> -u).toArray();
    assertThat(each.atom.conjugate().orElseThrow().gauge(reversed, new double[ROWS])).isInfinite();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theHessianIsTheGradientsSlope(Case each) {
    double[] z = each.point(0, 2);
    double[] v = each.point(1, 1);
    double[] product = new double[ROWS];
    each.atom.hessian(z, each.gradient(z)).multiplyRows(v, product);
    double[] ahead =
        each.gradient(IntStream.range(0, ROWS).mapToDouble(i -> z[i] + 1e-5 * v[i]).toArray());
    double[] behind =
        each.gradient(IntStream.range(0, ROWS).mapToDouble(i -> z[i] - 1e-5 * v[i]).toArray());
    for (int i = 0; i < ROWS; i++) {
      assertThat(product[i]).isCloseTo((ahead[i] - behind[i]) / 2e-5, within(1e-7));
    }
  }
}
