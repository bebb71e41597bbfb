package io.smal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.certificate.Certificate;
import io.smal.internal.certificate.LowerBound;
import io.smal.internal.certificate.Obstacle;
import io.smal.internal.certificate.PointCheck;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Vectors;
import io.smal.internal.problem.Duals;
import io.smal.internal.problem.Duals.Dual;
import io.smal.internal.problem.Duals.PointDual;
import io.smal.internal.problem.Duals.RowDual;
import io.smal.internal.problem.LocalTerm;
import io.smal.internal.problem.Statement;
import io.smal.internal.problem.Units;
import io.smal.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The certificate by itself, on duals that no solver made. */
class CertificateTest {
  private static final Units ONES =
      new Units() {
        @Override
        public double variable(int variable) {
          return 1;
        }

        @Override
        public double limit(int function) {
          return 1;
        }
      };

  /** A primal-dual point. */
  private record Proposal(double[] x, Duals duals) {}

  /** A problem with its certificate. */
  private record Check(Statement statement, Certificate certificate) {
    private static final PointCheck.Work ANY =
        new PointCheck.Work(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, work -> true);

    static Check of(Problem problem) {
      Statement statement = problem.statement();
      return new Check(statement, new Certificate(statement, new Engine(new ScalarBackend())));
    }

    /** Proposes a point whose numbers all come from one source. */
    Proposal proposal(DoubleSupplier numbers) {
      List<Dual> duals = new ArrayList<>();
      for (Statement.Part part : statement.parts()) {
        duals.add(
            part.term() instanceof LocalTerm term
                ? new RowDual(draw(numbers, term.map().rows()), null)
                : new PointDual(draw(numbers, statement.variables())));
      }
      double[] multipliers = draw(numbers, statement.functions().size());
      return new Proposal(draw(numbers, statement.variables()), new Duals(multipliers, duals));
    }

    Proposal proposal(double[] x, double[]... duals) {
      List<Dual> rows = Arrays.stream(duals).map(u -> (Dual) new RowDual(u, null)).toList();
      return new Proposal(x, new Duals(AffineMap.ones(statement.functions().size()), rows));
    }

    private static double[] draw(DoubleSupplier numbers, int count) {
      return DoubleStream.generate(numbers).limit(count).toArray();
    }

    /** Asks for more than any bound can give, so that every means is tried. */
    LowerBound bound(Proposal proposed) {
      return certificate
          .at(proposed.x, 0, ONES)
          .bound(proposed.duals, point -> -Double.MAX_VALUE, ANY);
    }

    boolean provesInfeasibility(Proposal proposed) {
      return certificate.at(proposed.x, 0, ONES).provesInfeasibility(proposed.duals, 0, ANY);
    }
  }

  static List<Known> catalogue() {
    return Known.catalogue().stream()
        .filter(
            known ->
                known.problem().statement().parts().stream()
                    .allMatch(part -> part.term().atom().conjugate().isPresent()))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("catalogue")
  void noDualsGiveABoundAboveTheOptimumOrAFalseConflict(Known known) {
    Check check = Check.of(known.problem());
    SplittableRandom random = new SplittableRandom(1);
    double[] odd = {0, 1, -1, 0.5, 1e-200, 1e150, Double.NaN, Double.POSITIVE_INFINITY};
    for (int trial = 0; trial < 150; trial++) {
      double size = Math.pow(10, random.nextInt(-1, 2));
      double oddShare = trial % 3 / 4.0;
      int kinds = trial % 2 == 0 ? 4 : odd.length;
      Proposal proposed =
          check.proposal(
              () ->
                  random.nextDouble() < oddShare
                      ? odd[random.nextInt(kinds)]
                      : size * random.nextGaussian());
      // The catalogue's own optima are rounded.
      assertThat(check.bound(proposed).value()).isLessThanOrEqualTo(known.objective() + 1e-13);
      assertThat(check.provesInfeasibility(proposed)).isFalse();
    }
  }

  private static Problem leastSquares(double[][] columns, double[] y) {
    double[][] rows = new double[y.length][columns.length];
    for (int i = 0; i < y.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        rows[i][j] = columns[j][i];
      }
    }
    return Problem.minimize(
        Functions.halfSquaredNorm().of(Operator.of(Matrix.of(rows)).withIntercept().minus(y)));
  }

  /** The residuals at zero, which know nothing of the optimum. */
  private static Proposal atZero(Check check, double[] y) {
    return check.proposal(
        new double[check.statement.variables()], Arrays.stream(y).map(v -> -v).toArray());
  }

  /** At five evenly spaced points, a cubic leaves just the part of y along (1, -4, 6, -4, 1). */
  @ParameterizedTest
  @ValueSource(doubles = {0, 10, 2000})
  void leastSquaresIsBoundedExactlyFromFarAway(double first) {
    double[][] powers = new double[3][5];
    for (int degree = 1; degree <= 3; degree++) {
      for (int i = 0; i < 5; i++) {
        powers[degree - 1][i] = Math.pow(first + i, degree);
      }
    }
    double[] y = {3, 1, 4, 1, 5};
    Check check = Check.of(leastSquares(powers, y));
    double optimum = 24.0 * 24 / 70 / 2;
    assertThat(check.bound(atZero(check, y)).value()).isBetween(optimum * (1 - 1e-12), optimum);
  }

  @Test
  void columnsThatAreDependentToRoundingAreNamed() {
    double[] celsius = {-3.7, 12.4, 18.1, 21.3, 30.9, 7.7};
    double[] fahrenheit = Arrays.stream(celsius).map(c -> c * 9 / 5 + 32).toArray();
    double[] y = {3, 1, 4, 1, 5, 9};
    Check both = Check.of(leastSquares(new double[][] {celsius, fahrenheit}, y));
    Check one = Check.of(leastSquares(new double[][] {celsius}, y));
    LowerBound bound = both.bound(atZero(both, y));
    assertThat(bound.dependent()).containsExactly(1);
    assertThat(bound.value()).isCloseTo(one.bound(atZero(one, y)).value(), within(1e-12));
  }

  @Test
  void columnsThatDifferByALittleMoreGiveNoBound() {
    double[] first = {1, 2, 3, 4, 5, 6};
    double[] second = {1, 2, 3 + 4e-14, 4, 5, 6};
    double[] y = {3, 1, 4, 1, 5, 9};
    Check check = Check.of(leastSquares(new double[][] {first, second}, y));
    LowerBound bound = check.bound(atZero(check, y));
    assertThat(bound.obstacle()).isEqualTo(Obstacle.ILL_CONDITIONED);
    assertThat(bound.illConditioned()).containsExactly(0, 1);
    assertThat(bound.value()).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  /** The two columns agree to 1e-18 of their length, and fit all but the first row exactly. */
  @Test
  void aHugeCellInTwoColumnsDoesNotMakeThemDependent() {
    double[] first = {1e18, 1, 0, 0, 2};
    double[] second = {1e18, 0, 1, 0, 0};
    double[] y = {0, 1, -1, 0, 2};
    Check check = Check.of(leastSquares(new double[][] {first, second}, y));
    LowerBound bound = check.bound(atZero(check, y));
    assertThat(bound.dependent()).isEmpty();
    assertThat(bound.value()).isNotPositive();
  }

  /** Three rows each read one of 5,000 variables, so the bound needs that many running sums. */
  @Test
  void secondDifferencesAloneBoundAWideProblem() {
    int width = 5000;
    double[][] rows = new double[3][width];
    rows[0][0] = rows[1][width / 2] = rows[2][width - 2] = 1;
    double[] y = {0, 1, 0};
    double weight = 1e9;
    Problem problem =
        Problem.minimize(
            Functions.halfSquaredNorm()
                .of(Operator.of(Matrix.of(rows)).minus(y))
                .plus(Functions.l1().of(Operator.secondDifferences(width)).times(weight)));
    Check check = Check.of(problem);
    // So heavy a penalty leaves a straight line, whose residual lies along (b - c, c - a, a - b).
    double[] normal = {width / 2.0 - (width - 2), width - 2, -width / 2.0};
    double optimum = normal[1] * normal[1] / Vectors.dot(normal, normal, 3) / 2;
    Proposal proposed =
        check.proposal(new double[width], Known.vector(0, -1, 0), new double[width - 2]);
    assertThat(check.bound(proposed).value()).isCloseTo(optimum, within(1e-12));
  }

  /** The dummy's rows are all of one class, so their duals must be given up. */
  @Test
  void partlySeparableClassesAreBounded() {
    Matrix dummy = Matrix.of(new double[][] {{0}, {0}, {0}, {0}, {1}, {1}});
    double[] signs = {1, -1, 1, -1, -1, -1};
    Check check =
        Check.of(
            Problem.minimize(
                Functions.sum(Elementwise.softplus())
                    .of(Operator.of(dummy).withIntercept().withSigns(signs))));
    Proposal proposed =
        check.proposal(Known.vector(14, 0), Known.vector(0.5, 0.5, 0.5, 0.5, 1e-6, 1e-6));
    assertThat(check.bound(proposed).value()).isBetween(4 * Math.log(2) - 1e-13, 4 * Math.log(2));
  }

  @Test
  void aConflictIsProvenFromRoughMultipliers() {
    Operator rows =
        Operator.of(Matrix.of(Known.vector(1, 1), Known.vector(-1, 0), Known.vector(0, -1)));
    Problem open = Problem.minimize(Functions.zero());
    Check conflict =
        Check.of(open.subjectTo("c", rows.minus(Known.vector(1, -1, -0.1)).atMostZero()));
    Check feasible = Check.of(open.subjectTo("c", rows.minus(Known.vector(1, -1, 0)).atMostZero()));
    double[] rough = {1, 1.2, 0.9};
    assertThat(conflict.provesInfeasibility(conflict.proposal(new double[2], rough))).isTrue();
    assertThat(feasible.provesInfeasibility(feasible.proposal(new double[2], rough))).isFalse();
  }

  @Test
  void aCheckChangesNothingAndRemembersNothing() {
    Check check = Check.of(Sample.of(40, 12, 1).fused());
    Proposal proposed = check.proposal(new SplittableRandom(2)::nextDouble);
    Proposal copy = check.proposal(new SplittableRandom(2)::nextDouble);
    double first = check.bound(proposed).value();
    check.bound(check.proposal(new SplittableRandom(3)::nextDouble));
    assertThat(check.bound(proposed).value()).isFinite().isEqualTo(first);
    assertThat(proposed).usingRecursiveComparison().isEqualTo(copy);
  }
}
