/** What outlasts a solve, and the choice of a solver for each problem. Not part of the API. */
package io.smal.internal.strategy.session;
