/** The immutable problem, and a primal-dual point. Not part of the API. */
package io.smal.internal.problem;
