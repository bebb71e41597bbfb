package io.smal.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smal.internal.backend.FloatKernels;
import io.smal.internal.backend.ScalarBackend;
import io.smal.internal.backend.VectorKernels;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/**
 * The vector operations against the scalar ones. The entries are small integers, so that every sum
 * is exact, and NaN follows them, so that a stray read shows.
 */
final class SimdVectorsTest {
  private static final int[] LENGTHS = {0, 1, 3, 4, 7, 8, 9, 15, 16, 17, 24, 43, 769, 2_051};

  /** More than one panel. */
  private static final int COUNT = 67;

  private static final int[][] RANGES = {{0, 0}, {2, 3}, {1, 3}, {0, 4}, {3, 10}, {1, COUNT}};

  private record Operands(VectorKernels kernels, double[][] a, int from, int to, int length) {}

  @Test
  void takesInnerProducts() {
    assertAgree(o -> new double[][] {{o.kernels.dot(o.a[o.from], o.a[0], o.length)}});
    assertAgree(
        o -> {
          double[][] out = integers(1, COUNT, 1);
          o.kernels.dots(o.a, o.from, o.to, o.a[0], o.length, out[0]);
          return out;
        });
    assertAgree(
        o -> {
          double[][] out = integers(COUNT, COUNT, 2);
          o.kernels.innerProducts(o.a, o.from, o.to, o.a, 2, 7, o.length, out);
          o.kernels.innerProducts(o.a, 9, 14, o.a, o.from, o.to, o.length, out);
          return out;
        });
  }

  @Test
  void combinesVectorsAndSkipsThoseOfScaleZero() {
    assertAgree(
        o -> {
          double[][] out = integers(2, o.length + 1, 3);
          double[] scales = integers(1, COUNT, 4)[0];
          double[][] vectors = new double[COUNT][];
          Arrays.setAll(vectors, k -> scales[k] == 0 ? new double[0] : o.a[k]);
          o.kernels.combine(vectors, o.from, o.to, scales, o.length, out[0]);
          o.kernels.addScaled(-3, o.a[o.from], out[1], o.length);
          return out;
        });
  }

  @Test
  void floatsGiveTheSumsOfDoublesOnSmallIntegers() {
    for (VectorKernels kernels :
        List.of(new SimdVectors(Kernels.plain()), new ScalarBackend().vectors())) {
      for (int length : LENGTHS) {
        double[][] a = integers(COUNT, length, 0);
        float[][] floats = new float[COUNT][];
        Arrays.setAll(floats, k -> padded(a[k], length));
        for (int[] range : RANGES) {
          double[][] products = new double[2][COUNT];
          kernels.dots(a, range[0], range[1], a[0], length, products[0]);
          kernels.floats().dots(floats, range[0], range[1], floats[0], products[1]);
          assertThat(products[1]).isEqualTo(products[0]);
          double[] sum = a[0].clone();
          float[] floatSum = floats[0].clone();
          kernels.combine(a, range[0], range[1], products[0], length, sum);
          kernels.floats().combine(floats, range[0], range[1], products[0], floatSum);
          assertThat(floatSum).containsExactly(padded(sum, length), within(0f));
        }
      }
    }
  }

  @Test
  void aStepIsAddedBeforeTheProductIsTaken() {
    for (VectorKernels kernels :
        List.of(new SimdVectors(Kernels.plain()), new ScalarBackend().vectors())) {
      for (int length : LENGTHS) {
        double[][] a = integers(3, length, 0);
        float[] sum = padded(a[2], length);
        float product =
            kernels.floats().addAndDot(-3, padded(a[0], length), padded(a[1], length), sum);
        kernels.addScaled(-3, a[0], a[2], length);
        assertThat(sum).containsExactly(padded(a[2], length), within(0f));
        assertThat((double) product).isEqualTo(kernels.dot(a[1], a[2], length));
      }
    }
  }

  private static float[] padded(double[] values, int length) {
    float[] floats = FloatKernels.padded(length);
    for (int j = 0; j < length; j++) {
      floats[j] = (float) values[j];
    }
    return floats;
  }

  private static void assertAgree(Function<Operands, double[][]> operation) {
    VectorKernels simd = new SimdVectors(Kernels.plain());
    VectorKernels scalar = new ScalarBackend().vectors();
    for (int length : LENGTHS) {
      double[][] a = integers(COUNT, length, 0);
      for (int[] range : RANGES) {
        assertThat(operation.apply(new Operands(simd, a, range[0], range[1], length)))
            .as("length %d, vectors %d to %d", length, range[0], range[1])
            .isEqualTo(operation.apply(new Operands(scalar, a, range[0], range[1], length)));
      }
    }
  }

  private static double[][] integers(int count, int length, int seed) {
    Random random = new Random(seed);
    double[][] vectors = new double[count][length + Kernels.LANES];
    for (double[] vector : vectors) {
      Arrays.setAll(vector, j -> j < length ? random.nextInt(-3, 4) : Double.NaN);
    }
    return vectors;
  }
}
