/**
 * Paths of problems with a smooth loss and separable measures. Many points are solved on one
 * working set, and certified in one pass over the data. Not part of the API.
 */
package io.smal.internal.strategy.separable;
