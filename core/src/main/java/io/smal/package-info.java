/**
 * Convex problems with nonsmooth constraints, and their solver.
 *
 * <p>Build a {@link io.smal.Problem} from {@link io.smal.Functions} and {@link io.smal.Operator}s,
 * and hand it to a {@link io.smal.Solver}. Invalid arguments raise {@link
 * IllegalArgumentException}.
 */
package io.smal;
