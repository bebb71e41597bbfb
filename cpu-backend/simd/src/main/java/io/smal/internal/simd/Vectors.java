package io.smal.internal.simd;

import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * What the vector kernels share. They are loaded by name, so that other JVMs never meet them.
 *
 * <p>No vector enters or leaves a method of theirs. C2 may compile a helper on its own first and
 * then find it too large to inline, after which each vector that crosses it is allocated.
 *
 * <p>They add by {@code fma} with 1. An {@code add} after a loop is met so seldom that C2 may have
 * no profile of it, and then calls it with allocated vectors.
 */
final class Vectors {
  static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(Kernels.LANES * Double.SIZE));

  private Vectors() {}
}
