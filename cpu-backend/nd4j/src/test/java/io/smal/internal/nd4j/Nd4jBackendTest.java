package io.smal.internal.nd4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_get_num_threads;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads;

import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendContract;
import io.smal.internal.backend.BackendProvider;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.Products;
import io.smal.matrix.Matrix;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;

/** The contract, with panels so small that most matrices take several. */
final class Nd4jBackendTest extends BackendContract {
  private static final Request REQUEST = new Request(2, 0, 0, 0);

  @Override
  protected Backend open() {
    return new Nd4jBackend(200);
  }

  @Test
  void isOfferedButNeverChosenAutomatically() {
    assertThat(ServiceLoader.load(BackendProvider.class))
        .filteredOn(provider -> provider.name().equals("nd4j"))
        .singleElement()
        .satisfies(
            provider -> {
              assertThat(provider.priority()).isNegative();
              assertThat(provider.obstacle(REQUEST)).isEmpty();
            });
  }

  @Test
  void explainsMissingJarsInOneLine() throws Exception {
    URL[] ours = {location(Nd4jProvider.class), location(Request.class)};
    try (URLClassLoader bare = new URLClassLoader(ours, ClassLoader.getPlatformClassLoader())) {
      Class<?> request = bare.loadClass(Request.class.getName());
      Class<?> provider = bare.loadClass(Nd4jProvider.class.getName());
      Object obstacle =
          provider
              .getMethod("obstacle", request)
              .invoke(
                  provider.getConstructor().newInstance(),
                  request.getConstructors()[0].newInstance(1, 0, 0, 0));
      assertThat(obstacle.toString()).contains("ND4J did not load").hasLineCount(1);
    }
  }

  private static URL location(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  @Test
  void forgetsAnOverflowByTheNextProduct() {
    double[] result = new double[2];
    double[] broken = {Double.NaN, Double.POSITIVE_INFINITY};
    try (Backend backend = open()) {
      Products products = backend.load(Matrix.of(new double[] {1, 2}, new double[] {3, 4}));
      products.multiply(broken, result);
      products.multiply(new double[] {1, 1}, result);
      assertThat(result).containsExactly(3, 7);
      products.multiplyTransposed(broken, result);
      products.multiplyTransposed(new double[] {1, 1}, result);
      assertThat(result).containsExactly(4, 6);
    }
  }

  @Test
  void closingFreesWhatWasLoaded() {
    Products products;
    try (Backend backend = open()) {
      products = backend.load(Matrix.of(new double[] {1}));
    }
    assertThatIllegalStateException()
        .isThrownBy(() -> products.multiply(new double[1], new double[1]));
  }

  @Test
  void theLastBackendRestoresTheThreadCount() {
    Nd4jBackend.probe();
    blas_set_num_threads(2);
    for (Backend backend : Arrays.asList(open(), open())) {
      assertThat(blas_get_num_threads()).isEqualTo(1);
      backend.close();
    }
    assertThat(blas_get_num_threads()).isEqualTo(2);
  }
}
