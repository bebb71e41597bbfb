package io.smal.internal.simd;

/** Hands out an inner loop. Work is counted in multiply-adds. */
@FunctionalInterface
interface KernelSupply<K> {
  /** Returns the best kernel there is now, for the given work. */
  K take(long work);

  /** Announces work that is sure to come, which may be worth a wait for a better kernel. */
  default void expect(long work) {}
}
