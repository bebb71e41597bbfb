/** Affine maps, factors and compensated sums. Not part of the API. */
package io.smal.internal.linalg;
