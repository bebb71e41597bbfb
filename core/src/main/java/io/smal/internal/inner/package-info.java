/** The solvers of an epoch's subproblem, one in each sub-package. Not part of the API. */
package io.smal.internal.inner;
