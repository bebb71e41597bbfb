/** The solvers of an epoch's smooth subproblem. Not part of the API. */
package io.smal.internal.inner;
