package io.smal.model;

/**
 * The state of a path or a cross-validation after one more fit.
 *
 * @param finished the fits so far
 * @param total the fits in all, which grows if a cross-validation extends its range
 * @param latest how the last one ended
 */
public record SweepProgress(int finished, int total, Summary latest) {}
