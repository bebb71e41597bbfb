package io.smal.internal.simd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.smal.Solver;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendProvider;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.FloatKernels;
import io.smal.internal.backend.Specimen;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.matrix.Matrix;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The provider under flags that only a new JVM can have. */
final class OtherJvmsTest {
  private static final String VECTORS = "--add-modules=jdk.incubator.vector";

  @Test
  void saysHowToEnableTheModule() throws Exception {
    assertThat(run(SmallSolve.class)).contains("start java with --add-modules");
  }

  @ParameterizedTest
  @CsvSource({"-Xint, C2", "-XX:TieredStopAtLevel=1, C2", "-XX:MaxVectorSize=8, 128 bits"})
  void namesTheObstacle(String flag, String reason) throws Exception {
    assertThat(run(SmallSolve.class, VECTORS, flag)).contains(reason).doesNotContain("solved");
  }

  @Test
  void solvesASmallProblemWithoutLoadingTheVectorApi() throws Exception {
    assertThat(run(SmallSolve.class, VECTORS, "-verbose:class"))
        .contains("solved", PlainTile.class.getName())
        .doesNotContain("jdk.incubator.vector.DoubleVector");
  }

  @Test
  void warmingUpLoadsTheVectorKernelsUnlessItIsCancelledOrCannot() throws Exception {
    assumeTrue(Jvm.hasFusedMultiplyAdd());
    String kernel = "simd.VectorDoubleRows";
    assertThat(run(WarmUp.class, VECTORS, "-verbose:class")).contains(kernel);
    assertThat(run(WarmUp.class, VECTORS, "-verbose:class", "-Dcancel=true"))
        .doesNotContain(kernel);
    assertThat(run(WarmUp.class, "-verbose:class")).doesNotContain(kernel);
  }

  @Test
  void solvesWithoutAFusedMultiplyAdd() throws Exception {
    assertThat(run(SmallSolve.class, VECTORS, "-XX:-UseFMA")).contains("solved", "plain Java");
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 32})
  void narrowerVectorsMatchThePlainKernels(int bytes) throws Exception {
    assumeTrue(Jvm.hasFusedMultiplyAdd() && bytes * Byte.SIZE < Jvm.vectorBits());
    assertThat(run(Comparison.class, VECTORS, "-XX:MaxVectorSize=" + bytes))
        .contains(bytes / Double.BYTES + " lanes agree");
  }

  private static String run(Class<?> main, String... flags) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  static final class SmallSolve {
    public static void main(String[] arguments) {
      Request request = new Request(2, 0, 21_500, 0);
      for (BackendProvider provider : ServiceLoader.load(BackendProvider.class)) {
        if (provider.name().equals("cpu")) {
          System.out.println(provider.describe(request));
          System.out.println(provider.obstacle(request).orElseGet(() -> solve(provider, request)));
        }
      }
    }

    private static String solve(BackendProvider provider, Request request) {
      Matrix matrix = Specimen.of(Storage.DOUBLE, 215, 100, 0).matrix();
      try (Backend backend = provider.open(request)) {
        for (int step = 0; step < 50; step++) {
          Workload.products(backend, matrix);
          Workload.factor(backend, 101);
        }
      }
      return "solved";
    }
  }

  static final class WarmUp {
    public static void main(String[] arguments) {
      Solver.defaults().withCancellation(() -> Boolean.getBoolean("cancel")).warmUp();
    }
  }

  static final class Comparison {
    public static void main(String[] arguments) {
      RowKernel doubles = Tiered.load(RowKernel.class, "VectorDoubleRows");
      RowKernel floats = Tiered.load(RowKernel.class, "VectorFloatRows");
      TileKernel tile = Tiered.load(TileKernel.class, "VectorTile");
      DotKernel dots = Tiered.load(DotKernel.class, "VectorDots");
      FloatDotKernel floatDots = Tiered.load(FloatDotKernel.class, "VectorFloatDots");
      OuterKernel outer = Tiered.load(OuterKernel.class, "VectorOuter");
      Kernels vectors =
          new Kernels(
              work -> doubles,
              work -> floats,
              work -> tile,
              work -> dots,
              work -> floatDots,
              work -> outer);
      boolean same = true;
      try (Backend actual = new SimdBackend(1, vectors);
          Backend expected = new SimdBackend(1, Kernels.plain())) {
        for (int columns = 1; columns <= 9; columns++) {
          for (Storage storage : List.of(Storage.DOUBLE, Storage.FLOAT)) {
            Matrix matrix = Specimen.of(storage, 150, columns, 0).matrix();
            same &=
                Arrays.deepEquals(
                    Workload.products(actual, matrix), Workload.products(expected, matrix));
          }
        }
        same &= Arrays.deepEquals(Workload.vectors(actual, 43), Workload.vectors(expected, 43));
        same &= Arrays.equals(floatProducts(actual), floatProducts(expected));
        same &= Arrays.deepEquals(Workload.factor(actual, 50), Workload.factor(expected, 50));
      }
      System.out.println(Kernels.LANES + (same ? " lanes agree" : " lanes differ"));
    }

    private static double[] floatProducts(Backend backend) {
      Random random = new Random(0);
      float[][] vectors = new float[7][3 * FloatKernels.PADDING];
      for (float[] vector : vectors) {
        for (int j = 0; j < vector.length; j++) {
          vector[j] = random.nextFloat() - 0.5f;
        }
      }
      double[] products = new double[7];
      products[6] = backend.vectors().floats().addAndDot(0.3f, vectors[0], vectors[1], vectors[6]);
      backend.vectors().floats().dots(vectors, 0, 6, vectors[6], products);
      return products;
    }
  }
}
