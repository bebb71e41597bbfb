/** The spreads, ranges and stray values of columns. Not part of the API. */
package io.smal.internal.model.column;
