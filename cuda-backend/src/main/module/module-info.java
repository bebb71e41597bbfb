/** The backend for NVIDIA GPUs. It reads JCuda from the class path. */
module io.smal.cuda {
  requires io.smal.core;
  requires io.smal.kernels;
  requires static org.jspecify;

  // JCuda needs this.
  requires java.logging;

  provides io.smal.internal.backend.BackendProvider with
      io.smal.internal.cuda.CudaProvider;
}
