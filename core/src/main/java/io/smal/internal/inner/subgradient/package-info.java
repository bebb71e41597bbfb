/** Projected subgradient steps, for the baseline N-AL. Not part of the API. */
package io.smal.internal.inner.subgradient;
