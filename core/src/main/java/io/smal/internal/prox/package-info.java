/**
 * Exact minimisation of the cheap terms: bounds, l1, total variation, groups. Not part of the API.
 */
package io.smal.internal.prox;
