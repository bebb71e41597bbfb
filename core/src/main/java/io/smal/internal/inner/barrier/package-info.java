/** Primal-dual Newton on a barrier smoothing. Not part of the API. */
package io.smal.internal.inner.barrier;
