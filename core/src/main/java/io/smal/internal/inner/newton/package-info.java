/** Semismooth Newton, with a dense or a sparse system. Not part of the API. */
package io.smal.internal.inner.newton;
