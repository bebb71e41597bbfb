package io.smal.model;

/** What turns feature j into {@code (x_j - centres[j]) / scales[j]} before a kernel reads it. */
record FeatureScaling(double[] centres, double[] scales) {}
