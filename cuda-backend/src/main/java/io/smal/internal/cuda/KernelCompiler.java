package io.smal.internal.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smal.internal.backend.BackendException;
import io.smal.internal.kernels.KernelSource;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;

/** Compiles the kernels with NVRTC, unless this JVM or the cache on disk has them. */
final class KernelCompiler {
  private static final Map<Integer, byte[]> IMAGES = new ConcurrentHashMap<>();

  private KernelCompiler() {}

  /** Returns what the driver can load on a card of the given architecture. */
  static byte[] image(int architecture) {
    return IMAGES.computeIfAbsent(architecture, key -> cached(target(key)));
  }

  private static byte[] cached(String target) {
    int[] major = {0};
    int[] minor = {0};
    check(JNvrtc.nvrtcVersion(major, minor));
    String[] options = {"--gpu-architecture=" + target, "--std=c++17"};
    String inputs = major[0] + "." + minor[0] + Arrays.toString(options) + KernelSource.text();
    return KernelCache.locate().image(inputs, () -> compile(target, options));
  }

  /**
   * Machine code where NVRTC knows the card, since a driver refuses the PTX of a newer toolkit.
   * Otherwise the card is newer than NVRTC, and so is its driver. The PTX is then for the first of
   * a generation: later members are side branches, and sm_101 has even been renamed.
   */
  static String target(int architecture) {
    Library.NVRTC.require();
    int[] count = {0};
    check(JNvrtc.nvrtcGetNumSupportedArchs(count));
    int[] known = new int[count[0]];
    check(JNvrtc.nvrtcGetSupportedArchs(known));
    int nearest =
        Arrays.stream(known)
            .filter(each -> each == architecture || (each < architecture && each % 10 == 0))
            .max()
            .orElse(0);
    if (nearest == 0) {
      throw new BackendException(
          "this GPU (sm_%s) is too old for CUDA 12: pick another with Solver.withDevice, or use Solver.withBackend(\"cpu\")"
              .formatted(architecture));
    }
    return (nearest == architecture ? "sm_" : "compute_") + nearest;
  }

  /** Returns a cubin for a target such as sm_80, and PTX that ends in a zero for compute_80. */
  private static byte[] compile(String target, String[] options) {
    nvrtcProgram program = new nvrtcProgram();
    check(JNvrtc.nvrtcCreateProgram(program, KernelSource.text(), "smal.cu", 0, null, null));
    try {
      int status = JNvrtc.nvrtcCompileProgram(program, options.length, options);
      String[] text = {""};
      if (status != nvrtcResult.NVRTC_SUCCESS) {
        check(JNvrtc.nvrtcGetProgramLog(program, text));
        throw failure(
            text[0]
                .lines()
                .filter(line -> line.contains("error"))
                .findFirst()
                .orElse(nvrtcResult.stringFor(status)));
      }
      if (!target.startsWith("sm_")) {
        check(JNvrtc.nvrtcGetPTX(program, text));
        return (text[0] + '\0').getBytes(UTF_8);
      }
      long[] size = {0};
      check(JNvrtc.nvrtcGetCUBINSize(program, size));
      byte[] cubin = new byte[Math.toIntExact(size[0])];
      check(JNvrtc.nvrtcGetCUBIN(program, cubin));
      return cubin;
    } finally {
      JNvrtc.nvrtcDestroyProgram(program);
    }
  }

  private static void check(int status) {
    if (status != nvrtcResult.NVRTC_SUCCESS) {
      throw failure(nvrtcResult.stringFor(status));
    }
  }

  private static BackendException failure(String cause) {
    return new BackendException(
        "NVRTC cannot compile the kernels ("
            + cause
            + "): set CUDA_HOME to a whole CUDA 12 toolkit");
  }
}
