package io.smal.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smal.Solution;
import io.smal.Solver;
import io.smal.SolverException;
import io.smal.internal.backend.BackendProvider;
import io.smal.internal.backend.BackendProvider.Request;
import io.smal.internal.backend.Specimen.Storage;
import io.smal.internal.cuda.StandIn.Register;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(Rig.class)
final class ProviderTest {
  private static final Request SMALL = new Request(1, 0, 100, 1000);

  private final CudaProvider provider = new CudaProvider();

  @Test
  void isFoundAndUsable() {
    assertThat(ServiceLoader.load(BackendProvider.class))
        .hasAtLeastOneElementOfType(CudaProvider.class);
    assertThat(provider.obstacle(SMALL)).isEmpty();
    assertThat(provider.describe(SMALL))
        .matches(".+ \\(device 0, sm_\\d+, [\\d,]+ MB free, driver for CUDA \\d+\\.\\d+\\)");
  }

  @Test
  void picksTheCardByNumber() {
    Rig.needsStandIn();
    Request third = new Request(1, 2, 100, 1000);
    assertThat(provider.obstacle(third))
        .contains("there is no CUDA device 2: use Solver.withDevice 0");
    Register.DEVICES.set(2);
    assertThat(provider.obstacle(third))
        .contains("there is no CUDA device 2: use Solver.withDevice 0 to 1");
    Register.DEVICES.set(3);
    assertThat(provider.describe(third)).startsWith("Stand-in 2 (device 2");
    Solver.defaults().withBackend("cuda").withDevice(2).solve(Problems.fusedLasso(Storage.DOUBLE));
    assertThat(Register.CARD.get()).isEqualTo(2);
    assertThat(Register.LIVE_HANDLES.get()).as("the context that is kept").isOne();
    Register.LIVE_HANDLES.reset();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DEVICES        | 0       | the NVIDIA driver finds no usable GPU (CUDA_ERROR_NO_DEVICE): check
          DRIVER_VERSION | 11080   | the NVIDIA driver stops at CUDA 11.8: update
          ARCHITECTURE   | 35      | this GPU (sm_35) is too old for CUDA 12: pick
          TOTAL_BYTES    | 9000000 | CUDA device 0 has too little memory (9 MB free, 600 MB needed): free
          GEMV_ERROR     | 1       | CUDA device 0 gave a wrong product from cuBLAS: check
          SKIPS_KERNELS  | 1       | CUDA device 0 gave a wrong product from a kernel: check
          """)
  void namesAnObstacleAndItsRemedy(Register register, long value, String start) {
    Rig.needsStandIn();
    register.set(value);
    assertThat(provider.obstacle(SMALL).orElseThrow()).startsWith(start).hasLineCount(1);
  }

  @Test
  void sparseDataNeedsMoreRoomThanDense() {
    Rig.needsStandIn();
    Register.TOTAL_BYTES.set(2_600_000_000L);
    assertThat(provider.obstacle(new Request(1, 0, 150_000_000, 1_200_000_000))).isEmpty();
    assertThat(provider.obstacle(new Request(1, 0, 100_000_000, 1_200_000_000)).orElseThrow())
        .contains("2,600 MB free, 5,400 MB needed");
  }

  @Test
  void autoPassesOverASmallProblemAndSaysWhy() {
    Solution solution = Solver.defaults().solve(Problems.fusedLasso(Storage.DOUBLE));
    assertThat(solution.backend()).isNotEqualTo("cuda");
    assertThat(solution.backendNotes())
        .singleElement()
        .asString()
        .startsWith("cuda: there was too little work to gain");
  }

  @Test
  void aCardThatWasAskedForAndCannotServeIsAnError() {
    Solver solver = Solver.defaults().withBackend("cuda").withDevice(99);
    assertThatThrownBy(() -> solver.solve(Problems.fusedLasso(Storage.DOUBLE)))
        .isInstanceOf(SolverException.class)
        .hasMessageStartingWith("the cuda backend cannot run: there is no CUDA device 99");
  }
}
