package io.smal.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The error bounds of the verified arithmetic, against exact decimals. */
class VerifiedCholeskyTest {
  private static final MathContext DIGITS = new MathContext(100);

  @Test
  void aCompensatedSumEnclosesTheExactOne() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      CompensatedVector vector = new CompensatedVector(1);
      CompensatedSum sum = new CompensatedSum();
      BigDecimal exact = BigDecimal.ZERO;
      for (int k = 0; k <= 100; k++) {
        double a = k < 100 ? random.nextGaussian() * Math.pow(10, random.nextInt(-8, 9)) : -1;
        // The last term cancels all that a double holds of the others.
        double b = k < 100 ? random.nextGaussian() : exact.doubleValue();
        vector.addProduct(0, a, b, 0);
        sum.addProduct(a, b);
        exact = exact.add(new BigDecimal(a).multiply(new BigDecimal(b)));
      }
      double error = exact.subtract(new BigDecimal(vector.value(0))).abs().doubleValue();
      assertThat(vector.radius(0)).isBetween(error, 1e-19);
      assertThat(new BigDecimal(sum.least())).isLessThanOrEqualTo(exact);
    }
  }

  /** Two columns that differ by the given share. With a rank of one, the second is left out. */
  @ParameterizedTest
  @CsvSource({
    "1, false, 2",
    "1e-5, false, 2",
    "1e-9, false, 1",
    "1e-9, true, 2",
    "1e-13, true, 2",
    "0, true, 1"
  })
  void theNormIsBoundedFromAboveAndClosely(double difference, boolean doubled, int rank) {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 50; trial++) {
      GramMatrix gram = new GramMatrix(2, doubled);
      BigDecimal[] exact = {BigDecimal.ZERO, BigDecimal.ZERO, BigDecimal.ZERO};
      for (int i = 0; i < 20; i++) {
        double first = random.nextGaussian();
        double[] row = {first, 1000 * (first + difference * random.nextGaussian())};
        gram.addRow(1, 2, Maps.range(2), row, row);
        for (int k = 0; k < 3; k++) {
          exact[k] =
              exact[k].add(new BigDecimal(row[k / 2]).multiply(new BigDecimal(row[(k + 1) / 2])));
        }
      }
      VerifiedCholesky factor = new VerifiedCholesky(gram, lower -> false);
      assertThat(factor.rank()).isEqualTo(rank);
      // For b = (1, 0), b' G^-1 b is the first entry of the inverse.
      BigDecimal determinant = exact[0].multiply(exact[2]).subtract(exact[1].pow(2));
      BigDecimal inverse =
          rank == 1
              ? BigDecimal.ONE.divide(exact[0], DIGITS)
              : exact[2].divide(determinant, DIGITS);
      CompensatedVector b = new CompensatedVector(2);
      b.add(0, 1);
      double norm = Math.sqrt(inverse.doubleValue());
      assertThat(factor.inverseNorm(b)).isBetween(norm, 20 * norm);
    }
  }
}
