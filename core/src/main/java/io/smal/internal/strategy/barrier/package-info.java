/**
 * The barrier method's epochs, and the rows and variables that they leave out. Not part of the API.
 */
package io.smal.internal.strategy.barrier;
