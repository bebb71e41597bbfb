/** Estimates of the gap, polish, and the decision to stop. Not part of the API. */
package io.smal.internal.strategy.termination;
