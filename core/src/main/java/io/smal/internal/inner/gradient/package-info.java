/**
 * Accelerated gradient, and its proximal step for bounds, l1, total variation and groups. Not part
 * of the API.
 */
package io.smal.internal.inner.gradient;
