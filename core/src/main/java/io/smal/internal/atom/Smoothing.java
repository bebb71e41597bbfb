package io.smal.internal.atom;

/** The families of smoothings. An atom that lacks the one asked for uses {@link #CENTRED}. */
public enum Smoothing {
  /** The quadratic around a centre, which every nonsmooth atom has. */
  CENTRED,
  /** {@code |z| ~ sqrt(z^2 + eta^2) - eta}, for bounded intervals and for balls. */
  SQRT,
  /** {@code max(0, z) ~ eta log(1 + exp(z / eta)) - eta log 2}, for bounded intervals. */
  SOFTPLUS
}
