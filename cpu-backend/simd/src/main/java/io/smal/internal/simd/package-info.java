/**
 * The default backend: the Vector API on a pool of threads. Not part of the API.
 *
 * <p>Sizes alone decide in what order a sum is taken, so that results repeat bit for bit at any
 * thread count.
 */
package io.smal.internal.simd;
