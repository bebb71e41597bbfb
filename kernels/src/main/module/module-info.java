/** The CUDA sources. */
module io.smal.kernels {
  requires static org.jspecify;

  exports io.smal.internal.kernels to
      io.smal.cuda;
}
