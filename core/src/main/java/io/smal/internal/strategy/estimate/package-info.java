/** Estimates of the gap, which steer the solver and prove nothing. Not part of the API. */
package io.smal.internal.strategy.estimate;
