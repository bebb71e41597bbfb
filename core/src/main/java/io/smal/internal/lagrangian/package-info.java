/**
 * The smoothed augmented Lagrangian: its multipliers, its scales and the epoch loop. Not part of
 * the API.
 */
package io.smal.internal.lagrangian;
