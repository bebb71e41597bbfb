package io.smal.internal.inner.barrier;

import java.util.function.DoubleUnaryOperator;

/**
 * A smooth term along a direction, times its multiplier.
 *
 * @param curvature the second derivative at the start
 * @param rise how far the term rises above its tangent over a step
 */
record Bending(double curvature, DoubleUnaryOperator rise) {}
