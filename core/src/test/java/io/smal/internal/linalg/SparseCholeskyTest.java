package io.smal.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class SparseCholeskyTest {
  private static final AnalysisLimit UNLIMITED = limit(Double.POSITIVE_INFINITY);
  private static final DenseElimination PLAIN = new DenseElimination() {};

  private static AnalysisLimit limit(double work) {
    return new AnalysisLimit(work, () -> false);
  }

  /** {@code I + sum a a'}, with a random vector a on each clique. */
  private record Sample(int size, List<int[]> cliques, List<double[]> vectors) {
    static Sample of(int size, List<int[]> cliques, Random random) {
      return new Sample(
          size, cliques, cliques.stream().map(c -> random.doubles(c.length).toArray()).toList());
    }

    SparseCholesky assembled() {
      SparseCholesky matrix = SparseCholesky.analyse(size, cliques, UNLIMITED).orElseThrow();
      Arrays.fill(matrix.diagonal, 1);
      for (int c = 0; c < cliques.size(); c++) {
        matrix.addOuter(1, cliques.get(c), vectors.get(c));
      }
      return matrix;
    }

    double[] times(double[] x) {
      double[] product = x.clone();
      for (int c = 0; c < cliques.size(); c++) {
        int[] at = cliques.get(c);
        double[] a = vectors.get(c);
        double dot = IntStream.range(0, at.length).mapToDouble(k -> a[k] * x[at[k]]).sum();
        IntStream.range(0, at.length).forEach(k -> product[at[k]] += dot * a[k]);
      }
      return product;
    }
  }

  @Test
  void solvesRandomPatternsWithLoneTwinAndDenseVariables() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      int size = 1 + random.nextInt(seed % 10 == 0 ? 400 : 40);
      List<int[]> cliques = new ArrayList<>();
      for (int c = random.nextInt(2 * size); c > 0; c--) {
        IntStream members = random.ints(1 + random.nextInt(1 + seed % 7), 0, size);
        IntStream shared = IntStream.range(0, Math.min(size, seed % 3));
        cliques.add(IntStream.concat(members, shared).distinct().toArray());
      }
      Sample sample = Sample.of(size, cliques, random);
      SparseCholesky matrix = sample.assembled();
      assertThat(matrix.factor(PLAIN)).isTrue();
      double[] x = random.doubles(size).toArray();
      double[] b = sample.times(x);
      double[][] block = Arrays.stream(b).mapToObj(v -> new double[] {v}).toArray(double[][]::new);
      matrix.forward(b);
      matrix.forward(block);
      assertThat(Arrays.stream(block).mapToDouble(row -> row[0]).toArray())
          .containsExactly(b, within(1e-11));
      matrix.backward(b);
      assertThat(b).as("seed %d", seed).containsExactly(x, within(1e-11));
    }
  }

  @Test
  void aTreeHasNoFillAndAGridLittle() {
    Random random = new Random(0);
    List<int[]> tree =
        IntStream.range(1, 5_000).mapToObj(v -> new int[] {random.nextInt(v), v}).toList();
    assertThat(SparseCholesky.analyse(5_000, tree, UNLIMITED).orElseThrow().entries())
        .isEqualTo(4_999);
    // Row by row a grid of side 128 fills 128 entries a column, and by nested dissection about 25.
    assertThat(SparseCholesky.analyse(128 * 128, grid(128), UNLIMITED).orElseThrow().entries())
        .isLessThan(25.0 * 128 * 128);
  }

  @Test
  void theOrderOfTasksChangesNoBit() {
    Sample sample = Sample.of(150 * 150, grid(150), new Random(1));
    double[] x = new Random(2).doubles(sample.size).toArray();
    SparseCholesky matrix = sample.assembled();
    assertThat(matrix.factor(PLAIN)).isTrue();
    double[] serial = sample.times(x);
    matrix.solve(serial);
    assertThat(serial).containsExactly(x, within(1e-12));
    DenseElimination threads =
        new DenseElimination() {
          @Override
          public void inParallel(int count, IntConsumer task) {
            assertThat(count).isGreaterThan(4);
            IntStream.range(0, count).parallel().forEach(t -> task.accept(count - 1 - t));
          }
        };
    assertThat(matrix.factor(threads)).isTrue();
    double[] parallel = sample.times(x);
    matrix.solve(parallel);
    assertThat(parallel).isEqualTo(serial);
  }

  @Test
  void aBadPivotIsReportedAndLeavesTheMatrix() {
    Sample sample = Sample.of(100 * 100, grid(100), new Random(3));
    SparseCholesky matrix = sample.assembled();
    for (int v : new int[] {0, 5_050, 9_999}) {
      double kept = matrix.diagonal[v];
      for (double bad : new double[] {0, -1, Double.NaN}) {
        matrix.diagonal[v] = bad;
        assertThat(matrix.factor(PLAIN)).isFalse();
      }
      matrix.diagonal[v] = kept;
    }
    assertThat(matrix.factor(PLAIN)).isTrue();
    double[] b = sample.times(AffineMap.ones(sample.size));
    matrix.solve(b);
    assertThat(b).containsExactly(AffineMap.ones(sample.size), within(1e-12));
  }

  @Test
  void tooMuchWorkIsRefused() {
    double work = SparseCholesky.analyse(900, grid(30), UNLIMITED).orElseThrow().work();
    assertThat(SparseCholesky.analyse(900, grid(30), limit(work))).isPresent();
    assertThat(SparseCholesky.analyse(900, grid(30), limit(0.9 * work))).isEmpty();
    assertThat(SparseCholesky.analyse(100_000, List.of(Maps.range(100_000)), limit(1e12)))
        .isEmpty();
    assertThat(SparseCholesky.analyse(0, List.of(), limit(0)).orElseThrow().factor(PLAIN)).isTrue();
  }

  private static List<int[]> grid(int side) {
    List<int[]> edges = new ArrayList<>();
    for (int v = 0; v < side * side; v++) {
      if (v % side > 0) {
        edges.add(new int[] {v - 1, v});
      }
      if (v >= side) {
        edges.add(new int[] {v - side, v});
      }
    }
    return edges;
  }

  @Test
  void aStoppedAnalysisGivesUpAtOnce() {
    AtomicInteger looks = new AtomicInteger();
    AnalysisLimit patient = new AnalysisLimit(1e12, () -> looks.incrementAndGet() < 0);
    assertThat(SparseCholesky.analyse(2500, grid(50), patient)).isPresent();
    assertThat(looks.get()).isGreaterThan(15);
    for (int allowed = 0; allowed < looks.get(); allowed++) {
      AtomicInteger left = new AtomicInteger(allowed);
      AnalysisLimit limit = new AnalysisLimit(1e12, () -> left.decrementAndGet() < 0);
      assertThat(SparseCholesky.analyse(2500, grid(50), limit)).isEmpty();
      assertThat(left.get()).isEqualTo(-1);
    }
  }
}
