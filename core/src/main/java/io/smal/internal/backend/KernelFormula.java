package io.smal.internal.backend;

/**
 * {@code (1 + x . z)^degree} for a positive degree, and otherwise {@code exp(-gamma |x - z|^2)}.
 */
public record KernelFormula(int degree, double gamma) {}
