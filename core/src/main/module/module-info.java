/** General problems, their solver, and the scalar backend. */
module io.smal.core {
  requires static org.jspecify;

  exports io.smal;
  exports io.smal.matrix;

  // What a backend may use. Backends repeats this for those on the class path.
  exports io.smal.internal.atom to
      io.smal.simd,
      io.smal.cuda,
      io.smal.nd4j;
  exports io.smal.internal.backend to
      io.smal.simd,
      io.smal.cuda,
      io.smal.nd4j;
  exports io.smal.internal.linalg to
      io.smal.simd,
      io.smal.cuda,
      io.smal.nd4j;

  uses io.smal.internal.backend.BackendProvider;

  provides io.smal.internal.backend.BackendProvider with
      io.smal.internal.backend.ScalarBackend;
}
