/** Polishes points, has the certificate check them, and ends the solve. Not part of the API. */
package io.smal.internal.strategy.termination;
