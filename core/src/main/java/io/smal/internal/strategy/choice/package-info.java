/**
 * The choice of method: backend, inner solver, linear system, working set, Gram matrix and floats.
 * Not part of the API.
 */
package io.smal.internal.strategy.choice;
