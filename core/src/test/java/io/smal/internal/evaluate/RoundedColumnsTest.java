package io.smal.internal.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smal.internal.atom.Huber;
import io.smal.internal.backend.Engine;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.linalg.AffineMap;
import io.smal.internal.linalg.Maps;
import io.smal.internal.problem.LocalTerm;
import io.smal.matrix.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundedColumnsTest {
  private static final int ROWS = 50;
  private static final int COLUMNS = 8;

  /** Neither a unit beyond a float's range nor a large mean may cost digits. */
  @ParameterizedTest
  @CsvSource({"1, 0", "1e60, 0", "1e-60, 0", "1, 1e4"})
  void eachCopyIsExactAtItsPointAndCloseElsewhere(double unit, double mean) {
    SplittableRandom random = new SplittableRandom(3);
    double[][] data = new double[ROWS][COLUMNS];
    for (double[] row : data) {
      Arrays.setAll(row, j -> unit * (mean + (j == 5 ? 1 : random.nextGaussian())));
    }
    AffineMap map =
        new AffineMap(
            Matrix.of(data),
            random.doubles(COLUMNS, 1, 2).toArray(),
            new double[COLUMNS],
            COLUMNS,
            AffineMap.ones(ROWS),
            random.doubles(ROWS).toArray());
    try (Engine engine = new Engine(new ScalarBackend())) {
      LocalEvaluator whole =
          Evaluators.open(
              new LocalTerm(Huber.SQUARE, map, random.doubles(ROWS, 1, 3).toArray()), engine);
      whole.centreColumns(whole.moments().means());

      // The second set takes some of its columns from the first copy.
      for (int[] variables : new int[][] {{0, 2, 5, COLUMNS}, {1, 2, 5, 7, COLUMNS}}) {
        double[] narrow = new double[variables.length];
        Arrays.setAll(narrow, k -> variables[k] < COLUMNS ? random.nextGaussian() / unit : 1);
        LocalEvaluator exact = whole.restrict(variables);
        LocalEvaluator rounded =
            whole.restrictRounded(
                variables, Maps.place(narrow, variables, new double[COLUMNS + 1]));
        assertThat(rounded.value(narrow)).isCloseTo(exact.value(narrow), withinPercentage(1e-9));

        narrow[1] += 1 / unit;
        double[] expected = exact.gradient(narrow);
        double[] gradient = rounded.gradient(narrow);
        int intercept = variables.length - 1;
        assertThat(gradient[intercept]).isCloseTo(expected[intercept], within(1e-8));
        for (int k = 0; k < intercept; k++) {
          assertThat(gradient[k] / unit).isCloseTo(expected[k] / unit, within(1e-4));
        }
      }
    }
  }
}
