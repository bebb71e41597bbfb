/**
 * A smooth loss with separable measures, on a working set. Coordinate descent finds the face, and
 * an updated Cholesky factor finishes on it. Not part of the API.
 */
package io.smal.internal.inner.coordinate;
