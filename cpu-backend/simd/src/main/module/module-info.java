/** The default backend. It is usable once Java is started with the Vector API's module. */
module io.smal.simd {
  requires io.smal.core;
  requires jdk.management;
  requires static jdk.incubator.vector;
  requires static org.jspecify;

  provides io.smal.internal.backend.BackendProvider with
      io.smal.internal.simd.SimdProvider;
}
