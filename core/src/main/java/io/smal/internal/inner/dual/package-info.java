/** Coordinate ascent on the dual of a loss with kinks under a ridge. Not part of the API. */
package io.smal.internal.inner.dual;
