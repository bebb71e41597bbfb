package io.smal.internal.model.kernel;

/** What turns feature j into {@code (x_j - centres[j]) / scales[j]} before a kernel reads it. */
public record FeatureScaling(double[] centres, double[] scales) {}
