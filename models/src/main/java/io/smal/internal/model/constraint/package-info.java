/**
 * Bounds and linear constraints on coefficients, and the search for a conflict among them. Not part
 * of the API.
 */
package io.smal.internal.model.constraint;
