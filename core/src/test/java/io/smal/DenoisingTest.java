package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.certificate.DenoisingCheck;
import io.smal.internal.problem.Denoising;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** With {@code signal = x + D'v / curvature} and v a subgradient at Dx, the optimum is x. */
class DenoisingTest {
  private record Planted(Denoising problem, double[] x, double optimum) {
    /** The numbers are short binary fractions, so that the signal is exact. */
    static Planted of(Random random) {
      int size = 2 + random.nextInt(random.nextBoolean() ? 6 : 300);
      double unit = Math.scalb(1.0, random.nextInt(-30, 30));
      double jumpShare = random.nextDouble();
      Denoising problem = new Denoising(new double[size], new double[size], new double[size]);
      double[] x = new double[size];
      x[0] = unit * (random.nextBoolean() ? 0 : 1 << 20);
      double optimum = 0;
      double before = 0;
      for (int j = 0; j < size; j++) {
        double curvature = Math.scalb(1.0, random.nextInt(-4, 4));
        double v = 0;
        if (j + 1 < size) {
          double weight = unit * random.nextInt(1, 40);
          double jump = random.nextDouble() < jumpShare ? unit * random.nextInt(-9, 10) : 0;
          v = weight * (jump == 0 ? random.nextInt(-4, 5) / 4.0 : Math.signum(jump));
          x[j + 1] = x[j] + jump;
          problem.jumps()[j] = weight;
          optimum += weight * Math.abs(jump);
        }
        problem.curvatures()[j] = curvature;
        problem.signal()[j] = x[j] + (before - v) / curvature;
        optimum += (before - v) * (before - v) / curvature / 2;
        before = v;
      }
      return new Planted(problem, x, optimum);
    }

    Problem stated() {
      Operator errors = Operator.identity(x.length).minus(problem.signal()).negate();
      double[] jumps = Arrays.copyOf(problem.jumps(), x.length - 1);
      return Problem.minimize(
          Functions.sum(Elementwise.halfSquare(), errors, problem.curvatures())
              .plus(
                  Functions.l1().of(Operator.diagonal(jumps).of(Operator.differences(x.length)))));
    }
  }

  @Property(tries = 500, seed = "1")
  void oneStepReachesTheOptimum(@ForAll long seed) {
    Planted planted = Planted.of(new Random(seed));
    Solution solution = Solver.defaults().withThreads(1).solve(planted.stated());
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.steps()).isEqualTo(1);
    assertThat(solution.objective()).isCloseTo(planted.optimum, within(1e-8 * planted.optimum));
    assertThat(solution.lowerBound().orElseThrow()).isLessThanOrEqualTo(planted.optimum);
  }

  @Property(tries = 500, seed = "1")
  void noPointGivesAFalseBound(@ForAll long seed) {
    Random random = new Random(seed);
    Planted planted = Planted.of(random);
    double[] x = planted.x.clone();
    double move = planted.problem.jumps()[0] * Math.pow(10, -random.nextInt(12));
    int from = random.nextInt(x.length);
    for (int j = from, to = random.nextInt(from, x.length); j <= to; j++) {
      x[j] += move;
    }
    assertThat(DenoisingCheck.of(planted.problem, x).bound()).isLessThanOrEqualTo(planted.optimum);
  }

  /**
   * On a ramp each end is flattened over k points, where the weight is {@code k (k - 1) / 2}. The
   * search for segments reads such a signal so often that the dynamic programme takes over.
   */
  @Test
  void aSmoothSignalTakesOneStepToo() {
    int size = 20_000;
    int k = 200;
    double[] ramp = new double[size];
    Arrays.setAll(ramp, j -> j);
    ConvexFunction fit = Functions.halfSquaredNorm().of(Operator.identity(size).minus(ramp));
    Solution solution =
        Solver.defaults()
            .solve(Problem.minimize(fit.plus(Measure.TV.of(size).times(k * (k - 1) / 2.0))));
    Arrays.setAll(ramp, j -> Math.max(k - 1, Math.min(size - k, j)));
    assertThat(solution.point()).containsExactly(ramp, within(1e-6));
    assertThat(solution.steps()).isEqualTo(1);
  }

  @Test
  void aPointWithoutDataIsLeftToTheEpochs() {
    ConvexFunction ends =
        Functions.halfSquaredNorm().of(Operator.selection(3, 0, 2).minus(new double[] {0, 4}));
    Solution solution = Solver.defaults().solve(Problem.minimize(ends.plus(Measure.TV.of(3))));
    assertThat(solution.objective()).isCloseTo(3, within(3e-6));
  }

  /** Rounding keeps the gap open, so only the floor passes a point. The optimum is Clarabel's. */
  @Test
  void aTrendFarFromZeroEndsAtItsBestPoint() {
    double[] signal = {
      1073741824.98548,
      1073741824.8014762,
      1073741825.385019,
      1073741825.2244372,
      1073741824.8656578
    };
    ConvexFunction fit = Functions.halfSquaredNorm().of(Operator.identity(5).minus(signal));
    Solution solution = Solver.defaults().solve(Problem.minimize(fit.plus(Measure.TREND.of(5))));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(0.119592708, within(4 * Math.ulp(signal[0]) * 3));
  }
}
