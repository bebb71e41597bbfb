package io.smal.internal.cuda;

import io.smal.internal.backend.Accelerator;
import io.smal.internal.backend.AcceleratorProvider;
import io.smal.internal.backend.BackendException;
import java.io.File;
import java.util.Optional;

/** Offers the "cuda" backend. No native library is touched until a probe or a solve asks. */
public final class CudaProvider implements AcceleratorProvider {
  private static final int SPARSE_ENTRY_BYTES = Double.BYTES + Integer.BYTES;

  /** Room for cuBLAS, a few panels, and Newton's matrix on 6,000 variables. */
  private static final long WORK_BYTES = 600_000_000;

  static {
    // JCuda finds its natives only on the class path, which a named module must ask to read.
    CudaProvider.class.getModule().addReads(CudaProvider.class.getClassLoader().getUnnamedModule());
  }

  @Override
  public String name() {
    return "cuda";
  }

  @Override
  public int priority() {
    return 20;
  }

  @Override
  public String describe(Request request) {
    try (Context context = new Context(request.device())) {
      return context.describe();
    }
  }

  /** To find out by loading JCuda would cost every machine without a card a tenth of a second. */
  @Override
  public Optional<String> drawback() {
    return Installation.HAS_DRIVER || System.getProperty(Toolkit.PROPERTY) != null
        ? Optional.empty()
        : Optional.of("this machine shows no NVIDIA driver");
  }

  /** Looks once, when first asked. */
  private static final class Installation {
    static final boolean HAS_DRIVER =
        // The second is a GPU under Windows' subsystem for Linux.
        new File("/dev/nvidiactl").exists()
            || new File("/dev/dxg").exists()
            || new File("/proc/driver/nvidia").exists()
            || new File(System.getenv("SystemRoot"), "System32/nvcuda.dll").exists();

    private Installation() {}
  }

  /** The libraries, the compiled kernels and the context all outlast the probe. */
  @Override
  public void start(Request request) {
    obstacle(request);
  }

  /** Opens the device as a solve would, so that whatever would stop a solve is found here. */
  @Override
  public Optional<String> obstacle(Request request) {
    try (Context context = new Context(request.device())) {
      context.requireFree(problemBytes(request) + WORK_BYTES);
      try (Accelerator backend = open(request)) {
        Probe.check(backend, request.device());
      }
      return Optional.empty();
    } catch (BackendException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /**
   * The data and a working set, which has up to three fifths of the columns. If the data is sparse,
   * those may hold nearly every entry, and both come with their transposes.
   */
  private static long problemBytes(Request request) {
    long asSparse = SPARSE_ENTRY_BYTES * request.entries();
    return request.bytes() < asSparse ? request.bytes() / 5 * 8 : 2 * (request.bytes() + asSparse);
  }

  @Override
  public Accelerator open(Request request) {
    return new CudaBackend(Device.open(request.device(), Tuning.DEFAULT));
  }
}
