package io.smal.internal.inner.barrier;

import java.util.List;

/**
 * What the barrier method starts from. An optimum lies on the cones' edges, where steps are short,
 * so the start is a mixture of the guess and a point well inside.
 *
 * @param duals u for each term that has rows
 * @param multipliers for each function
 * @param doubt the share of the inner point. At one, only the guess's point is read.
 */
public record Guess(double[] point, List<double[]> duals, double[] multipliers, double doubt) {}
