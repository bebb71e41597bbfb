/** Holding rows out, and scoring models on them. Not part of the API. */
package io.smal.internal.model.validation;
